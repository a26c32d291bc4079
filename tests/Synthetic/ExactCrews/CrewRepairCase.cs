using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>A small random day with crews, whose trains have been planned in a way that breaks some duty.</summary>
internal sealed record CrewRepairCase(int Seed, Railway Railway, Scenario Scenario, Plan Trains)
{
    public Day Day => field ??= Day.Of(Railway, Scenario, Trains);

    private CrewTasks Tasks => field ??= new CrewTasks(Day, new DutyDay(Day));

    /// <summary>The cases of all seeds from one on, without those in which no duty breaks.</summary>
    /// <param name="planTrains">It gets the scenario without crews.</param>
    public static IEnumerable<CrewRepairCase> From(int firstSeed, Func<Railway, Scenario, Plan> planTrains) =>
        Enumerable.InfiniteSequence(firstSeed, 1).Select(seed => Draw(seed, planTrains))
            .Where(drawn => !Checker.Check(drawn.Day).Valid);

    /// <summary>The checker's verdict on the trains with these duties, if some legs may stay open.</summary>
    public Verdict Judge(List<ChangedDuty> duties, List<RoleLegs> open) =>
        Checker.Check(Railway, Scenario with { CrewGaps = Tasks.GapsOf(open) }, Trains with { Duties = duties });

    /// <summary>What the duties and the open tasks cost, or null if the checker refuses them.</summary>
    public double? CostOf(List<ChangedDuty> duties, List<RoleLegs> open) =>
        Judge(duties, open) is { Valid: true } verdict ? verdict.Crews!.Cost + Tasks.PriceOfLeavingOpen(open) : null;

    private static CrewRepairCase Draw(int seed, Func<Railway, Scenario, Plan> planTrains)
    {
        var (railway, scenario) = RandomCrews.Case(seed, CaseSize.Small);

        // With the trains fixed, a pin that gives a duty some legs can often not be kept at all.
        scenario = scenario with { CrewPins = [.. scenario.CrewPins.Where(pin => pin.Forbidden)] };
        return new CrewRepairCase(seed, railway, scenario, planTrains(railway, scenario.WithoutCrews()));
    }
}
