using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>What a plan asks of the crews in all. These figures name nobody.</summary>
public static class CrewFigures
{
    /// <summary>Such as "3 changed duties, 1 taxi, 20 min of overtime, cost 4,500".</summary>
    public static string Describe(CrewVerdict crews) =>
        $"{(crews.UncoveredLegs > 0 ? $"{Count(crews.UncoveredLegs, "leg")} without a crew, " : "")}"
        + $"{Duties(crews.ChangedDuties, "changed")}, {Count(crews.Taxis, "taxi")},"
        + $" {Duration(crews.Overtime)} of overtime, cost {Number(crews.Cost)}";

    /// <summary>Each row has a figure's name, its value and its basis.</summary>
    public static List<string[]> Rows(CrewVerdict crews, Roster roster) =>
    [
        ["Legs without a crew", Number(crews.UncoveredLegs), "still to leave"],
        ["Changed duties", Number(crews.ChangedDuties), $"of {Number(roster.Duties.Count)}"],
        ["Taxis", Number(crews.Taxis), "beyond the planned ones"],
        ["Overtime", Duration(crews.Overtime), "over all duties"],
        ["Cost", Number(crews.Cost), "apart from the trains', in the same units"],
    ];
}
