using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>Finds, for each late event of a finished plan, a constraint that it meets to the second.</summary>
internal sealed class Bindings(Schedule schedule)
{
    private readonly Instance _instance = schedule.Instance;
    private readonly EventGraph _graph = schedule.Graph;
    private readonly ILookup<int, Hold> _holds =
        schedule.Instance.Request.Holds.ToLookup(hold => Events.Of(hold.Row, hold.Event));

    private readonly ILookup<int, int> _forecasts = schedule.Instance.Request.Scenario.Forecasts.ToLookup(
        forecast => Events.Of(forecast.Row(schedule.Instance.Prepared.Railway), forecast.Kind), forecast =>
            forecast.Time.Seconds);

    private readonly HashSet<int> _disruptionEnds =
        [.. schedule.Instance.Request.Scenario.Disruptions.Select(one => one.End.Seconds)];

    public List<Binding> Of(Draft draft)
    {
        schedule.Lay(draft);
        List<int> late = [];
        int mark = _graph.Mark();
        foreach (var row in draft.ChangedRows(_instance.IsOver))
        {
            var call = draft[row];
            Place(Events.Arrival(row), call.Arrival, _instance.Facts[row].ArrivalPast);
            Place(Events.Departure(row), call.Departure, _instance.Facts[row].DeparturePast);
        }

        List<Binding> bindings = [];
        int heldUpTo = -1;
        foreach (int id in late.Order())
        {
            var (constraint, after) = Explain(id);

            // A train that is held so as to come just in time runs at full speed, but what it is timed for is the
            // conflict ahead.
            bool runsOnFromHold = heldUpTo == id - 1 && constraint is Constraint.Running or Constraint.Dwelling;
            if (runsOnFromHold && Conflict(id) is { } conflict)
                (constraint, after) = conflict;
            else if (runsOnFromHold || constraint == Constraint.Held)
                heldUpTo = id;
            bindings.Add(new Binding(Name(id), constraint, after < 0 ? null : Name(after)));
        }

        _graph.Undo(mark);
        return bindings;

        void Place(int id, int time, bool past)
        {
            if (time == TimetableRow.NoTime)
                return;
            _graph.Postpone(id, time);
            if (!past && time > _graph.EventAt(id).Due)
                late.Add(id);
        }
    }

    // A portion that nothing of its own holds up waits for another that something does.
    private (Constraint Constraint, int After) Explain(int id)
    {
        var own = ExplainAlone(id);
        if (own.Constraint != Constraint.Held)
            return own;
        int awaited = _graph.TiedTo(id).FirstOrDefault(other => ExplainAlone(other).Constraint != Constraint.Held, -1);
        return awaited < 0 ? own : (Constraint.Portion, awaited);
    }

    private (Constraint Constraint, int After) ExplainAlone(int id)
    {
        var point = _graph.EventAt(id);
        var row = Events.RowOf(id);
        bool departure = Events.IsDeparture(id);
        if (point.Previous >= 0 && point.Time == _graph.EventAt(point.Previous).Time + point.PreviousGap)
        {
            if (departure && _instance.Facts[Events.RowOf(point.Previous)].StandsUntil == point.Time)
                return (Constraint.Disruption, -1);
            var carried = !departure ? Constraint.Running
                : Events.RowOf(point.Previous) == row || _instance.Prepared.IsJoin(Events.RowOf(point.Previous), row)
                    ? Constraint.Dwelling
                    : Constraint.Turning;
            return (carried, point.Previous);
        }

        for (int arc = point.FirstIn; arc >= 0; arc = _graph.ArcAt(arc).NextIn)
        {
            int from = _graph.ArcAt(arc).From;
            if (_graph.ArcAt(arc).Kind != ArcKind.Tie && _graph.SlackOf(_graph.ArcAt(arc)) == 0)
            {
                return (
                    from == point.Previous ? Constraint.Running
                    : Events.IsDeparture(from) ? Constraint.Pinned
                    : Handover(Events.RowOf(from), row),
                    from);
            }
        }

        if (point.Time == _instance.Now && !point.Fixed)
            return (Constraint.Now, -1);
        // The earliest times of a path are no cause: they only follow from when it can set out.
        if (point.Time == point.Earliest && !point.Fixed
            && (!_instance.Rows[row].IsNewPath || _instance.Rows[row].IsFirst))
        {
            var floor = Floor(id, point.Time);
            return (floor, floor == Constraint.Headway ? LastArrivalOnTrack(row.Previous) : -1);
        }

        if (Conflict(id) is { } conflict)
            return conflict;
        bool notice = point.Time == _instance.Notice.PlatformFrom || point.Time == _instance.Notice.OrderFrom;
        return (
            point.Fixed ? Constraint.Pinned
            : notice ? Constraint.Notice
            : IsShunted(row) ? Constraint.Yard
            : departure && schedule.Regulation.IsMeasured(id + 1) && Explain(id + 1).Constraint == Constraint.Running
                ? Constraint.Regulation
            : Constraint.Held,
            -1);
    }

