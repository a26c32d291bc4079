using System.ComponentModel;

namespace RailOps.Scheduling;

[EditorBrowsable(EditorBrowsableState.Never)]
public static class Threads
{
    /// <summary>
    /// The first on this thread and the rest on their own, as the pool's may be busy and the timers need one.
    /// </summary>
    public static void SideBySide(int count, Action<int> job)
    {
        Task[] helpers = [.. Enumerable.Range(0, count).Skip(1).Select(index =>
            Task.Factory.StartNew(
                () => job(index), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        try
        {
            if (count > 0)
                job(0);
        }
        finally
        {
            Task.WhenAll(helpers).GetAwaiter().GetResult();
        }
    }

    public static TResult[] SideBySide<T, TResult>(T[] items, Func<T, TResult> job)
    {
        var results = new TResult[items.Length];
        SideBySide(items.Length, index => results[index] = job(items[index]));
        return results;
    }
}
