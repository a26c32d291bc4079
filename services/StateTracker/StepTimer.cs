using Microsoft.Extensions.Logging;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Operations;

namespace RailOps.StateTracker;

/// <summary>The timetable that the settings name, if they name one.</summary>
internal sealed record ConfiguredTimetable((LoadedTimetable Loaded, StoredTimetable Stored)? Timetable);

/// <summary>Brings the tracker up once the store answers, and then starts the steps that no report starts.</summary>
internal sealed partial class StepTimer(Tracker tracker, ConfiguredTimetable configured, ILogger<StepTimer> log) : Repeater(log)
{
    private bool _started;

    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        try
        {
            if (!_started && configured.Timetable is var (loaded, stored))
                await tracker.LoadAsync(loaded, stored, new Edition { Configured = true });
        }
        catch (RefusedException refused)
        {
            NotLoaded(log, refused.Message);
        }

        _started = true;
        return await tracker.TickAsync();
    }

    [LoggerMessage(LogLevel.Error, "The changed railway file was not loaded, and the stored timetable stays in force: {Cause}")]
    private static partial void NotLoaded(ILogger log, string cause);
}
