using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Legs that run with nobody in a role, since the plan could neither crew them nor leave them out.</summary>
public sealed record UncrewedRun(string Role, IReadOnlyList<CallIndex> Legs)
{
    /// <summary>Those that have yet to leave, the soonest first.</summary>
    public static List<UncrewedRun> AllOf(Day day)
    {
        if (day.Scenario is not { Crews: not null, CrewGaps: [_, ..] gaps })
            return [];
        var board = new CrewBoard(day);
        return
        [
            .. from gap in gaps
               let legs = board.LegsOf(gap.Legs).FindAll(leg => day.Leaves(leg) && !day.Conditions.HasLeft(leg)
                   && board.WorkersOf(leg).All(worker => worker.Duty.Role != gap.Role))
               where legs.Count > 0
               orderby day.Departure[legs[0]]
               select new UncrewedRun(gap.Role, legs),
        ];
    }

    /// <summary>Such as "No driver from Ash to Birch".</summary>
    public string Warning(Day day) => $"No {Role} from {day.NameAt(Legs[0])} to {day.NameAt(Legs[^1].Next)}";

    /// <summary>Such as "112 has no driver from Ash at 09:00 to Birch".</summary>
    public string Describe(Day day) => $"{day.NumberAt(Legs[0])} has no {Role} from {day.NameAt(Legs[0])}"
        + $" at {day.Clock.At(day.Departure[Legs[0]])} to {day.NameAt(Legs[^1].Next)}";
}
