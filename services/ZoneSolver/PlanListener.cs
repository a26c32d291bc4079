using MassTransit;
using RailOps.Contracts;

namespace RailOps.ZoneSolver;

internal sealed class PlanListener(Worker worker) : IConsumer<PlanPublished>
{
    public Task Consume(ConsumeContext<PlanPublished> context)
    {
        worker.GiveUp(context.Message.Step);
        return Task.CompletedTask;
    }
}
