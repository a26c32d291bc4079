using MassTransit;
using RailOps.Contracts;

namespace RailOps.ZoneSolver;

internal sealed class StepListener(Worker worker) : IConsumer<SnapshotTaken>, IConsumer<PlanPublished>
{
    public Task Consume(ConsumeContext<SnapshotTaken> context)
    {
        worker.StepHasBegun(context.Message.Step);
        return Task.CompletedTask;
    }

    public Task Consume(ConsumeContext<PlanPublished> context)
    {
        worker.GiveUp(context.Message.Step);
        return Task.CompletedTask;
    }
}
