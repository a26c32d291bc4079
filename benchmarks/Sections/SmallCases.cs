using RailOps.Rescheduling;
using RailOps.Synthetic;

namespace RailOps.Benchmarks.Sections;

/// <summary>How often one second of <c>auto</c> gives the optimum, where the whole MILP proves one.</summary>
internal static class SmallCases
{
    // The tests, and so the tuning, use the seeds from 0.
    private const int FirstSeed = 1000;
    private const int ProofSeconds = 5;
    private const double Tolerance = 1e-3;

    public static string Run(Bench bench)
    {
        var cases = Enumerable.Range(FirstSeed, bench.Quick ? 20 : 120)
            .Select(seed => bench.Measure($"small-{seed}", () => Solve(seed)))
            .ToArray();
        var proved = cases.Where(c => c.Bound >= c.Milp - Tolerance).ToArray();
        int optimal = proved.Count(c => c.Auto <= c.Milp + Tolerance);
        int open = cases.Except(proved).Count(c => c.Auto <= c.Milp + Tolerance);
        return Figures.Table(
            $"Cases | Proved in {ProofSeconds} s | `auto` optimal | `dispatcher` optimal | Not proved,"
                + " `auto` no dearer",
            [$"{cases.Length} | {proved.Length} | {optimal} ({Figures.Percent((double)optimal / proved.Length)})"
                + $" | {proved.Count(c => c.Dispatcher <= c.Milp + Tolerance)} | {open} of"
                + $" {cases.Length - proved.Length}"]);
    }

    private static Costs Solve(int seed)
    {
        var (railway, scenario) = RandomCase.Generate(seed, CaseSize.Small);
        var rescheduler = new Rescheduler(railway);
        var exact = rescheduler.Solve(
            new Request(scenario) { Method = Method.WholeMilp, TimeLimit = TimeSpan.FromSeconds(ProofSeconds) });
        var auto = rescheduler.Solve(new Request(scenario) { TimeLimit = TimeSpan.FromSeconds(1) });
        return new Costs(seed, exact.Verdict?.Cost, exact.LowerBound, auto.Verdict?.Cost, auto.DispatcherCost);
    }

    private sealed record Costs(int Seed, double? Milp, double? Bound, double? Auto, double? Dispatcher);
}
