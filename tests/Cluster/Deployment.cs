namespace RailOps.Cluster;

/// <summary>A service in a process of its own.</summary>
internal sealed record Instance(Child Child, Uri Http, Uri Grpc);

/// <summary>One RailOps as separate processes. It shares the servers with others, under a name of its own.</summary>
/// <param name="folder">Holds the services' assemblies.</param>
/// <param name="common">Settings for every service.</param>
internal sealed class Deployment(Servers servers, string folder, params string[] common) : IDisposable
{
    private static readonly HttpClient Web = new(new SocketsHttpHandler { UseProxy = false });

    private readonly List<Child> _children = [];

    public string Name { get; } = $"test{Guid.NewGuid():N}";

    public Dictionary<string, string> Environment { get; } = new() { ["MASSTRANSIT_USAGE_TELEMETRY"] = "false" };

    public IEnumerable<string> Lines => _children.SelectMany(child => child.Lines);

    /// <summary>Returns when its health check says that it is ready.</summary>
    public async Task<Instance> StartAsync(string service, params string[] settings)
    {
        string[] host = [$"Host:RabbitMq={servers.RabbitMq}", $"Host:Redis={servers.Redis}", $"Host:Name={Name}", "Host:Port=0"];
        var child = new Child("dotnet", [Path.Join(folder, $"RailOps.{service}.dll"), .. host, .. common, .. settings], Environment);
        lock (_children)
            _children.Add(child);
        string greeting = await child.SaysAsync("health checks at");
        Uri[] addresses = [.. greeting.Split(' ', ',').Where(word => word.StartsWith("http:", StringComparison.Ordinal)).Select(word => new Uri(word))];
        await child.UntilAsync(async () => (await Web.GetAsync(addresses[0])).IsSuccessStatusCode, "become ready");
        return new Instance(child, addresses[0], addresses[1]);
    }

    /// <summary>One of each service but the workers.</summary>
    public async Task<(Instance Tracker, Instance Partitioner, Instance Publisher)> StartCoreAsync(params string[] forTracker)
    {
        var all = await Task.WhenAll(
            StartAsync("StateTracker", forTracker), StartAsync("ZonePartitioner"), StartAsync("PlanPublisher"), StartAsync("DisruptionPredictor"));
        return (all[0], all[1], all[2]);
    }

    public void Dispose() => _children.ForEach(child => child.Dispose());
}
