using Google.Protobuf;
using MassTransit;
using RailOps.Contracts;

namespace RailOps.StateTracker;

/// <summary>The control room's way in. A batch that comes twice changes nothing the second time.</summary>
internal sealed class DeskConsumer(Tracker tracker) : IConsumer<TrackerAsked>
{
    public async Task Consume(ConsumeContext<TrackerAsked> context)
    {
        (Receipt? receipt, string? refused) = (null, null);
        try
        {
            if (context.Message.Batch is { } batch)
                receipt = (await tracker.ReportAsync([ReportBatch.Parser.ParseFrom(batch)], fromFeed: false))[0];
        }
        catch (RefusedException error)
        {
            refused = error.Message;
        }

        await context.RespondAsync(new TrackerAnswered((await tracker.DescribeAsync([])).ToByteArray(), receipt?.ToByteArray(), refused));
    }
}
