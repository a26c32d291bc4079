namespace RailOps.Scheduling;

internal static class Threads
{
    /// <summary>On threads of their own, as the pool's may be busy and the timers need one.</summary>
    public static TResult[] SideBySide<T, TResult>(T[] items, Func<T, TResult> job) =>
        Task.WhenAll(items.Select(item =>
            Task.Factory.StartNew(() => job(item), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)))
            .GetAwaiter().GetResult();
}
