namespace RailOps.Benchmarks.Sections;

/// <summary>A cold process with a limit of one second, beside the dispatcher's.</summary>
internal static class FirstPlan
{
    public static string Run(Bench bench) => Figures.Table(
        "Scenario | Loading, s | First plan, s | Slowest | `dispatcher`, s | Longest process, s | Cost",
        bench.Scenarios.Select(name =>
        {
            Solved[] runs = [.. Enumerable.Range(0, bench.Quick ? 3 : 5).Select(seed => bench.SolveNational(name, "auto", 1, seed: seed))];
            double[] first = [.. runs.Select(run => run.FirstPlanSeconds ?? double.PositiveInfinity)];
            return $"{name} | {runs.Select(run => run.LoadSeconds).Median():0.00} | {first.Median():0.000} | {first.Max():0.000}"
                + $" | {bench.SolveNational(name, "dispatcher", 1).FirstPlanSeconds:0.000} | {runs.Max(run => run.ProcessSeconds):0.00}"
                + $" | {runs.Select(run => run.Cost ?? double.PositiveInfinity).Median():#,0}";
        }));
}
