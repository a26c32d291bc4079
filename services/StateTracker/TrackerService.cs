using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RailOps.Hosting;
using RailOps.Planning;
using RailOps.Storage;

namespace RailOps.StateTracker;

internal sealed class TrackerService : IService
{
    public string Name => "StateTracker";

    public int UsualPort => 5410;

    public void Configure(ServiceSetup setup)
    {
        setup.Settings<ControlSettings>();
        setup.AddArchive();
        setup.Serve<BatchConsumer>(Queues.Tracker, atOnce: 4);
        setup.Services.AddSingleton(
            new ConfiguredTimetable(setup.Settings<TrackerSettings>(), TimeProvider.System.GetUtcNow()))
            .AddSingleton<FeedBoard>().AddSingleton<Tracker>().AddHostedService<StoreCleaner>();
        setup.Repeat<StepTimer>();
    }

    public void Map(IEndpointRouteBuilder routes) => routes.MapGrpcService<TrackingApi>();
}
