using Microsoft.Extensions.DependencyInjection;
using RailOps.Hosting;
using RailOps.Planning;

namespace RailOps.ZonePartitioner;

internal sealed class PartitionerService : IService
{
    public string Name => "ZonePartitioner";

    public int UsualPort => 5430;

    public void Configure(ServiceSetup setup)
    {
        var settings = setup.Settings<ControlSettings>();
        setup.AddPlanning();
        setup.Listen<SnapshotListener>();
        setup.Listen<WorkerListener>();
        setup.Services.AddSingleton<WorkerCount>().AddSingleton<WholeSearch>().AddSingleton<JobChannel>();
        if (settings.WarmUp)
            setup.Services.AddHostedService<WarmUp>();
        setup.Services.AddSingleton<Partitions>().AddSingleton<StepPlanner>().AddSingleton<StepMetrics>();
        setup.Services.AddSingleton<ZoneIterations>().AddSingleton<SearchBetweenSteps>();
        setup.Services.AddSingleton<Leadership>()
            .AddHostedService(services => services.GetRequiredService<Leadership>());
        setup.Repeat<Coordinator>();
    }
}
