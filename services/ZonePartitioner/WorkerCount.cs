using System.Collections.Concurrent;
using MassTransit;
using RailOps.Contracts;
using RailOps.Planning;

namespace RailOps.ZonePartitioner;

/// <summary>How many jobs can run at once, by the workers that have been heard from lately.</summary>
internal sealed class WorkerCount(ControlSettings settings, TimeProvider time)
{
    private static readonly TimeSpan Memory = 3 * WorkerReady.Interval;

    private readonly ConcurrentDictionary<string, (int Threads, long Heard)> _workers = [];

    /// <summary>
    /// How many jobs are to search one place side by side. One thread is left free, since a worker often shares its
    /// machine with the other services. Under a work limit the plan must not depend on who is there.
    /// </summary>
    public int SideBySide => settings.Searches ?? (settings.WorkLimit is null ? Math.Max(1, Threads() - 1) : 1);

    public void Hear(WorkerReady ready) => _workers[ready.Worker] = (ready.Threads, time.GetTimestamp());

    private int Threads()
    {
        foreach (var worker in _workers.Where(worker => time.GetElapsedTime(worker.Value.Heard) > Memory))
            _workers.TryRemove(worker);
        return (int)Math.Min(ControlSettings.MostSearches, _workers.Sum(worker => (long)worker.Value.Threads));
    }
}

internal sealed class WorkerListener(WorkerCount count) : IConsumer<WorkerReady>
{
    public Task Consume(ConsumeContext<WorkerReady> context)
    {
        count.Hear(context.Message);
        return Task.CompletedTask;
    }
}
