using System.Diagnostics;
using System.Text.Json;
using RailOps.Cluster;
using RailOps.Contracts;
using RailOps.Feeds.Stomp;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// How fast a gateway takes describer messages from RabbitMQ's STOMP plug-in into the tracker's journal, beside a
/// client that only acknowledges them. The messages are the berth steps of the Dutch day, alone or among the signalling
/// messages of the real feed's mix.
/// </summary>
internal static class Describers
{
    private const int PerFrame = 32;

    /// <summary>In the recorded national feed, about one message in three is a berth step.</summary>
    private const int SignallingPerStep = 2;

    public static string Run(Bench bench) =>
        Figures.Table(
            "Messages | Count | Gateway, a second | Matched | In the journal | Acknowledging only, a second",
            ((int[])[SignallingPerStep, 0]).Select(signalling =>
            {
                var run = bench.Measure($"describers.{signalling}", () => MeasureAsync(bench, signalling));
                return $"{(signalling == 0 ? "Berth steps only" : "One berth step in three")} | {run.Messages:#,0} |"
                    + $" {run.Messages / run.Seconds:#,0}"
                    + $" | {run.Matched:#,0} | {run.Journalled:#,0} | {run.Messages / run.BareSeconds:#,0}";
            }));

    private static async Task<Result> MeasureAsync(Bench bench, int signalling)
    {
        var railway = RailwayFile.Read(Bench.NationalRailway);
        var day = OperatingDay.Alone(
            new LoadedTimetable("", railway, new(), LoadedTimetable.ZoneOf("", railway.TimeZone!)),
            railway.Date!.Value);
        var world = Day.Of(railway, new Scenario(default), new Plan());
        var map = bench.Scratch("berths.csv");
        Berths.WriteMap(map, railway);
        var end = day.Instant(24 * 3600 - 1);
        var steps = Enumerable
            .Range(0, 2 * world.Rows.Length)
            .Where(id => world.TimeOf(id) is >= 0 and < 24 * 3600)
            .OrderBy(id => world.TimeOf(id));
        object bits = new Dictionary<string, object>
        {
            ["SF_MSG"] = new
            {
                time = $"{end.Seconds}000",
                area_id = "RO",
                msg_type = "SF",
                address = "7D",
                data = "12",
            },
        };
        object[] messages =
        [
            .. steps.SelectMany(id =>
                Enumerable.Repeat(bits, signalling).Prepend(SimulatedDescriber.Step(day, world, id))),
        ];
        byte[][] bodies = [.. messages.Chunk(PerFrame).Select(frame => JsonSerializer.SerializeToUtf8Bytes(frame))];

        await using var servers = await Servers.StartAsync()
            ?? throw new InvalidOperationException("It needs Docker, or RabbitMQ and Redis.");
        using var system = new Deployment(servers, bench.Published, "Tracker:Clock=feed");
        var tracker = await system.StartAsync("StateTracker", $"Tracker:Railway={Bench.NationalRailway}");
        await system.StartAsync(
            "FeedGateway", "Feeds:td:Kind=describer", $"Feeds:td:Source={servers.Stomp}", $"Feeds:td:Berths={map}");
        using var connection = new RailOpsClient(tracker.Grpc, tracker.Grpc);
        await connection.SendAsync(new ReportBatch { Author = "benchmark", Clock = end }, default);
        await UntilAsync(connection, feed => feed.Link == FeedStatus.Types.Link.Connected);

        var login = StompLogin.At(new Uri(servers.Stomp));
        var clock = Stopwatch.StartNew();
        await PublishAsync(login, SimulatedDescriber.Topic, bodies);
        var state = await UntilAsync(
            connection, feed => feed.Matched + feed.Unmatched + feed.Rejected + feed.Ignored >= messages.Length);
        return new(
            messages.Length,
            clock.Elapsed.TotalSeconds,
            state.Feeds[0].Matched,
            state.Reports.Used + state.Reports.Duplicates,
            await BareAsync(login, bodies));
    }

    private static async Task PublishAsync(StompLogin login, string topic, byte[][] bodies)
    {
        using var publisher = await StompConnection.OpenAsync(login, default);
        foreach (var some in bodies.Chunk(100))
        {
            await publisher.SendAsync(
                some.Select(body => new StompFrame("SEND", [("destination", topic)], body)), default);
        }

        await publisher.SendAsync([new("DISCONNECT", [("receipt", "done")])], default);
        await publisher.ReadAsync(default);
    }

    private static async Task<double> BareAsync(StompLogin login, byte[][] bodies)
    {
        const string Topic = "/topic/bare";
        using var client = await StompConnection.OpenAsync(login, default);
        await client.SendAsync(
            [
                new(
                    "SUBSCRIBE",
                    [
                        ("destination", Topic), ("id", "bare"), ("ack", "client-individual"),
                        ("prefetch-count", "1000"), ("receipt", "on"),
                    ]),
            ],
            default);
        await client.ReadAsync(default);
        var clock = Stopwatch.StartNew();
        var publishing = PublishAsync(login, Topic, bodies);
        foreach (byte[] _ in bodies)
            await client.SendAsync([new("ACK", [("id", (await client.ReadAsync(default))["ack"]!)])], default);
        await publishing;
        return clock.Elapsed.TotalSeconds;
    }

    private static async Task<TrackerState> UntilAsync(RailOpsClient connection, Predicate<FeedStatus> holds)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeSpan.FromMinutes(2); await Task.Delay(100))
        {
            if (await connection.Tracking.GetStateAsync(new()) is { Feeds: [var feed] } state && holds(feed))
                return state;
        }

        throw new TimeoutException("The gateway does not get there.");
    }

    private sealed record Result(int Messages, double Seconds, long Matched, long Journalled, double BareSeconds);
}
