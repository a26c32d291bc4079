using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>Some legs, as far as one role is concerned.</summary>
internal sealed record RoleLegs(string Role, IReadOnlyList<CallIndex> Legs);

/// <summary>The runs between two places of relief that need somebody, and what it costs to leave one open.</summary>
internal sealed class CrewTasks
{
    private readonly Day _day;
    private readonly DutyDay _duties;

    public CrewTasks(Day day, DutyDay duties)
    {
        _day = day;
        _duties = duties;
        Legs =
        [
            .. day.Railway.Timetable.AllCalls
                .Where(leg => day.Leaves(leg) && !day.Conditions.HasLeft(leg) && duties.LeadOf(leg) == leg),
        ];
        All = [.. duties.Roster.Roles.SelectMany(TasksOf)];
    }

    /// <summary>The legs that run and have yet to leave, with the first's for portions.</summary>
    public List<CallIndex> Legs { get; }

    public List<RoleLegs> All { get; }

    /// <summary>The repair's estimate: four shunts to balance the units, these legs, and as many back.</summary>
    public double PriceOfLeavingOpen(int legs) =>
        (4 * _day.Scenario.Policy.Costs.Shunt) + (2 * legs * _day.Scenario.Policy.Costs.CancelledLeg);

    /// <summary>The price of the tasks that have any of these legs.</summary>
    public double PriceOfLeavingOpen(IEnumerable<RoleLegs> open) => All
        .Where(task => open.Any(other => other.Role == task.Role && other.Legs.Intersect(task.Legs).Any()))
        .Sum(task => PriceOfLeavingOpen(task.Legs.Count));

    /// <summary>
    /// The gaps with which the checker accepts that these legs are open. Those of trains under way are among them,
    /// since no repair can help it if the crew aboard does not know the way.
    /// </summary>
    public List<CrewGap> GapsOf(IEnumerable<RoleLegs> open)
    {
        var underWay = _duties.Roster.Roles
            .Select(role => new RoleLegs(role, Legs.FindAll(ReliefsOf(role).HasCrewAboard)));
        return
        [
            .. open.Concat(underWay)
                .SelectMany(gap => _duties.Finder.StretchesOf(gap.Legs).Select(legs => new CrewGap(gap.Role, legs))),
        ];
    }

    private ReliefPlaces ReliefsOf(string role) => new(_day, _duties, _duties.Roster.Staffing[role]);

    private IEnumerable<RoleLegs> TasksOf(string role)
    {
        var staffing = _duties.Roster.Staffing[role];
        var reliefs = ReliefsOf(role);
        foreach (var first in Legs.Where(leg => reliefs.MayGetOn(_duties.StepOn(leg, DutyPartKind.Work))))
        {
            List<CallIndex> legs = [first];
            while (reliefs.MustStayOn(_duties.StepOn(legs[^1], DutyPartKind.Work)))
                legs.Add(_duties.LeadOf(_duties.LegAfter(legs[^1])));
            if (legs.SelectMany(_day.PortionsOf).Any(leg => staffing.IsNeededOn(_day.Railway.Timetable, leg)))
                yield return new RoleLegs(role, legs);
        }
    }
}
