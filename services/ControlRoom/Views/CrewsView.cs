using RailOps.Model;

namespace RailOps.ControlRoom.Views;

/// <summary>What a plan asks of the crews over the whole day. It names nobody.</summary>
/// <param name="UncoveredLegs">Legs that are to run, and lack someone in a role that they need.</param>
/// <param name="Taxis">Those that the planned duties do not have.</param>
/// <param name="Cost">It is no part of the trains' cost, and is in the same units.</param>
internal sealed record CrewsView(int UncoveredLegs, int ChangedDuties, int Taxis, long OvertimeSeconds, double Cost)
{
    /// <summary>It is null for a plan without crews.</summary>
    public static CrewsView? Of(Verdict verdict) => verdict.Crews is { } crews
        ? new(crews.UncoveredLegs, crews.ChangedDuties, crews.Taxis, crews.Overtime, crews.Cost)
        : null;

    public CrewsView Less(CrewsView other) => new(
        UncoveredLegs - other.UncoveredLegs, ChangedDuties - other.ChangedDuties, Taxis - other.Taxis,
        OvertimeSeconds - other.OvertimeSeconds, Cost - other.Cost);
}

/// <summary>What the duties can be filtered by.</summary>
/// <param name="Bases">The ids of their stations.</param>
internal sealed record RosterView(int Duties, string[] Bases, IReadOnlyList<string> Roles)
{
    public static RosterView? Of(Roster? roster) => roster is null
        ? null
        : new(roster.Duties.Count, [.. roster.Duties.Select(duty => duty.Base).Distinct()], roster.Roles);
}
