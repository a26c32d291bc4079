using RailOps.Cluster;

[assembly: AssemblyFixture(typeof(ServerFixture))]

namespace RailOps.Tests.Support;

/// <summary>RabbitMQ and Redis, started for the first test that asks. Without them that test is skipped.</summary>
public sealed class ServerFixture : IAsyncDisposable
{
    private readonly Lazy<Task<Servers?>> _servers = new(() => Servers.StartAsync());

    internal async Task<Servers> Get()
    {
        var servers = await _servers.Value;
        Assert.SkipWhen(servers is null, "needs Docker, or rabbitmq-server and redis-server");
        return servers;
    }

    public async ValueTask DisposeAsync()
    {
        if (_servers is { IsValueCreated: true, Value.IsCompletedSuccessfully: true }
            && await _servers.Value is { } servers)
        {
            await servers.DisposeAsync();
        }
    }
}
