using MassTransit;
using RailOps.Contracts;
using RailOps.ControlRoom.Views;

namespace RailOps.ControlRoom.Live;

internal sealed class RoomListener(Broadcaster broadcaster, Statuses statuses)
    : IConsumer<PlanPublished>, IConsumer<StepFailed>
{
    public Task Consume(ConsumeContext<PlanPublished> context)
    {
        broadcaster.Wake();
        return Task.CompletedTask;
    }

    public Task Consume(ConsumeContext<StepFailed> context)
    {
        statuses.LastFailure = context.Message;
        return Task.CompletedTask;
    }
}
