using MassTransit;
using RailOps.Contracts;
using RailOps.Hosting;

namespace RailOps.ZoneSolver;

internal abstract class JobConsumer(Worker worker, WorkerSettings settings, HostSettings host, TimeProvider time)
    : IConsumer<ZoneJob>
{
    /// <summary>Keeps a job that no worker takes from going round the queue at full speed until it expires.</summary>
    private static readonly TimeSpan BeforePassingOn = TimeSpan.FromMilliseconds(10);

    public async Task Consume(ConsumeContext<ZoneJob> context)
    {
        var job = context.Message;
        if (settings.Takes(job.Zone))
        {
            var solved = await worker.SolveAsync(job, context.SentTime, context.CancellationToken);

            // A bus that has stopped would log the answer as a fault.
            if (solved is not null && !context.CancellationToken.IsCancellationRequested)
                await context.RespondAsync(solved);
        }
        else if (time.GetUtcNow() + BeforePassingOn < job.Deadline)
        {
            await Task.Delay(BeforePassingOn, time, context.CancellationToken);
            await context.Forward(host.AddressOf(Queues.Of(job.Level)));
        }
    }
}

// The bus gives each consumer one queue.
internal sealed class MacroJobs(Worker worker, WorkerSettings settings, HostSettings host, TimeProvider time)
    : JobConsumer(worker, settings, host, time);

internal sealed class MesoJobs(Worker worker, WorkerSettings settings, HostSettings host, TimeProvider time)
    : JobConsumer(worker, settings, host, time);
