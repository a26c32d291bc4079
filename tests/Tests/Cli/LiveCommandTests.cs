using System.Diagnostics;
using System.Runtime.Versioning;
using RailOps.Cluster;
using RailOps.Simulation;

namespace RailOps.Tests.Cli;

public sealed class LiveCommandTests : IDisposable
{
    private static readonly string Railway = Places.InRepository("samples/railway.json");
    private static readonly string[] Morning =
        ["--railway", Railway, "--scenario", Places.InRepository("samples/scenarios/morning.json")];

    private readonly Workspace _here = new();
    private readonly HttpClient _web = new(new SocketsHttpHandler { UseProxy = false });

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _here.Dispose();
        _web.Dispose();
    }

    [Fact]
    public async Task Simulate_writes_a_day_that_check_prices_alike_and_its_report()
    {
        var run = await _here.Run(
            ["simulate", .. Morning, "--until", "8:10", "--out", "day.json", "--report", "day.html", "--json"]);
        var check = await _here.Run(["check", .. Morning, "--plan", "day.json", "--json"]);

        Assert.Equal((0, "", 0), (run.ExitCode, run.Errors, check.ExitCode));
        Assert.All(
            check.Json.EnumerateObject(), key => Assert.Equal($"{key.Value}", $"{run.Json.GetProperty(key.Name)}"));
        Assert.Equal(13, run.Json.GetProperty("steps").GetInt32());
        Assert.True(run.Json.GetProperty("stepSecondsP95").GetDouble() > 0);
        Assert.Contains("Marrowgate", await File.ReadAllTextAsync(_here["day.html"], Stop));
    }

    [Theory]
    [InlineData("--until 7:00", "is before the scenario's now")]
    [InlineData("--until noon", "--until must be a time such as 11:30")]
    [InlineData("--until 9:00 --set Control:Zones=0", "Control:Zones: must be from 1 to 1024")]
    [InlineData("--until 9:00 --connect 127.0.0.1:1 --seed 1", "--seed has no effect with --connect")]
    public async Task Simulate_refuses_bad_usage(string arguments, string message)
    {
        var run = await _here.Run(["simulate", .. Morning, "--out", "day.json", .. arguments.Split(' ')]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Errors);
    }

    [Fact]
    public async Task Simulate_feeds_a_running_system_no_faster_than_asked_and_only_forwards()
    {
        using var serve = Serve("--set", "Tracker:Clock=feed");
        string[] simulate =
            [
                "simulate", .. Morning, "--until", "8:03", "--out", "day.json", "--connect",
                $"{(await Addresses(serve)).Grpc}",
            ];
        var clock = Stopwatch.StartNew();
        var run = await _here.Run([.. simulate, "--speed", "60"]);

        Assert.True(run.ExitCode == 0, run.Errors);
        Assert.True(clock.Elapsed >= TimeSpan.FromSeconds(5));
        await serve.SaysAsync("disruption mode, expected to end at 08:50");
        Assert.Contains("give a later --date", (await _here.Run(simulate)).Errors);
    }

    [Fact]
    public async Task Serve_keeps_an_open_disruption_across_a_kill_and_ends_cleanly_when_asked()
    {
        using (var first = Serve())
        {
            var (http, grpc) = await Addresses(first);
            await first.SaysAsync("Plan 1");
            using var connection = new RailOpsClient(grpc, grpc);
            await connection.Tracking.DeclareDisruptionAsync(
                new() { Author = "test", Disruption = Live.Rig.Blocked("Ashwick", "Marrowgate") },
                cancellationToken: Stop);
            Assert.Equal("Healthy", await _web.GetStringAsync(new Uri(http, "health/ready"), Stop));
        }

        using var second = Serve("--set", "Control:StepSeconds=1");
        await second.SaysAsync("disruption mode");
        Assert.Contains(
            "another RailOps is using it",
            (await _here.Run("serve", "--railway", Railway, "--data", "data", "--port", "0")).Errors);
        await Workspace.Finish(_here.Start("sh", "-c", $"kill {second.Process.Id}"));
        await second.Process.WaitForExitAsync(Stop);
        Assert.Equal(0, second.Process.ExitCode);
    }

    [Fact]
    public async Task Demo_runs_into_its_blockade_and_shows_the_plan()
    {
        using var demo =
            new Child("dotnet", [Workspace.Railops, "demo", "--port", "0", "--no-browser", "--speed", "120"]);
        var (http, _) = await Addresses(demo);
        await demo.SaysAsync("turns into");

        string plan = await _web.GetStringAsync(new Uri(http, "api/plan"), Stop);
        Assert.Contains("line L3 turns at", plan);
        Assert.Contains("line IC1 is diverted from Ashwick to Marrowgate", plan);
    }

    [Fact]
    [SupportedOSPlatform("linux")]
    public async Task Demo_opens_its_page_and_keeps_the_browsers_complaints_off_the_terminal()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs xdg-open's way of opening a page");
        File.WriteAllText(_here["xdg-open"], $"#!/bin/sh\necho 'no lynx' >&2\necho \"$1\" >'{_here["opened"]}'\n");
        File.SetUnixFileMode(_here["xdg-open"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Dictionary<string, string> environment =
            new() { ["PATH"] = $"{_here[""]}:{Environment.GetEnvironmentVariable("PATH")}" };

        using var demo = new Child("dotnet", [Workspace.Railops, "demo", "--port", "0"], environment);
        var (http, _) = await Addresses(demo);
        await demo.UntilAsync(() => Task.FromResult(File.Exists(_here["opened"])), "open its page");
        await demo.SaysAsync("Plan 1");

        Assert.Equal(($"{http}\n", 0), (File.ReadAllText(_here["opened"]), demo.Count("lynx")));
    }

    private static async Task<(Uri Http, Uri Grpc)> Addresses(Child command)
    {
        var addresses = await command.AddressesAsync("the gRPC API at");
        return (addresses[0], addresses[1]);
    }

    private Child Serve(params string[] more) =>
        new("dotnet",
            [
                Workspace.Railops, "serve", "--railway", Railway, "--data", _here["data"], "--port", "0", .. more,
            ]);
}
