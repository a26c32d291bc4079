namespace RailOps.FeedGateway.Sources;

/// <summary>A message on its way to the tracker.</summary>
/// <param name="Body">Null if it only moves the clock.</param>
internal sealed record Delivery(ReadOnlyMemory<byte>? Body)
{
    /// <summary>The railway's time, where a replay sets it.</summary>
    public DateTimeOffset? Clock { get; init; }

    public DateTimeOffset Received { get; init; } = TimeProvider.System.GetUtcNow();

    /// <summary>Why the source could not even hand it over.</summary>
    public string? Fault { get; init; }

    /// <summary>Nothing follows it, so a step is to start at once.</summary>
    public bool IsLast { get; init; }

    /// <summary>Called once its reports are in the journal, and what was wrong with it has been set aside.</summary>
    public Func<Task>? WhenSafe { get; init; }
}

/// <summary>Where a source hands over its messages.</summary>
internal interface IIntake
{
    /// <summary>The railway's time zone.</summary>
    Task<TimeZoneInfo> ZoneAsync(CancellationToken stop);

    /// <summary>
    /// Changes with the service day and the timetable, after which what was unmatched may match. Null before the first.
    /// </summary>
    string? Timetable { get; }

    void Connected();

    /// <summary>Waits while too many are already waiting.</summary>
    ValueTask DeliverAsync(Delivery delivery, CancellationToken stop);
}

internal interface ISource
{
    /// <summary>Returns only if there will never be more. After an exception it is called again.</summary>
    Task RunAsync(IIntake intake, CancellationToken stop);
}

internal static class Intakes
{
    public static async Task DeliverAndWaitAsync(this IIntake intake, Delivery delivery, CancellationToken stop)
    {
        var safe = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await intake.DeliverAsync(delivery with { WhenSafe = () => Task.FromResult(safe.TrySetResult()) }, stop);
        await safe.Task.WaitAsync(stop);
    }
}
