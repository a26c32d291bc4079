using RailOps.Model;

namespace RailOps.Learning;

/// <summary>What keeps an event from happening as soon as its train's own running would have it.</summary>
/// <param name="expected">The expected time of each event, as far as that has been worked out.</param>
internal sealed class Waits(Day plan, int[] expected)
{
    private readonly TimetableRow[] _rows = plan.Rows;
    private readonly Conditions _conditions = plan.Conditions;
    private readonly ILookup<int, int> _standstills = plan.Conditions.Standstills
        .ToLookup(standstill => Events.Of(standstill.Row, standstill.Event), standstill => standstill.Until);

    /// <summary>The time until which the event must wait, or -1 if nothing holds it up.</summary>
    /// <param name="isFirst">Whether its train, or a piece of that, starts with it.</param>
    public int Until(int id, bool isFirst)
    {
        var row = Events.RowOf(id);
        int until = Events.IsDeparture(id) ? _conditions.EarliestDeparture(row) : _conditions.EarliestArrival(row);
        if (_standstills.Contains(id))
            until = Math.Max(until, _standstills[id].Max());
        until = Math.Max(until, isFirst ? ForUnit(row) : ForSlowness(id));
        if (isFirst || IsHeldByPlan(id))
            until = Math.Max(until, plan.TimeOf(id));
        return until > _rows.Planned(id) ? until : -1;
    }

    private bool IsHeldByPlan(int id) =>
        plan.TimeOf(id) - plan.TimeOf(id - 1) > _rows.AtPlannedPace(id) - _rows.Planned(id - 1);

    // A unit needs the turn time, or as little as the plan gives it. A diversion takes its unit over without a turn.
    private int ForUnit(CallIndex row)
    {
        if (plan.LinkAt.GetValueOrDefault(row) is not { } link || link.DepartureRow != row)
            return -1;
        int given = Math.Max(0, plan.Departure[row] - plan.Arrival[link.ArrivalRow]);
        int timetabled = _rows[row].Departure - _rows[link.ArrivalRow].Arrival;
        int needed = plan.OtherHalf(row).Exists ? Math.Min(given, plan.Scenario.Policy.MinDwell)
            : Math.Min(link.Planned ? timetabled : given, plan.Scenario.Policy.TurnTimeAt(plan.StationOf(row)));
        return expected[Events.Arrival(link.ArrivalRow)] + needed;
    }

    // This is for a run or a dwell that a delay, a forecast or a speed restriction makes longer than timetabled.
    private int ForSlowness(int id)
    {
        var leg = Events.LegOf(id);
        int least = Events.IsDeparture(id) ? plan.LeastDwell(leg) : _conditions.LeastRun(leg, expected[id - 1]);
        return least > _rows.AtPlannedPace(id) - _rows.Planned(id - 1) ? expected[id - 1] + least : -1;
    }
}
