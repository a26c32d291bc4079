using System.Text.Json;
using System.Text.RegularExpressions;
using RailOps.Cluster;
using RailOps.Tests.Live;

namespace RailOps.Tests.Deploying;

/// <summary>The deployment files cannot drift from the code: every service is started as they would start it.</summary>
public sealed partial class RunningTests(ServerFixture servers) : IDisposable
{
    private readonly TraceCollector _collector = new();
    private readonly HttpClient _web = new(new SocketsHttpHandler { UseProxy = false })
    {
        DefaultRequestHeaders = { Authorization = new("Bearer", Renderings.Secrets["PROMETHEUS_TOKEN"]) },
    };

    public void Dispose()
    {
        _collector.Dispose();
        _web.Dispose();
    }

    [Fact]
    public async Task As_Compose_sets_them_up_they_run_a_blockade_and_every_dashboard_query_has_data()
    {
        var all = Renderings.OfCompose().ToLookup(container => container.Name == "simulator");
        using var containers = new Containers(await servers.Get(), _collector.Address);
        using var prometheus = new Prometheus(containers.HttpOf, Renderings.Secrets["PROMETHEUS_TOKEN"]);
        Assert.Equal(1, await ExitOf(containers.Start(all[false].First(), all[false].First().Probe)));
        var services = all[false].Reverse()
            .Select(container => (Container: container, Child: containers.Start(container))).ToList();
        foreach (var (container, child) in services)
        {
            await child.UntilAsync(() => Answers(containers.HttpOf(container.Name), "/health/ready"), "become ready");
            await child.UntilAsync(
                async () => await ExitOf(containers.Start(container, container.Probe)) == 0, "pass its health check");
        }

        var simulator = containers.Start(all[true].Single());
        await simulator.SaysAsync("disruption mode");

        List<string> empty = [.. DashboardQueries(), .. AlertMetrics()];
        Assert.True(empty.Count > 30);
        for (var until = DateTime.UtcNow + Child.Patience; empty.Count > 0 && DateTime.UtcNow < until;
            await Task.Delay(1000, Rig.Stop))
        {
            empty = await empty.ToAsyncEnumerable().Where(async (query, _) => await prometheus.AskAsync(query) is [])
                .ToListAsync(Rig.Stop);
        }

        Assert.Equal("", string.Join('\n', empty));
        Assert.Equal(services.Count, (await prometheus.AskAsync("up")).Length);
        Assert.Equal(1, (await prometheus.AskAsync("railops_leader")).Sum());
        await simulator.UntilAsync(
            () => Task.FromResult(_collector.Logs.Contains("Leading, with token 1")), "export a log line");
        Assert.All(
            services.SelectMany(service => service.Child.Lines)
                .Where(line => line != "" && !line.Contains("health checks at")),
            line => Assert.True(JsonElement.Parse(line).TryGetProperty("LogLevel", out _)));
    }

    [Fact]
    public async Task As_the_chart_sets_them_up_they_publish_a_plan_and_drain_when_asked()
    {
        var all = Renderings.OfChart();
        using var containers = new Containers(await servers.Get(), _collector.Address);
        var children = all.Select(container => containers.Start(container)).ToList();

        foreach (var (container, child) in all.Zip(children))
        {
            await child.UntilAsync(
                () => Answers(containers.HttpOf(container.Name), container.Probe.Single()), "become ready");
            Assert.True(await Answers(containers.HttpOf(container.Name), "/metrics"));
        }

        await children[0].UntilAsync(() => Answers(containers.HttpOf("room"), "/api/plan"), "get a plan");
        children.ForEach(child => child.Signal("TERM"));
        Assert.All(await Task.WhenAll(children.Select(ExitOf)), code => Assert.Equal(0, code));
        Assert.Equal(8, children.Count);
    }

    [Fact]
    public async Task The_script_starts_the_same_services_and_stops_them_all()
    {
        var shared = await servers.Get();
        using var script = new Child(
            Places.InRepository("deploy/local"),
            ["--bin", AppContext.BaseDirectory, "--port", "0", $"Host:Name={Guid.NewGuid():N}", "Worker:WarmUp=false"],
            new Dictionary<string, string>
            {
                ["RAILOPS_Host__RabbitMq"] = shared.RabbitMq,
                ["RAILOPS_Host__Redis"] = shared.Redis,
            });
        string[] names =
            [.. Renderings.OfCompose().Select(container => container.Name).Where(name => name != "simulator").Order()];

        var room = (await script.AddressesAsync("ControlRoom: health checks at"))[0];
        await script.UntilAsync(
            async () => script.Count("health checks at") == names.Length && await Answers(room, "/api/plan"),
            "get a plan");
        script.Signal("TERM");

        Assert.Equal(0, await ExitOf(script));
        Assert.Equal(
            names,
            script.Lines.Where(line => line.Contains("health checks at"))
                .Select(line => line.Split(' ')[0].Replace("-1", "")).Order());
        Assert.False(await Answers(room, "/health/live"));
    }

    private static IEnumerable<string> DashboardQueries() =>
        from file in Directory.GetFiles(Places.InRepository("deploy/grafana/dashboards"))
        from panel in JsonElement.Parse(File.ReadAllText(file)).GetProperty("panels").EnumerateArray()
        from target in panel.GetProperty("targets").EnumerateArray()
        select target.GetProperty("expr").GetString()!.Replace("$__rate_interval", "1m").Replace("$__range", "1h");

    private static IEnumerable<string> AlertMetrics() =>
        from file in Directory
            .GetFiles(Places.InRepository("deploy/helm/railops/templates"))
            .Append(Places.InRepository("deploy/prometheus/alerts.yml"))
        from name in MetricName().Matches(File.ReadAllText(file))
        select name.Value;

    private static async Task<int> ExitOf(Child child)
    {
        await child.Process.WaitForExitAsync(Rig.Stop).WaitAsync(Child.Patience, Rig.Stop);
        return child.Process.ExitCode;
    }

    [GeneratedRegex(@"\b(railops|dotnet)_[a-z_]+")]
    private static partial Regex MetricName();

    private async Task<bool> Answers(Uri service, string path)
    {
        try
        {
            return (await _web.GetAsync(new Uri(service, path), Rig.Stop)).IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
