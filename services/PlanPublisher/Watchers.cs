using System.Collections.Concurrent;
using System.Threading.Channels;
using MassTransit;
using RailOps.Contracts;

namespace RailOps.PlanPublisher;

/// <summary>
/// Wakes the streams that watch plans. They read the plans from the store, so a slow one holds nobody up.
/// </summary>
internal sealed class Watchers
{
    private readonly ConcurrentDictionary<Channel<StepFailure?>, bool> _waiting = [];

    public Channel<StepFailure?> Join()
    {
        var news = Channel.CreateBounded<StepFailure?>(
            new BoundedChannelOptions(16) { FullMode = BoundedChannelFullMode.DropOldest });
        _waiting[news] = true;
        return news;
    }

    public void Leave(Channel<StepFailure?> news) => _waiting.TryRemove(news, out _);

    /// <param name="failure">Null for a new plan.</param>
    public Task WakeAsync(StepFailure? failure) =>
        Task.WhenAll(_waiting.Keys.Select(news => news.Writer.WriteAsync(failure).AsTask()));
}

internal sealed class NewsListener(Watchers watchers) : IConsumer<PlanPublished>, IConsumer<StepFailed>
{
    public Task Consume(ConsumeContext<PlanPublished> context) => watchers.WakeAsync(null);

    public Task Consume(ConsumeContext<StepFailed> context) =>
        watchers.WakeAsync(new StepFailure { Step = context.Message.Step, Message = context.Message.Reason });
}
