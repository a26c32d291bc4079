using Microsoft.Extensions.Logging;
using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Operations;

namespace RailOps.StateTracker;

/// <summary>
/// Gives the tracker its timetables once the store answers, and starts the steps that no report starts.
/// </summary>
internal sealed partial class StepTimer(
    Tracker tracker, ConfiguredTimetable configured, TimeProvider time, ILogger<StepTimer> log)
    : RepeatingService(log)
{
    private bool _started;
    private DateOnly _lastImported;

    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        if (!_started)
        {
            await LoadAsync(() => configured.Daily, new Edition { Configured = true });
            _started = true;
        }

        if (configured.IsDated)
            await ImportAsync(configured.Zone.DateAt(time.GetUtcNow()));
        foreach (string warning in configured.TakeWarnings())
            Doubtful(log, warning);
        return await tracker.TickAsync();
    }

    // Yesterday's last trains may still be out, and tomorrow's first are planned before midnight.
    private async Task ImportAsync(DateOnly today)
    {
        // The clock has been set back.
        if (_lastImported > today.AddDays(1))
            _lastImported = default;
        for (var date = today.AddDays(-1); date <= today.AddDays(1); date = date.AddDays(1))
        {
            if (date <= _lastImported)
                continue;
            await LoadAsync(
                () => configured.On(date), new Edition { Configured = true, FromDate = date.Text(), SingleDay = true });
            _lastImported = date;
        }
    }

    private async Task LoadAsync(Func<(LoadedTimetable, StoredTimetable)?> read, Edition edition)
    {
        try
        {
            if (read() is var (loaded, stored))
                await tracker.LoadAsync(loaded, stored, edition);
        }
        catch (Exception refused) when (refused is RefusedException or InputException)
        {
            NotLoaded(log, refused.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void Doubtful(ILogger log, string warning);

    [LoggerMessage(
        LogLevel.Error, "The changed railway file was not loaded, and the stored timetable stays in force: {Cause}")]
    private static partial void NotLoaded(ILogger log, string cause);
}
