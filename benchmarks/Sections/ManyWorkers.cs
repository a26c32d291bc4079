using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using RailOps.Benchmarks.Loop;
using RailOps.Cli.Live;
using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// Estimates a step of 64 workers on ten times the railway. One worker takes the steps here, and their traces say how long each part
/// took. In the estimate every zone has a worker with a core of its own, which must first read the step as the coordinator did.
/// </summary>
internal static class ManyWorkers
{
    private const int Count = 64;

    public static string Run(Bench bench)
    {
        var steps = bench.Measure("many.steps", () => StepsAsync(bench.Quick ? 1 : 6));
        int bytes = (int)Mean(step => step.PlanBytes);
        double round = bench.MeasureDeployed("many.messages", [], system => RoundOfMessagesAsync(system, bytes));
        double Mean(Func<Parts, double> part) => steps.Average(part);
        double estimate = Mean(step => step.Whole - step.Solving + step.Opening + step.LongestZones + (2 * step.Iterations * round));
        return Figures.Table(
            "Mean of a step | s",
            [
                $"With one worker, measured | {Mean(step => step.Whole):0.00}",
                $"Of that, solving {Mean(step => step.Jobs):0} jobs | {Mean(step => step.Solving):0.00}",
                $"Of that, the slowest zone of each iteration | {Mean(step => step.LongestZones):0.00}",
                $"Reading the snapshot and mending the plan | {Mean(step => step.Opening):0.00}",
                $"A round of {Count} jobs, with plans of {bytes / 1000} kB, through RabbitMQ and Redis | {round:0.00}",
                $"With {Count} workers, estimated | {estimate:0.00}",
            ]);
    }

    private static async Task<double> RoundOfMessagesAsync(Cluster.Deployment system, int planBytes)
    {
        await system.StartAsync("DisruptionPredictor");
        await using var host = await ServiceHost.StartAsync("benchmark", SettingsReader.From(SettingsReader.None.With(system.Host)), 0);
        var (messenger, store) = (host.Services.GetRequiredService<Messenger>(), host.Services.GetRequiredService<IStateStore>());
        byte[] plan = new byte[planBytes];
        List<double> rounds = [];
        for (var clock = Stopwatch.StartNew(); rounds.Count < 5; clock.Restart())
        {
            await Task.WhenAll(Enumerable.Range(0, Count).Select(async job =>
            {
                var question = new DisruptionsListed(default, []);
                _ = await messenger.AskAsync<DisruptionsListed, EndsPredicted>(Queues.Predictor, question, TimeSpan.FromMinutes(1), default)
                    ?? throw new TimeoutException();
                await store.PutAsync($"{job}", plan);
                await Task.WhenAll(store.GetAsync($"{job}"), store.GetAsync($"{job}"));
            }));
            rounds.Add(clock.Elapsed.TotalSeconds);
        }

        return rounds.Median();
    }

    private static async Task<Parts[]> StepsAsync(int minutes)
    {
        ConcurrentBag<Activity> spans = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name is "RailOps" or "MassTransit",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);
        await using var host = await AllInOne.StartAsync(AllInOne.Isolated.With("Worker:Threads", 1).With("Control:Zones", Count)
            .With("Control:IterationWork", Copies.Count * 40).With("Control:WorkLimit", Copies.Count * Trial.WorkLimit));
        using var connection = host.Connect();
        var (railway, scenario) = (PaperCase.Railway, new PaperCase(20, 1).Scenario());
        var now = scenario.Disruptions[0].Start + -60;
        var toCome = scenario.Delays.Where(delay =>
            railway.FindTrain(delay.Train)!.Calls.First(call => call.Station == delay.Station).Departure >= now);
        var simulator = new Simulator(Copies.Of(railway), Copies.Of(scenario with { Now = now, Delays = [.. toCome] }), connection);

        // The first step, which loads the day, is left out.
        using var enough = new CancellationTokenSource();
        simulator.Updated += update => enough.CancelAfter(update.Plan?.Summary.Version > minutes ? 0 : Timeout.Infinite);
        await ((Task)simulator.RunAsync(scenario.Disruptions[0].End, default, enough.Token))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(TimeSpan.FromSeconds(1));
        var steps = spans.Where(span => span.OperationName == "control step").OrderBy(span => span.StartTimeUtc);
        return [.. steps.Zip(simulator.Log.StepSeconds).Skip(1).Take(minutes).Select(step => PartsOf(step.First, step.Second, spans))];
    }

    private static Parts PartsOf(Activity step, double whole, IEnumerable<Activity> spans)
    {
        var (iterations, jobs) = (Within(step, "iterate"), Within(step, "solve zone"));
        double longest = iterations.Sum(iteration =>
            Within(iteration, "solve zone").GroupBy(job => job.GetTagItem("railops.zone")).Max(Seconds));
        double opening = iterations.Min(iteration => (TimeSpan?)(iteration.StartTimeUtc - step.StartTimeUtc))?.TotalSeconds ?? 0;
        double bytes = jobs.Average(job => job.GetTagItem("railops.bytes") as int?) ?? 0;
        return new Parts(whole, opening, Seconds(jobs), longest, iterations.Count, jobs.Count, bytes);

        List<Activity> Within(Activity outer, string name) => [.. spans.Where(span =>
            span.OperationName == name && span.StartTimeUtc >= outer.StartTimeUtc
                && span.StartTimeUtc < outer.StartTimeUtc + outer.Duration)];

        static double Seconds(IEnumerable<Activity> some) => some.Sum(span => span.Duration.TotalSeconds);
    }

    private sealed record Parts(
        double Whole, double Opening, double Solving, double LongestZones, int Iterations, int Jobs, double PlanBytes);
}
