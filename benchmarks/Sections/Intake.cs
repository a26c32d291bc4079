using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using RailOps.Benchmarks.Loop;
using RailOps.Cluster;
using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Simulation;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// Every arrival and departure of the national timetable, day after day, at 5,000 reports a second. The railway's clock
/// races to keep up, so a step is taken for each of its hours. At the end the tracker is killed, and its successor is
/// asked what it has.
/// </summary>
internal static class Intake
{
    private const int PerSecond = 5_000, PerBatch = 50, Samples = 5;
    private const int Start = 3 * 3600;

    public static string Run(Bench bench)
    {
        int seconds = bench.Quick ? 20 : 300;
        var taken =
            bench.MeasureDeployed(
                "intake", [Operator.RailwaySetting, "Control:StepSeconds=3600"], system => FeedAsync(system, seconds));
        return Figures.Table(
            "Reports sent | Known after a kill | A second | Receipt: median,"
                + " ms | 95th percentile | Bare write to Redis, ms | Plans",
            [
                $"{taken.Sent:#,0} | {taken.Known:#,0} | {taken.Sent / taken.Seconds:#,0} | {taken.Median:0.0} |"
                    + $" {taken.P95:#,0}"
                    + $" | {taken.BareWrite:0.0} | {taken.Plans}",
            ])
            + $"\n\nThe tracker's memory, as a mean over each {seconds / Samples} s:"
            + $" {string.Join(", ", taken.Megabytes.Select(size => $"{size:0}"))} MB.";
    }

    private static async Task<Taken> FeedAsync(Deployment system, int seconds)
    {
        var (tracker, _, publisher) = await system.StartCoreAsync();
        await system.StartAsync("ZoneSolver");
        using var connection = new RailOpsClient(tracker.Grpc, publisher.Grpc);
        await connection.BeginAsync(Start);
        double bare = await BareWriteAsync(system, Batches().First().CalculateSize());

        const int BatchesPerSecond = PerSecond / PerBatch;
        using var call = connection.Tracking.Report();
        List<double> waits = [];
        List<double> megabytes = [];
        var clock = Stopwatch.StartNew();
        var receiving = ReceiveAsync();
        foreach (var (number, batch) in Batches().Take(seconds * BatchesPerSecond).Index())
        {
            if (Due(number) - clock.Elapsed is { Ticks: > 0 } early)
                await Task.Delay(early);
            await call.RequestStream.WriteAsync(batch);
            if (number % BatchesPerSecond == 0)
            {
                tracker.Child.Process.Refresh();
                megabytes.Add(tracker.Child.Process.WorkingSet64 / 1e6);
            }
        }

        await call.RequestStream.CompleteAsync();
        await receiving;
        double took = clock.Elapsed.TotalSeconds;
        tracker.Child.Kill();
        using var successor = new RailOpsClient((await system.StartAsync("StateTracker")).Grpc, publisher.Grpc);
        return new Taken(
            seconds * PerSecond,
            (await successor.Tracking.GetStateAsync(new())).Reports.Used,
            took,
            waits.Median(),
            waits.P95(),
            bare,
            (await connection.Plans.GetPlanAsync(new())).Summary.Version,
            [.. megabytes.Chunk(seconds / Samples).Select(period => period.Average())]);

        static TimeSpan Due(int batch) => TimeSpan.FromSeconds((double)batch / BatchesPerSecond);

        // From when the batch was due, so that a sender that falls behind hides no wait.
        async Task ReceiveAsync()
        {
            while (await call.ResponseStream.MoveNext(default))
                waits.Add((clock.Elapsed - Due(waits.Count)).TotalMilliseconds);
        }
    }

    private static async Task<double> BareWriteAsync(Deployment system, int bytes)
    {
        await using var host =
            await ServiceHost.StartAsync("benchmark", SettingsReader.From(SettingsReader.None.With(system.Host)), 0);
        var store = host.Services.GetRequiredService<IStateStore>();
        List<double> waits = [];
        for (var clock = Stopwatch.StartNew(); waits.Count < 200; clock.Restart())
        {
            await store.AppendAsync("bare", waits.Count + 1, new byte[bytes]);
            waits.Add(clock.Elapsed.TotalMilliseconds);
        }

        return waits.Median();
    }

    private static IEnumerable<ReportBatch> Batches() => Reports().Chunk(PerBatch)
        .Select(reports =>
            new ReportBatch { Author = Operator.Author, Clock = reports[^1].Time, Reports = { reports } });

    private static IEnumerable<TrainReport> Reports()
    {
        const int Day = 86_400;
        var timetable = PaperCase.Railway.Timetable;
        var events = Enumerable.Range(0, 2 * timetable.Rows.Length)
            .Select(id => (Id: id, Time: timetable.Rows.Planned(id)))
            .Where(one => one.Time >= 0).OrderBy(one => one.Time % Day).ToList();
        for (int day = 0; ; day++)
        {
            foreach (var (id, time) in events.Where(one => one.Time / Day <= day))
            {
                var row = timetable.Rows[Events.RowOf(id)];
                var date = Operator.Date.AddDays(day - (time / Day));
                yield return new TrainReport
                {
                    Kind = Events.KindOf(id) == Model.EventKind.Arrival ? Kind.Arrived : Kind.Departed,
                    Train = new() { Id = timetable.Trains[row.Train].Id, ServiceDate = date.Text() },
                    Station = row.Call.Station,
                    Time = Operator.At((day * Day) + (time % Day)),
                };
            }
        }
    }

    private sealed record Taken(
        long Sent, long Known, double Seconds, double Median, double P95, double BareWrite, long Plans,
        double[] Megabytes);
}