    // This looks for a closure that ends, or another train that clears the way, just as the event happens.
    private (Constraint, int)? Conflict(int id)
    {
        var point = _graph.EventAt(id);
        var row = Events.RowOf(id);
        if (Events.IsDeparture(id)
            && _instance.RestrictionsOn(row).Any(one => one.End == point.Time || one.Start == point.Time))
        {
            return (Constraint.Disruption, -1);
        }

        if (_instance.ClosedPlatformsAt(row).Any(closed => closed.End == point.Time))
            return (Constraint.Disruption, -1);
        return Behind(point.After, id) ?? Behind(point.Before, id) ?? Blocked(point.After, id)
            ?? Blocked(point.Before, id);
    }

    private Constraint Handover(CallIndex from, CallIndex to) =>
        schedule.Layout.Stays.LinkOf(to) is var link && link.Row != from
            ? Constraint.Connection
            : link.Kind == LinkKind.Yard ? Constraint.Yard : Constraint.Turning;

    // This says why the event could not be sooner even if its train had the railway to itself.
    private Constraint Floor(int id, int time)
    {
        var row = Events.RowOf(id);
        string train = _instance.Prepared.TrainOf(row).Id;
        if (_holds[id].Where(hold => hold.Until == time).Select(hold => hold.Cause).ToList() is [var cause, ..])
            return cause;
        if (_forecasts[id].Contains(time))
            return Constraint.Forecast;
        if (_disruptionEnds.Contains(time) && !_instance.Request.Scenario.Delays.Any(IsTheDelay))
            return Constraint.Disruption;
        return !Events.IsDeparture(id) ? Constraint.Headway
            : time == _instance.Facts[row].EarliestDeparture ? Constraint.Delay
            : time == _instance.Notice.StartsFrom ? Constraint.Notice
            : Constraint.Yard;

        bool IsTheDelay(Delay delay) => delay.Train == train && _instance.Rows[row].Departure + delay.Seconds == time;
    }

    // A train that has arrived is no longer in the graph, but the one behind it still keeps its distance.
    private int LastArrivalOnTrack(CallIndex leg)
    {
        var rows = _instance.Rows;
        var facts = _instance.Facts;
        return _instance.Prepared.RowsAt[rows[leg].Station]
            .Where(row => rows[row].Section == rows[leg].Section && facts[row].Tracks == facts[leg].Tracks)
            .Where(row => facts[row].DeparturePast && facts[row.Next].ArrivalPast)
            .OrderByDescending(row => facts[row.Next].EarliestArrival)
            .Select(row => Events.Arrival(row.Next))
            .FirstOrDefault(-1);
    }

    // This finds the user of the same resource that the event follows with no time to spare.
    private (Constraint, int)? Behind(int activity, int id)
    {
        if (activity < 0 || _graph.ActivityAt(activity).Mode.Resource is not (>= 0 and int resource))
            return null;
        ref readonly var own = ref _graph.ActivityAt(activity);
        int[] near = _graph.Occupancy.Near(resource, _graph.StartOf(own) - 1, _graph.EndOf(own)).ToArray();
        foreach (int candidate in near.Order())
        {
            ref readonly var ahead = ref _graph.ActivityAt(candidate);
            var separation = _graph.Occupancy.Between(own, ahead, resource).Reversed;
            if (candidate == activity || separation.IsNone || _graph.Occupancy.Shortfall(ahead, own, separation) != 0)
                continue;
            int same = id == own.From ? ahead.From : ahead.To;
            if (separation.Following && _graph.EventAt(id).Time == _graph.EventAt(same).Time + separation.Gap)
                return (Constraint.Headway, same);
            if (!separation.Following && id == own.FirstEvent)
            {
                int host = _graph.HostOf(activity);
                return (
                    !Ids.IsLeg(host) ? Constraint.Platform
                    : host == activity ? Constraint.Opposing
                    : Constraint.Blocking,
                    ahead.LastEvent);
            }
        }

        return null;
    }

    private (Constraint, int)? Blocked(int host, int id) => host >= 0 && _graph.AttachedTo(host) is var (first, end)
        ? Enumerable.Range(first, end - first).Select(attached => Behind(attached, id))
            .FirstOrDefault(found => found is not null)
        : null;

    private bool IsShunted(CallIndex row) => schedule.Layout.Stays.LinkOf(row).Kind == LinkKind.Yard;

    private TrainEvent Name(int id) =>
        _instance.Prepared.NameOf(Events.RowOf(id), Events.IsDeparture(id) ? EventKind.Departure : EventKind.Arrival);
}
