using System.Collections.Concurrent;
using System.Diagnostics;
using RailOps.Benchmarks.Loop;
using RailOps.Cli.Live;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Sections;

/// <summary>Where the time of a step goes, by the spans of its trace.</summary>
internal static class StepSpans
{
    private const string WholeStep = "from news to plan";
    private const string Collecting = "collect garbage, in a step or between two";

    public static string National(Bench bench) => National(bench, "step-spans", crews: null);

    /// <param name="key">The measurement is kept under it.</param>
    public static string National(Bench bench, string key, Roster? crews)
    {
        var one = new PaperCase(40, Seed: 1);
        var until = bench.Quick ? PaperCase.From + (25 * 60) : one.Until;
        var scenario = one.Scenario() with { Crews = crews };
        return Table(bench.Measure(key, () => TraceAsync(PaperCase.Railway, scenario, until)));
    }

    public static string Large(Bench bench)
    {
        var scenario = Steps.OnOneCopy;
        var until = scenario.Now + (bench.Quick ? 480 : 900);
        return Table(bench.Measure("large-spans", () => TraceAsync(Copies.Of(PaperCase.Railway), scenario, until)));
    }

    private static string Table(Dictionary<string, double[]> spans)
    {
        int steps = spans[WholeStep].Length;
        return Figures.Table(
            "Span | In each step | Median, ms | 95th percentile | Mean for a step",
            spans.OrderByDescending(span => span.Value.Sum()).Select(span =>
                $"{span.Key} | {(double)span.Value.Length / steps:0.0} | {span.Value.Median():0} | {span.Value.P95():0}"
                + $" | {span.Value.Sum() / steps:0}"));
    }

    // By name, the milliseconds that each span took.
    private static async Task<Dictionary<string, double[]>> TraceAsync(
        Railway railway, Scenario scenario, ServiceTime until)
    {
        ConcurrentQueue<Activity> ended = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Telemetry.Name,
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = ended.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);

        // The search between steps is no part of a step, and a work limit would make each step wait for it.
        var settings = AllInOne.Isolated.With("Control:WorkLimit", Trial.WorkLimit)
            .With("Control:WorkBetweenSteps", 100);
        await using var host = await AllInOne.StartAsync(settings);
        using var connection = host.Connect();
        var simulator = new Simulator(railway, scenario, connection) { Patience = Timeout.InfiniteTimeSpan };
        List<double> paused = [];
        simulator.Updated += _ => paused.Add(GC.GetTotalPauseDuration().TotalMilliseconds);
        await simulator.RunAsync(until, CancellationToken.None);
        var spans = ended.GroupBy(span => span.OperationName, span => span.Duration.TotalMilliseconds)
            .ToDictionary(alike => alike.Key, alike => alike.ToArray());
        spans[WholeStep] = [.. simulator.Log.StepSeconds.Select(seconds => 1000 * seconds)];
        spans[Collecting] = [.. paused.Zip(paused.Skip(1), (before, after) => after - before)];
        return spans;
    }
}
