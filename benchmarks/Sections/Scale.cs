using RailOps.Formats;

namespace RailOps.Benchmarks.Sections;

/// <summary>Ten unconnected copies of the national railway, each with the same disruptions, beside one.</summary>
internal static class Scale
{
    private const int Seconds = 10;

    public static string Run(Bench bench)
    {
        var railway = RailwayFile.Read(Bench.NationalRailway);
        string large = bench.Scratch("copies.json");
        RailwayFile.Write(large, Copies.Of(railway));
        string[] names = bench.Quick ? ["three-at-once"] : ["dordrecht-120", "three-at-once"];
        return Figures.Table(
            "Scenario | First plan: one, s | Ten, s | Ratio | Peak: one, MB | Ten, MB | Ratio | Cost of ten, per copy",
            names.Select(name =>
            {
                var scenario = ScenarioFile.Read(Bench.NationalScenario(name), railway);
                string copied = bench.Scratch($"{name}-copies.json");
                ScenarioFile.Write(copied, Copies.Of(scenario));
                var (oneFirst, onePeak, _) =
                    Medians(seed => bench.SolveNational(name, "auto", Seconds, judge: seed == 0, seed));
                var (tenFirst, tenPeak, cost) =
                    Medians(seed => bench.Solve(large, copied, "auto", Seconds, seed: seed));
                return $"{name} | {oneFirst:0.00} | {tenFirst:0.00} | {tenFirst / oneFirst:0.0}"
                    + $" | {onePeak:#,0} | {tenPeak:#,0} | {tenPeak / onePeak:0.0} | {cost / Copies.Count:#,0}";
            }));

        (double First, double Peak, double Cost) Medians(Func<int, Solved> solve)
        {
            Solved[] runs = [.. Enumerable.Range(0, bench.Quick ? 1 : 3).Select(solve)];
            return (Of(run => run.FirstPlanSeconds), Of(run => run.PeakMegabytes), Of(run => run.Cost));
            double Of(Func<Solved, double?> figure) =>
                runs.Select(run => figure(run) ?? double.PositiveInfinity).Median();
        }
    }
}
