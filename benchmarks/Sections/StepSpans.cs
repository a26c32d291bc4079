using System.Collections.Concurrent;
using System.Diagnostics;
using RailOps.Benchmarks.Loop;
using RailOps.Cli.Live;
using RailOps.Hosting;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Sections;

/// <summary>Where the time of a national step goes, by the spans of its trace.</summary>
internal static class StepSpans
{
    private const string WholeStep = "from news to plan";

    public static string Run(Bench bench)
    {
        var spans = bench.Measure("step-spans", () => TraceAsync(bench.Quick));
        int steps = spans[WholeStep].Length;
        return Figures.Table(
            "Span | In each step | Median, ms | 95th percentile | Mean for a step",
            spans.OrderByDescending(span => span.Value.Sum()).Select(span =>
                $"{span.Key} | {(double)span.Value.Length / steps:0.0} | {span.Value.Median():0} | {span.Value.P95():0}"
                + $" | {span.Value.Sum() / steps:0}"));
    }

    // By name, the milliseconds that each span took.
    private static async Task<Dictionary<string, double[]>> TraceAsync(bool quick)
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
        var one = new PaperCase(40, Seed: 1);
        var simulator =
            new Simulator(PaperCase.Railway, one.Scenario(), connection) { Patience = Timeout.InfiniteTimeSpan };
        await simulator.RunAsync(quick ? PaperCase.From + (30 * 60) : one.Until, CancellationToken.None);

        var spans = ended.GroupBy(span => span.OperationName, span => span.Duration.TotalMilliseconds)
            .ToDictionary(alike => alike.Key, alike => alike.ToArray());
        spans[WholeStep] = [.. simulator.Log.StepSeconds.Select(seconds => 1000 * seconds)];
        return spans;
    }
}
