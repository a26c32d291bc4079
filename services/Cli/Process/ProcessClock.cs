using System.Diagnostics;

namespace RailOps.Cli;

/// <summary>Time since the process began, the runtime's own start included.</summary>
internal sealed class ProcessClock
{
    // A script that ends in exec hands down its own start time, so a longer start is not believed.
    private static readonly TimeSpan LongestStart = TimeSpan.FromSeconds(0.5);

    private readonly TimeSpan _before;
    private readonly long _created;

    public ProcessClock()
    {
        using var process = Process.GetCurrentProcess();
        var started = process.StartTime.ToUniversalTime();
        _before = TimeSpan.FromTicks(Math.Clamp((DateTime.UtcNow - started).Ticks, 0, LongestStart.Ticks));
        _created = Stopwatch.GetTimestamp();
    }

    public TimeSpan Elapsed => _before + Stopwatch.GetElapsedTime(_created);
}
