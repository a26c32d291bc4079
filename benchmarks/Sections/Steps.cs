using System.Text.Json;
using RailOps.Benchmarks.Loop;
using RailOps.Formats;

namespace RailOps.Benchmarks.Sections;

/// <summary>How long the steps of <c>railops simulate</c> take, with its defaults and the machine to itself.</summary>
internal static class Steps
{
    public static string Run(Bench bench)
    {
        PaperCase[] cases = bench.Quick ? [new(20, 1)] : [new(20, 1), new(40, 1), new(60, 1)];
        return Figures.Table(
            "Method | Steps | Median, s | Mean | 95th percentile | Longest | Mean cost",
            ((string[])["auto", "dispatcher"]).Select(method =>
            {
                var runs = Array.ConvertAll(cases, one => bench.Measure($"steps.{one.Name}.{method}", () => Simulate(bench, one, method)));
                double[] seconds = [.. runs.SelectMany(run => run.StepSeconds)];
                return $"`{method}` | {seconds.Length} | {seconds.Median():0.00} | {seconds.Average():0.00} | {seconds.P95():0.00}"
                    + $" | {seconds.Max():0.00} | {runs.Average(run => run.Cost):#,0}";
            }));
    }

    private static DayAsRun Simulate(Bench bench, PaperCase one, string method)
    {
        string scenario = bench.Scratch($"{one.Name}.json");
        ScenarioFile.Write(scenario, one.Scenario());
        var (code, output) = Bench.Execute(
            $"{bench.Published}/railops", "simulate", "--railway", Bench.NationalRailway, "--scenario", scenario,
            "--until", $"{(bench.Quick ? PaperCase.Briefly : one.Until)}", "--method", method, "--out", bench.Scratch("day.json"),
            "--json");
        return code == 0
            ? JsonSerializer.Deserialize<DayAsRun>(output, JsonSerializerOptions.Web)!
            : throw new InvalidOperationException(output);
    }
}
