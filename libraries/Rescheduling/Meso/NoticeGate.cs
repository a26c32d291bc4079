using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// Keeps an activity out of a platform, a track or a place in a queue that was not announced, until its notice has run.
/// </summary>
internal sealed class NoticeGate(Instance instance, EventGraph graph)
{
    private readonly NoticePeriods _notice = instance.Notice;

    private readonly Dictionary<int, int[]> _ahead =
        instance.Notice.Ahead.ToDictionary(queue => IdOf(queue.Key), queue => Array.ConvertAll(queue.Value, IdOf));

    /// <summary>The first time, from the activity's present start on, at which it may start in that mode.</summary>
    public int OpenFrom(int id, in Mode mode)
    {
        int start = graph.StartOf(graph.ActivityAt(id));
        if (graph.ActivityAt(id).Begun)
            return start;
        bool announced = IsAnnounced(id, mode);
        int from = !announced && !Ids.IsLeg(id) ? _notice.PlatformFrom : 0;
        return Math.Max(start, !announced || Overtakes(id, mode.Resource) ? Math.Max(from, _notice.OrderFrom) : 0);
    }

    /// <summary>
    /// A repair looks again at what has moved, and so can miss that the train ahead of one that has not was held.
    /// </summary>
    public bool IsKept()
    {
        foreach (int id in _ahead.Keys)
        {
            ref readonly var activity = ref graph.ActivityAt(id);
            if (activity.Exists && graph.StartOf(activity) < _notice.OrderFrom && Overtakes(id, activity.Mode.Resource))
                return false;
        }

        return true;
    }

    /// <summary>
    /// When each changed decision of the schedule as it stands takes effect. Later plans must not bring it forward.
    /// </summary>
    public IEnumerable<Hold> Holds(Layout layout, CallIndex[] touchedRows)
    {
        if (!_notice.IsAsked)
            yield break;
        foreach (var row in touchedRows.Where(_notice.IsNear).Union(_ahead.Keys.Select(Events.RowOf)).Order())
        {
            if (_notice.IsNewStart(row, layout.CallAt(row)) && instance.Facts[row].EarliestDeparture < _notice.TurnFrom)
                yield return new Hold(row, EventKind.Departure, _notice.TurnFrom);
            foreach (int id in (int[])[Ids.Stay(row), Ids.Leg(row)])
            {
                var activity = graph.ActivityAt(id);
                if (activity is not { Exists: true, Restricted: true, Begun: false })
                    continue;
                bool announced = IsAnnounced(id, activity.Mode);
                if (announced && !Overtakes(id, activity.Mode.Resource))
                    continue;
                int until = Math.Max(_notice.OrderFrom, announced || Ids.IsLeg(id) ? 0 : _notice.PlatformFrom)
                    + activity.Lead;
                var kind = Events.IsDeparture(activity.FirstEvent) ? EventKind.Departure : EventKind.Arrival;
                if (graph.EventAt(activity.FirstEvent).Earliest < until)
                    yield return new Hold(row, kind, until);
            }
        }
    }

    private static int IdOf(Use use) => use.IsLeg ? Ids.Leg(use.Row) : Ids.Stay(use.Row);

    private bool IsAnnounced(int id, in Mode mode)
    {
        // A pinned platform was somebody else's decision.
        var announced = instance.StartingPlan[Events.RowOf(id)];
        return Ids.IsLeg(id)
            ? mode.Tag == announced.Track
            : Stays.PlatformOf(mode) == announced.Platform || instance.Facts[Events.RowOf(id)].MustUse;
    }

    private bool Overtakes(int id, int resource)
    {
        if (!_ahead.TryGetValue(id, out int[]? queue))
            return false;
        int start = graph.StartOf(graph.ActivityAt(id));
        foreach (int other in queue)
        {
            ref readonly var ahead = ref graph.ActivityAt(other);
            if (ahead.Exists && ahead.Mode.Resource == resource && graph.StartOf(ahead) > start)
                return true;
        }

        return false;
    }
}
