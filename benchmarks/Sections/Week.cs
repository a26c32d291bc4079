using RailOps.Benchmarks.Loop;
using RailOps.Cluster;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Simulation;
using StackExchange.Redis;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// Seven simulated days, each with a timetable of its own and the same blockade. The first days are the baseline of the
/// last.
/// </summary>
internal static class Week
{
    private const int Days = 7;

    public static string Run(Bench bench)
    {
        var railway = bench.Quick ? RailwayFile.Read("samples/railway.json") : PaperCase.Railway;
        var (from, to) = bench.Quick ? ("ash", "mar") : ("ddr", "zlw");
        var day = new Scenario(ServiceTime.At(5, 0))
        {
            Disruptions = [new Blockade(from, to, ServiceTime.At(10, 0), ServiceTime.At(11, 0))],
        };
        string[] settings = ["Tracker:Clock=feed", $"Control:StepSeconds={(bench.Quick ? 900 : 600)}"];
        var apart = bench.Measure("week.apart", async () =>
        {
            await using var servers = await Servers.StartAsync()
                ?? throw new InvalidOperationException("It needs Docker, or RabbitMQ and Redis.");
            using var system = new Deployment(servers, bench.Published, settings);
            string[] names =
            [
                "StateTracker", "PlanPublisher", "ZonePartitioner", "ZoneSolver", "DisruptionPredictor", "ControlRoom",
            ];
            var parts = await Task.WhenAll(names.Select(name => system.StartAsync(name)));
            await using var redis = await ConnectionMultiplexer.ConnectAsync($"{servers.Redis},allowAdmin=true");
            using var connection = new RailOpsClient(parts[0].Grpc, parts[1].Grpc);
            return await RunAsync(railway, day, connection, parts[^1].Http, [
                .. names.Zip(parts, (name, part) => Watched.Of(name, part.Child)),
                new("Redis's data", () =>
                    double.Parse(redis.GetServers()[0].Info("memory")[0].First().Value, null), null)]);
        });
        var together = bench.Measure("week.together", async () =>
        {
            var data = new DirectoryInfo(bench.Scratch($"week-{Guid.NewGuid():N}"));
            using var serve = new Child(
                $"{bench.Published}/railops",
                [
                    "serve",
                    "--railway",
                    "samples/railway.json",
                    "--data",
                    data.FullName,
                    "--port",
                    "0",
                    .. settings.SelectMany(one => (string[])["--set", one]),
                ]);
            var addresses = await serve.AddressesAsync("the gRPC API at");
            using var connection = new RailOpsClient(addresses[1], addresses[1]);
            return await RunAsync(railway, day, connection, addresses[0], [
                Watched.Of("`railops serve`", serve),
                new("Its data folder", () => data.GetFiles().Sum(file => file.Length), null)]);
        });
        return Figures.Table(
            $"MB, the median of day | {string.Join(" | ", Enumerable.Range(1, Days))} | Most | Processor, ms a step",
            apart.Concat(together).Select(row =>
                $"{row.Name} | {string.Join(" | ", row.Megabytes.Select(size => $"{size:0}"))} | {row.Most:0} |"
                    + $" {row.Milliseconds:0}"));
    }

    private static async Task<List<Usage>> RunAsync(
        Railway railway, Scenario scenario, RailOpsClient connection, Uri room, Watched[] watched)
    {
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        List<(int Day, double[] Bytes)> samples = [];
        for (int day = 0; day < Days; day++)
        {
            var own = new Railway($"Day {day + 1}", railway.Stations, railway.Sections, railway.Trains)
            {
                TimeZone = railway.TimeZone,
            };
            var simulator = new Simulator(own, scenario, connection) { Date = Operator.Date.AddDays(day) };
            simulator.Updated += _ =>
            {
                web.GetByteArrayAsync(new Uri(room, "/api/plan")).GetAwaiter().GetResult();
                samples.Add((day, [.. watched.Select(one => one.Bytes())]));
            };
            _ = await simulator.RunAsync(ServiceTime.At(23, 50), default)
                ?? throw new InvalidOperationException($"Day {day + 1} has no plan.");
            Console.Error.WriteLine(
                $"day {day + 1}: {simulator.Log.StepSeconds.Count} steps, {simulator.Log.FailedSteps} failed");
        }

        return [.. watched.Select((one, index) => new Usage(
            one.Name,
            [
                .. samples.GroupBy(sample => sample.Day, sample => sample.Bytes[index] / 1e6)
                    .Select(sizes => sizes.Median()),
            ],
            samples.Max(sample => sample.Bytes[index]) / 1e6,
            one.Child?.Process.TotalProcessorTime.TotalMilliseconds / samples.Count))];
    }

    private sealed record Watched(string Name, Func<double> Bytes, Child? Child)
    {
        public static Watched Of(string name, Child child) => new(name, () => WorkingSet(child), child);

        private static long WorkingSet(Child child)
        {
            child.Process.Refresh();
            return child.Process.WorkingSet64;
        }
    }

    private sealed record Usage(string Name, double[] Megabytes, double Most, double? Milliseconds);
}
