using Microsoft.Extensions.DependencyInjection;
using RailOps.Hosting;
using RailOps.Planning;

namespace RailOps.ZoneSolver;

internal sealed class SolverService : IService
{
    public string Name => "ZoneSolver";

    /// <summary>A worker takes any free port, since several often share a machine.</summary>
    public int UsualPort => 0;

    public void Configure(ServiceSetup setup)
    {
        var settings = setup.Settings<WorkerSettings>();
        setup.AddPlanning();
        setup.Services.AddSingleton<Worker>();
        setup.Listen<StepListener>();
        setup.Services.AddHostedService<Heartbeat>();
        if (settings.WarmUp)
            setup.Services.AddHostedService<WarmUp>();
        if (settings.Levels != WorkerLevels.Meso)
            setup.Serve<MacroJobs>(Queues.Macro, settings.Threads);
        if (settings.Levels != WorkerLevels.Macro)
            setup.Serve<MesoJobs>(Queues.Meso, settings.Threads);
    }
}
