namespace RailOps.Cluster.Faults;

/// <summary>
/// A service that keeps its ports across restarts, and reaches the servers through cables of its own.
/// </summary>
internal sealed class Part(Deployment system, Servers servers, string service, params string[] settings) : IDisposable
{
    private readonly int _port = Servers.FreePort(), _grpcPort = Servers.FreePort();

    public string Service => service;

    public Relay ToBus { get; } = new(new Uri(servers.RabbitMq).Port);

    public Relay ToStore { get; } = new(new Uri($"redis://{servers.Redis}").Port);

    public Uri Http => new($"http://127.0.0.1:{_port}");

    public Uri Grpc => new($"http://127.0.0.1:{_grpcPort}");

    public Child Child { get; private set; } = null!;

    public void Start()
    {
        Child = system.Launch(service, [
            .. settings, $"Host:Port={_port}", $"Host:GrpcPort={_grpcPort}",
            $"Host:RabbitMq={new UriBuilder(servers.RabbitMq) { Port = ToBus.Port }}",
            $"Host:Redis=127.0.0.1:{ToStore.Port}"]);
    }

    public void Dispose()
    {
        ToBus.Dispose();
        ToStore.Dispose();
    }
}
