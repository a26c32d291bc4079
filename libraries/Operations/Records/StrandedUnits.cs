using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// Rewrites what is committed around the trains that are set aside, so that no other train depends on their units.
/// </summary>
/// <param name="past">By row, without what those trains have done beyond their ends.</param>
/// <param name="ends">By train that is set aside: the row at which it ends.</param>
internal sealed class StrandedUnits(
    OperatingDay day, RecordedCall[] past, IReadOnlyDictionary<TrainIndex, CallIndex> ends)
{
    private readonly Timetable _timetable = day.Railway.Timetable;

    public IEnumerable<Decision> Commitments(IReadOnlyList<Decision> committed)
    {
        var cancelled = committed.OfType<Cancellation>().SelectMany(cut => cut.Legs(day.Railway)).ToHashSet();
        List<Decision> kept = [];
        HashSet<int> provided = [];
        List<int> orphans = [];
        foreach (var decision in committed)
        {
            int[] events = EventsOf(decision, cancelled);
            if (events.Any(IsBeyondEnd))
            {
                orphans.AddRange(events);
                continue;
            }

            kept.Add(decision);
            provided.UnionWith(events);
        }

        foreach (var (train, end) in ends)
        {
            kept.AddRange(day.Cancellations(end, _timetable.LastRow(train)));
            if (!day.Rows[end].IsFirst && !cancelled.Contains(end.Previous))
                orphans.Add(Events.Arrival(end));
            orphans.AddRange(PlannedPartners(train, end).Where(HasHappened));
        }

        var untracked = orphans.Distinct().Where(id => !provided.Contains(id) && (!IsBeyondEnd(id) || IsEnd(id)));
        return kept.Concat(untracked.Select(id => day.Untracked(Events.RowOf(id), Events.KindOf(id)))).Distinct();
    }

    private bool IsEnd(int id) =>
        ends.TryGetValue(day.Rows[Events.RowOf(id)].Train, out CallIndex end) && id == Events.Arrival(end);

    // The use that was committed for the unit at the end goes too.
    private bool IsBeyondEnd(int id) =>
        ends.TryGetValue(day.Rows[Events.RowOf(id)].Train, out CallIndex end) && id >= Events.Arrival(end);

    private bool HasHappened(int id) =>
        (Events.KindOf(id) == EventKind.Arrival
            ? past[Events.RowOf(id)].Arrival
            : past[Events.RowOf(id)].Departure) != TimetableRow.NoTime;

    private IEnumerable<int> PlannedPartners(TrainIndex train, CallIndex end)
    {
        if (_timetable.Trains[train].Replaces is not null && _timetable.ReplacedBy(train) is var (from, to))
        {
            if (day.Rows[end].IsFirst)
                yield return Events.Arrival(from);
            yield return Events.Departure(to);
        }

        foreach (var path in _timetable.DiversionsOf(train))
        {
            yield return Events.Departure(_timetable.FirstRow(path));
            yield return Events.Arrival(_timetable.LastRow(path));
        }

        if (day.Rows[end].IsFirst && _timetable.Previous(train) is { Exists: true } previous)
            yield return Events.Arrival(_timetable.LastRow(previous));
        if (_timetable.Next(train) is { Exists: true } next)
            yield return Events.Departure(_timetable.FirstRow(next));
    }

    // These events are the ends and starts of the trains whose units the decision provides for.
    private int[] EventsOf(Decision decision, HashSet<CallIndex> cancelled)
    {
        return decision switch
        {
            Turn turn =>
                [Cut(turn.From, turn.Station, EventKind.Arrival), Cut(turn.To, turn.Station, EventKind.Departure)],
            Shunt shunt => [Cut(shunt.Train, shunt.Station, shunt.Event)],
            UntrackedUnit unit => [Events.Of(unit.Row(day.Railway), unit.Event)],
            _ => [],
        };

        int Cut(string train, string station, EventKind kind)
        {
            var row = _timetable.Visits(train, station, kind).MaxBy(visit => kind == EventKind.Arrival
                ? Runs(visit.Previous) && !Runs(visit)
                : Runs(visit) && (day.Rows[visit].IsFirst || !Runs(visit.Previous)));
            return Events.Of(row, kind);
        }

        bool Runs(CallIndex leg) => !day.Rows[leg].IsLast && !cancelled.Contains(leg);
    }
}
