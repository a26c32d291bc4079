using RailOps.Formats;
using RailOps.Model;
using RailOps.Synthetic;
using static RailOps.Benchmarks.Figures;

namespace RailOps.Benchmarks.Hard;

/// <summary>What diversions and empty runs gain, and what they add to the time of a first plan.</summary>
internal static class Levers
{
    public static string Run(Bench bench)
    {
        var highSpeed = new Blockade("rlb", "bdpb", ServiceTime.At(10, 0), ServiceTime.At(13, 0));
        var cases = HardCase.Published(bench.Quick)
            .Append(HardCase.Write("nl-high-speed-180", Bench.NationalRailway, highSpeed, bench.Scratch("")));
        var runs = cases.Select(one =>
            (one.Name, With: Runs.Of(bench, one), Without: Runs.Of(bench, Forbidden(bench, one))))
            .ToList();
        var hard = runs[..^1];
        return Table(
            "Case | After 10 s | Times that without | Diversions | Empty runs | Stabled | An hour late"
                + " | After 1 s, times that without | First plan, s | Without",
            runs.Select(run => $"{run.Name} | {run.With.Later.Judged()}"
                + $" | {run.With.Later.Cost / run.Without.Later.Cost:0.000} | {run.With.Later.Diversions}"
                + $" | {run.With.Later.EmptyRuns} | {run.With.Later.Stabled} | {run.With.Later.TrainsAnHourLate}"
                + $" | {run.With.Soon.Cost / run.Without.Soon.Cost:0.00} | {run.With.Soon.FirstPlanSeconds:0.00}"
                + $" | {run.Without.Soon.FirstPlanSeconds:0.00}"))
            + $"\n\nThe medians of the hard cases are {Ratio(run => run.Later.Cost):0.000} after 10 s,"
            + $" {Ratio(run => run.Soon.Cost):0.00} after 1 s,"
            + $" and {Ratio(run => run.Soon.FirstPlanSeconds):0.00} for the time of the first plan.";

        double Ratio(Func<Runs, double?> figure) =>
            hard.Select(run => figure(run.With)!.Value / figure(run.Without)!.Value).Median();
    }

    private static HardCase Forbidden(Bench bench, HardCase one)
    {
        string path = bench.Scratch($"{one.Name}-without.json");
        var scenario = ScenarioFile.Read(one.Scenario, RailwayFile.Read(one.Railway));
        ScenarioFile.Write(path, scenario with { Policy = scenario.Policy.WithoutNewPaths() });
        return one with { Scenario = path };
    }

    private sealed record Runs(Solved Soon, Solved Later)
    {
        public static Runs Of(Bench bench, HardCase one) =>
            new(HardSolving.Solve(bench, one, seconds: 1), HardSolving.Solve(bench, one, HardSolving.Seconds));
    }
}
