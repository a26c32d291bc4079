using RailOps.Cluster;
using RailOps.Hosting;

namespace RailOps.Tests.Deploying;

/// <summary>
/// Runs containers as processes, with the commands and variables that they were given. Only what a container's own
/// network and file system would supply is translated: the addresses of servers, ports, and the folder <c>/app</c>.
/// </summary>
internal sealed class Containers(Servers servers, string collector) : IDisposable
{
    private readonly string _name = $"{Guid.NewGuid():N}";
    private readonly Dictionary<string, (int Http, int Grpc)> _ports = [];
    private readonly List<Child> _children = [];

    public Uri HttpOf(string container) => new($"http://127.0.0.1:{PortsOf(container).Http}");

    public Child Start(Container container, string[]? command = null)
    {
        string[] words = [.. (command ?? container.Command).Select(Translated)];
        var environment =
            container.Environment.ToDictionary(variable => variable.Key, variable => Translated(variable.Value));
        if (environment.TryGetValue("RAILOPS_Host__RabbitMq", out string? broker))
        {
            Broker.AddressOf(new() { RabbitMq = broker });
            Assert.Contains(",password=", environment["RAILOPS_Host__Redis"]);
            Assert.Equal("8080", environment["RAILOPS_Host__Port"]);
            environment["RAILOPS_Host__RabbitMq"] = servers.RabbitMq;
            environment["RAILOPS_Host__Redis"] = servers.Redis;
            (environment["RAILOPS_Host__Port"], environment["RAILOPS_Host__GrpcPort"]) =
                ($"{PortsOf(container.Name).Http}", $"{PortsOf(container.Name).Grpc}");
            environment["RAILOPS_Host__Name"] = _name;
        }

        if (container.Environment.ContainsKey("OTEL_EXPORTER_OTLP_ENDPOINT"))
        {
            environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector;
            environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        }

        _children.Add(new Child("dotnet", [$"{words[0]}.dll", .. words[1..]], environment));
        return _children[^1];
    }

    public void Dispose() => _children.ForEach(child => child.Dispose());

    private (int Http, int Grpc) PortsOf(string container) =>
        _ports.TryGetValue(container, out var ports)
            ? ports
            : _ports[container] = (Servers.FreePort(), Servers.FreePort());

    private string Translated(string text) =>
        text.StartsWith("/app/samples/", StringComparison.Ordinal) ? Places.InRepository(text["/app/".Length..])
        : text.StartsWith("/app/", StringComparison.Ordinal)
            ? Path.Join(AppContext.BaseDirectory, text["/app/".Length..])
        : Uri.TryCreate(text, UriKind.Absolute, out var address) && address.Port == 8081
            ? $"http://127.0.0.1:{PortsOf(address.Host).Grpc}"
        : text;
}
