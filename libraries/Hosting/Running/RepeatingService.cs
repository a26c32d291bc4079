using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace RailOps.Hosting;

/// <summary>
/// Background work that goes on for the life of the process. A round that fails is logged and tried again.
/// </summary>
public abstract partial class RepeatingService(ILogger log) : BackgroundService
{
    private const int FailuresPerLine = 60;

    private static readonly TimeSpan AfterFailure = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim _woken = new(0);

    /// <summary>Why the last round failed; null if it did not.</summary>
    public string? Failure { get; private set; }

    /// <summary>Starts the next round at once, or as soon as this one has ended.</summary>
    public void Wake()
    {
        if (_woken.CurrentCount == 0)
            _woken.Release();
    }

    /// <summary>Returns how long to wait for the next.</summary>
    protected abstract Task<TimeSpan> RoundAsync(CancellationToken stopping);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (long failures = 0; !stoppingToken.IsCancellationRequested;)
        {
            var pause = AfterFailure;
            try
            {
                pause = await RoundAsync(stoppingToken);
                failures = 0;
                Failure = null;
            }
            catch (Exception error)
            {
                Failure = error.Message;
                if (!stoppingToken.IsCancellationRequested && failures++ % FailuresPerLine == 0)
                    Failed(log, Stores.IsOutage(error) ? null : error, error.Message);
            }

            Task woken = _woken.WaitAsync(pause < TimeSpan.Zero ? TimeSpan.Zero : pause, stoppingToken);
            await woken.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    [LoggerMessage(LogLevel.Error, "A round failed, and will be tried again: {Cause}")]
    private static partial void Failed(ILogger log, Exception? error, string cause);
}
