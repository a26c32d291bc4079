using RailOps.Model;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Crewing;
using RailOps.Synthetic;

namespace RailOps.Benchmarks.Sections;

/// <summary>How often the repair of generated duties finds the optimum that an exact model proves.</summary>
internal static class CrewOptimum
{
    // The tests, and so the tuning, use the seeds from 0.
    private const int FirstSeed = 10_000;
    private const int WorkForProof = 10;
    private const double Tolerance = 1e-3;

    public static string Run(Bench bench)
    {
        var cases = CrewRepairCase.From(FirstSeed, PlanTrains).Take(bench.Quick ? 20 : 100)
            .Select(drawn => bench.Measure($"crew-optimum-{drawn.Seed}", () => Compare(drawn)))
            .ToArray();
        var proved = cases.Where(c => c.Optimum is not null).ToArray();
        var missed = proved.Where(c => !(Math.Abs(c.Repair - c.Optimum ?? double.NaN) <= Tolerance)).ToArray();
        int optimal = proved.Length - missed.Length;
        var misses = missed.Select(c => $"{c.Seed} ({c.Repair:#,0} for {c.Optimum:#,0})");
        return Figures.Table(
            "Cases with generated duties | Proved | Repair optimal | Refused by the checker | Seeds missed",
            [$"{cases.Length} | {proved.Length} | {optimal} ({Figures.Percent((double)optimal / proved.Length)})"
                + $" | {cases.Count(c => c.Repair is null)} | {string.Join(", ", misses)}"]);
    }

    private static Plan PlanTrains(Railway railway, Scenario scenario) =>
        new Rescheduler(railway).Solve(new Request(scenario) { WorkLimit = 20, Workers = 1 }).Plan!;

    private static Costs Compare(CrewRepairCase drawn)
    {
        var exact = new ExactCrewRepair(drawn.Day).Solve(WorkForProof);
        var repaired = CrewRepair.Of(drawn.Day, new CrewRequest { MayWait = false }, CancellationToken.None);
        return new Costs(
            drawn.Seed,
            exact is { IsProved: true } ? drawn.CostOf(exact.Duties, exact.Open) : null,
            drawn.CostOf(repaired.Duties, repaired.Open.ConvertAll(open => new RoleLegs(open.Role, open.Legs))));
    }

    private sealed record Costs(int Seed, double? Optimum, double? Repair);
}
