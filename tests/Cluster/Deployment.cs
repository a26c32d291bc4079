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

    public string Name { get; } = $"{Guid.NewGuid():N}";

    /// <summary>The settings with which a process joins it.</summary>
    public string[] Host =>
        [$"Host:RabbitMq={servers.RabbitMq}", $"Host:Redis={servers.Redis}", $"Host:Name={Name}", "Host:Port=0"];

    public Dictionary<string, string> Environment { get; } = new() { ["MASSTRANSIT_USAGE_TELEMETRY"] = "false" };

    /// <summary>Returns when its health check says that it is ready.</summary>
    public static async Task<Instance> ReadyAsync(Child child)
    {
        var addresses = await child.AddressesAsync("health checks at");
        await child.UntilAsync(async () => (await Web.GetAsync(addresses[0])).IsSuccessStatusCode, "become ready");
        return new Instance(child, addresses[0], addresses[1]);
    }

    public Task<Instance> StartAsync(string service, params string[] settings) => ReadyAsync(Launch(service, settings));

    public Child Launch(string service, params string[] settings)
    {
        var child = new Child(
            "dotnet", [Path.Join(folder, $"RailOps.{service}.dll"), .. Host, .. common, .. settings], Environment);
        lock (_children)
            _children.Add(child);
        return child;
    }

    /// <summary>One of each service but the workers.</summary>
    public async Task<(Instance Tracker, Instance Partitioner, Instance Publisher)> StartCoreAsync(
        params string[] forTracker)
    {
        var all = await Task.WhenAll(
            StartAsync("StateTracker", forTracker), StartAsync("ZonePartitioner"), StartAsync("PlanPublisher"),
            StartAsync("DisruptionPredictor"));
        return (all[0], all[1], all[2]);
    }

    public void Dispose() => _children.ForEach(child => child.Dispose());
}
