using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RailOps.Hosting;
using RailOps.Storage;

namespace RailOps.PlanPublisher;

internal sealed class PublisherService : IService
{
    public string Name => "PlanPublisher";

    public int UsualPort => 5440;

    public void Configure(ServiceSetup setup)
    {
        setup.AddArchive();
        setup.Services.AddSingleton<Watchers>().AddSingleton<RealtimeFeeds>().AddHostedService<PlanMetrics>();
        setup.Serve<Publisher>(Queues.Publisher, atOnce: 1);
        setup.Listen<NewsListener>();
    }

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGrpcService<PlansApi>().RequireAuthorization(Roles.Viewer);
        RealtimeFeeds.Map(routes);
    }
}
