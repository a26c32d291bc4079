using RailOps.Benchmarks.Loop;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Sections;

/// <summary>A case of the experiment over RabbitMQ and Redis, against the clock, with no worker, one and two.</summary>
internal static class Workers
{
    public static string Run(Bench bench) => Figures.Table(
        "Workers | Cost | Accepted | Mean step, s | 95th percentile",
        (bench.Quick ? [1] : (int[])[0, 1, 2]).Select(workers =>
        {
            var day = bench.MeasureDeployed($"workers.{workers}", [], async system =>
            {
                var (tracker, _, publisher) = await system.StartCoreAsync();
                await Task.WhenAll(
                    Enumerable.Range(0, workers).Select(_ => system.StartAsync("ZoneSolver", "Worker:Threads=1")));
                using var connection = new RailOpsClient(tracker.Grpc, publisher.Grpc);
                var one = new PaperCase(20, 1);
                var scenario = one.Scenario();
                var until = bench.Quick ? PaperCase.Briefly : one.Until;
                return await DayAsRun.OfAsync(
                    new(PaperCase.Railway, scenario, connection), scenario, until, bench.Scratch($"workers.{workers}"));
            });
            return $"{workers} | {day.Cost:#,0} | {(day.Accepted ? "yes" : "NO")}"
                + $" | {day.StepSeconds.Average():0.00} | {day.StepSeconds.P95():0.00}";
        }));
}
