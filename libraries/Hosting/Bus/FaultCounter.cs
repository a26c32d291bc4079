using MassTransit;

namespace RailOps.Hosting;

/// <summary>
/// Counts the messages that the bus drops: those that cannot be read, that nobody takes, or that their consumer failed
/// on.
/// </summary>
internal sealed class FaultCounter : IReceiveObserver
{
    private readonly Tally _rejected = Tally.OfRejected();

    public Task PreReceive(ReceiveContext context) => Task.CompletedTask;

    public Task PostConsume<T>(ConsumeContext<T> context, TimeSpan duration, string consumerType)
        where T : class => Task.CompletedTask;

    public Task ConsumeFault<T>(ConsumeContext<T> context, TimeSpan duration, string consumerType, Exception exception)
        where T : class => Task.CompletedTask;

    public Task ReceiveFault(ReceiveContext context, Exception exception) => Task.CompletedTask;

    public Task PostReceive(ReceiveContext context)
    {
        _rejected.Add("bus", context.IsFaulted || !context.IsDelivered ? 1 : 0);
        return Task.CompletedTask;
    }
}
