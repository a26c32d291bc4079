using Google.Protobuf;
using MassTransit;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.StateTracker;

/// <summary>
/// The way in for the control room and for gateways. A batch that comes twice changes nothing the second time.
/// </summary>
internal sealed class BatchConsumer(Tracker tracker, FeedBoard feeds, ConfiguredTimetable configured, Archive archive)
    : IConsumer<TrackerAsked>
{
    public async Task Consume(ConsumeContext<TrackerAsked> context)
    {
        Receipt? receipt = null;
        string? refused = null;
        string? timetable = null;
        try
        {
            if (context.Message.TimetableOf is { } date)
                timetable = await TimetableOfAsync(ServiceDates.Parse(date));
            if (context.Message.Batch is { } bytes && ReportBatch.Parser.ParseFrom(bytes) is var batch)
            {
                receipt = batch.Flaw() is { } flaw
                    ? new Receipt { Refusals = { new Refusal { Place = "batch", Cause = flaw } } }
                    : (await tracker.ReportAsync([batch], fromFeed: context.Message.Feed is not null))[0];
            }
        }
        catch (Exception error) when (error is RefusedException or InputException)
        {
            refused = error.Message;
        }

        if (context.Message.Feed is { } status)
            feeds.Enter(FeedStatus.Parser.ParseFrom(status));
        var state = await tracker.DescribeAsync([]);
        state = context.Message.Feed is null ? state : state.WithoutDuties();
        await context.RespondAsync(
            new TrackerAnswered(state.ToByteArray(), receipt?.ToByteArray(), refused) { Timetable = timetable });
    }

    // A GTFS feed is imported only a day ahead, so a date beyond that is imported when somebody wants to plan it.
    private async Task<string?> TimetableOfAsync(DateOnly date)
    {
        if (await tracker.ReadAsync(state => state.TimetableOf(date)) is { } known)
            return known;
        if (!configured.IsDated || configured.On(date) is not var (loaded, stored))
            return null;
        await archive.SaveAsync(loaded, stored);
        return loaded.Id;
    }
}
