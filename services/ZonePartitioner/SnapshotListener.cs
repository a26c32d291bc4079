using MassTransit;
using RailOps.Contracts;

namespace RailOps.ZonePartitioner;

internal sealed class SnapshotListener(Coordinator coordinator) : IConsumer<SnapshotTaken>
{
    public Task Consume(ConsumeContext<SnapshotTaken> context)
    {
        coordinator.Hear(context.Message);
        return Task.CompletedTask;
    }
}
