using Google.Protobuf;
using MassTransit;
using RailOps.Contracts;

namespace RailOps.StateTracker;

/// <summary>
/// The way in for the control room and for gateways. A batch that comes twice changes nothing the second time.
/// </summary>
internal sealed class BatchConsumer(Tracker tracker, FeedBoard feeds) : IConsumer<TrackerAsked>
{
    public async Task Consume(ConsumeContext<TrackerAsked> context)
    {
        Receipt? receipt = null;
        string? refused = null;
        try
        {
            if (context.Message.Batch is { } bytes && ReportBatch.Parser.ParseFrom(bytes) is var batch)
            {
                receipt = batch.Flaw() is { } flaw
                    ? new Receipt { Refusals = { new Refusal { Place = "batch", Cause = flaw } } }
                    : (await tracker.ReportAsync([batch], fromFeed: context.Message.Feed is not null))[0];
            }
        }
        catch (RefusedException error)
        {
            refused = error.Message;
        }

        if (context.Message.Feed is { } status)
            feeds.Enter(FeedStatus.Parser.ParseFrom(status));
        await context.RespondAsync(
            new TrackerAnswered((await tracker.DescribeAsync([])).ToByteArray(), receipt?.ToByteArray(), refused));
    }
}
