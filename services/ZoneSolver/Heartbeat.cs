using Microsoft.Extensions.Logging;
using RailOps.Contracts;
using RailOps.Hosting;

namespace RailOps.ZoneSolver;

/// <summary>Tells the partitioners that this worker is there, so that they send as many jobs as can run.</summary>
internal sealed class Heartbeat(Messenger messenger, Identity identity, WorkerSettings settings, ILogger<Heartbeat> log)
    : RepeatingService(log)
{
    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        // Only macro jobs are sent to several workers at once.
        if (settings.Levels != WorkerLevels.Meso)
            await messenger.TellAsync(new WorkerReady(identity.Name, settings.Threads)).WaitAsync(stopping);
        return WorkerReady.Interval;
    }
}
