using System.Diagnostics;
using RailOps.Cluster;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// How long a cold process takes to be of use. <c>--version</c> is the baseline: the runtime and nothing else.
/// </summary>
internal static class StartUp
{
    public static string Run(Bench bench)
    {
        string railops = $"{bench.Published}/railops";
        string[] solve = ["solve", "--out", bench.Scratch("first.json"), "--time-limit", "0"];
        (string Name, Func<Task> Start)[] cases =
        [
            ("`--version`", () => Ends("--version")),
            ("`solve`, the sample's first plan", () =>
                Ends([.. solve, "--railway", "samples/railway.json", "--scenario", "samples/scenarios/blockade.json"])),
            ("`solve`, a national first plan", () =>
                Ends(
                    [
                        .. solve, "--railway", Bench.NationalRailway, "--scenario",
                        Bench.NationalScenario("dordrecht-120"),
                    ])),
            ("`demo`, until it has a plan", () => Plans("demo", "--no-browser")),
            ("`serve`, national, until it has a plan", () =>
                Plans("serve", "--railway", Bench.NationalRailway, "--data", bench.Scratch(
                    $"data-{Guid.NewGuid():N}"))),
        ];
        return Figures.Table(
            "Command | Median, s | Longest",
            from one in cases.Index()
            let seconds = Enumerable.Range(0, bench.Quick ? 3 : 9)
                .Select(run => bench.Measure($"start-up.{one.Index}.{run}", () => TimeAsync(one.Item.Start))).ToArray()
            select $"{one.Item.Name} | {seconds.Median():0.00} | {seconds.Max():0.00}");

        Task Ends(params string[] arguments) =>
            Bench.Execute(railops, arguments) is (not 0, var output)
                ? throw new InvalidOperationException(output)
                : Task.CompletedTask;

        async Task Plans(params string[] arguments)
        {
            using var process = new Child(railops, [.. arguments, "--port", "0"]);
            using var web = new HttpClient { BaseAddress = (await process.AddressesAsync("control room"))[0] };
            await process.UntilAsync(
                async () => (await web.GetAsync("api/plan")).IsSuccessStatusCode, "publish a plan");
        }
    }

    private static async Task<double> TimeAsync(Func<Task> start)
    {
        var clock = Stopwatch.StartNew();
        await start();
        return clock.Elapsed.TotalSeconds;
    }
}
