using RailOps.Contracts;
using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.Operations;

/// <summary>
/// What trains have waited for under the last plan and those before it, in the events and times of a new step's day.
/// </summary>
internal sealed class WaitHistory(Situation situation, PlanInStore last)
{
    private readonly int _now = situation.Scenario.Now.Seconds;
    private readonly bool _isSameDay = last.Day.Key.Equals(situation.Day.Key);

    private List<Wait> Logged => field ??= [.. last.Stored.Waits.Read(last.Day).All.Select(Translated).OfType<Wait>()];

    private Dictionary<string, PlannedTrain> Planned =>
        field ??= last.On(situation.Day).Trains.ToDictionary(train => train.Id);

    /// <summary>
    /// The waits up to now. Each ends when its plan let the train go, so that any later delay is not put down to it.
    /// </summary>
    /// <param name="ahead">What the new plan's events wait for.</param>
    public IEnumerable<Wait> Before(IEnumerable<Wait> ahead)
    {
        var ended = Logged.Select(wait =>
            wait with { Until = wait.Until ?? Math.Min(_now, PlannedTime(wait.Event) ?? _now) });

        // A train that the last plan did not run from here has stood for that plan, and is not overdue.
        var reinstated = ahead.Where(wait => PlannedTime(wait.Event) is null)
            .Select(wait => new Wait(wait.Event, Constraint.Notice) { Until = _now });
        return ended.Concat(reinstated).Where(HasCostTime).GroupBy(wait => wait.Event).SelectMany(Joined);
    }

    /// <summary>The last plan's waits that are not over, for when that plan is kept.</summary>
    /// <remarks>A leg that is left out for want of a crew has a wait without any time.</remarks>
    public IEnumerable<Wait> Lasting() => Logged.Where(wait => wait.Until is null && !HasHappened(wait.Event)
        && (PlannedTime(wait.Event) is { } time ? time > _now : wait.Constraint == Constraint.Crew));

    /// <summary>The disruptions of this day that the tracker no longer lists.</summary>
    public IEnumerable<DisruptionState> Ended()
    {
        var listed = situation.Snapshot.Disruptions.Select(Identity).ToHashSet();
        return
            from state in (last.Stored.Waits?.Ended ?? []).Concat(last.Stored.Summary.Disruptions)
            let cleared = state.Cleared ?? situation.Snapshot.Now
            where !listed.Contains(Identity(state)) && cleared > state.Declaration.Start
            where situation.Day.Seconds(cleared) > 0 && state.Declaration.Fits(situation.Day)
            select new DisruptionState { Declaration = state.Declaration, Cleared = cleared };

        // An id may be used again for a later disruption.
        static (string, long) Identity(DisruptionState state) =>
            (state.Declaration.Id, state.Declaration.Start.Seconds);
    }

    // A wait that goes on from step to step is one wait.
    private static List<Wait> Joined(IEnumerable<Wait> ofEvent)
    {
        List<Wait> joined = [];
        foreach (var wait in ofEvent.OrderBy(wait => wait.Until))
        {
            if (joined is [.., var before] && before with { Until = wait.Until } == wait)
                joined[^1] = wait;
            else if (joined is [] || wait.Until > joined[^1].Until)
                joined.Add(wait);
        }

        return joined;
    }

    // A wait that was planned further down the line has not begun while the train has yet to get there.
    private bool HasCostTime(Wait wait)
    {
        int id = wait.Event;
        var row = Events.RowOf(id);
        bool startsHere = Events.IsDeparture(id) && PlannedTime(id - 1) is null;
        bool isThere = startsHere || situation.Day.Rows[row].IsFirst || HasHappened(id) || HasHappened(id - 1);
        return isThere && wait.Until > situation.Day.Rows.Planned(id);
    }

    private bool HasHappened(int id)
    {
        var seen = situation.Past[Events.RowOf(id)];
        return (Events.IsDeparture(id) ? seen.Departure : seen.Arrival) != TimetableRow.NoTime;
    }

    /// <summary>The event's time in the last plan, or null if that plan did not have the event.</summary>
    private int? PlannedTime(int id)
    {
        var day = situation.Day;
        var row = Events.RowOf(id);
        if (!Planned.TryGetValue(day.Railway.Trains[day.Rows[row].Train].Id, out var train))
            return day.Rows.Planned(id);
        var call = train.Calls[day.CallOf(row)];
        return (Events.IsDeparture(id) ? call.Departure : call.Arrival)?.Seconds;
    }

    // An added train, a new timetable or a new service day numbers the events anew.
    private Wait? Translated(Wait wait)
    {
        if (_isSameDay)
            return wait;
        int id = Translated(wait.Event);
        int place = Translated(wait.Place);
        return id < 0 ? null : new Wait(id, wait.Constraint, wait.After < 0 ? -1 : Translated(wait.After))
        {
            Place = place < 0 ? id : place,
            Until = wait.Until is { } until ? situation.Day.Seconds(last.Day.Instant(until)) : null,
        };
    }

    /// <summary>The same train's event at the same station and timetabled instant, or -1.</summary>
    private int Translated(int id)
    {
        var old = last.Day;
        var day = situation.Day;
        var call = old.Rows[Events.RowOf(id)];
        if (!day.TryFind(old.Runs[call.Train], out TrainIndex train))
            return -1;
        int due = day.Seconds(old.Instant(old.Rows.Planned(id)));
        return CallIndex.Range(day.Railway.Timetable.FirstRow(train), day.Railway.Trains[train].Calls.Count)
            .Where(row => day.Rows[row].Call.Station == call.Call.Station)
            .Select(row => Events.Of(row, Events.KindOf(id)))
            .FirstOrDefault(same => day.Rows.Planned(same) == due, -1);
    }
}
