using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Operations;

namespace RailOps.StateTracker;

internal sealed class TrackerService : IService
{
    public string Name => "StateTracker";

    public int UsualPort => 5410;

    public void Configure(ServiceSetup setup)
    {
        setup.Settings<ControlSettings>();
        setup.AddArchive();
        setup.Serve<DeskConsumer>(Queues.Tracker, atOnce: 4);
        setup.Services.AddSingleton(Read(setup.Settings<TrackerSettings>())).AddSingleton<Tracker>().AddHostedService<StepTimer>();
    }

    public void Map(IEndpointRouteBuilder routes) => routes.MapGrpcService<TrackingApi>();

    private static ConfiguredTimetable Read(TrackerSettings settings)
    {
        if (settings.Railway is null)
            return settings.Policy is null ? new(null) : throw new SettingException("Tracker:Policy", "it needs Tracker:Railway");
        try
        {
            var policy = settings.Policy is null ? (Document?)null : InputFile.Read(settings.Policy);
            return new(LoadedTimetable.Of(InputFile.Read(settings.Railway), policy, TimeZoneInfo.Local.Id));
        }
        catch (InputException error)
        {
            throw new SettingException(error.Message);
        }
    }
}
