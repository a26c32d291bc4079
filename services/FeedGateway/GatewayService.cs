using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using RailOps.FeedGateway.Sources;
using RailOps.Hosting;
using RailOps.Storage;

namespace RailOps.FeedGateway;

internal sealed class GatewayService : IService
{
    public string Name => "FeedGateway";

    public int UsualPort => 5450;

    public void Configure(ServiceSetup setup)
    {
        setup.AddArchive();
        Dictionary<(string Broker, string? ClientId), string> clients = [];
        foreach (var (name, settings) in setup.NamedSettings<FeedSettings>("Feeds"))
        {
            var feed = new Feed(name, settings);
            if (feed.Source is StompSource stomp && !clients.TryAdd(stomp.Identity, name))
            {
                throw new SettingException(
                    $"Feeds:{name}:ClientId",
                    $"feed {clients[stomp.Identity]} has the same at that broker; give each its own");
            }

            setup.Services.AddSingleton<IHostedService>(services =>
                ActivatorUtilities.CreateInstance<FeedRunner>(services, feed));
        }
    }
}
