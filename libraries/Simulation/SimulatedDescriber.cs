using System.Text.Json;
using RailOps.Contracts;
using RailOps.Feeds.Stomp;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Simulation;

/// <summary>
/// Tells of the trains' movements as berth steps over STOMP, so that they reach the tracker only through a gateway.
/// </summary>
public sealed class SimulatedDescriber(StompLogin login, RailOpsClient connection) : IDescriber, IDisposable
{
    public const string Topic = "/topic/TD_ALL_SIG_AREA";

    private const int StepsPerFrame = 32;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private StompConnection? _broker;

    /// <summary>An event as a describer's message.</summary>
    public static object Step(OperatingDay day, Day world, int id)
    {
        var row = Events.RowOf(id);
        var leg = Events.KindOf(id) == EventKind.Arrival ? row.Previous : row;
        string platform = Berths.AtPlatform(day.Railway, day.Rows[row].Station, world.Platform[row]);
        string track = Berths.OnTrack(day.Rows[leg].Station, day.Rows[leg.Next].Station, world.Track[leg]);
        var train = world.TrainOf(day.Railway.Timetable.Original(day.Railway.Timetable.FirstRow(day.Rows[row].Train)));
        var step = new Dictionary<string, string>
        {
            ["time"] = $"{1000 * day.Instant(world.TimeOf(id)).Seconds}",
            ["area_id"] = Berths.Area,
            ["msg_type"] = "CA",
            ["from"] = leg == row ? platform : track,
            ["to"] = leg == row ? track : platform,
            ["descr"] = train.Name ?? train.Id,
        };
        return new Dictionary<string, object> { ["CA_MSG"] = step };
    }

    /// <summary>Returns once a gateway has handed all of them over, so that the next step knows of them.</summary>
    /// <exception cref="SimulationException">The broker or the gateway does not do its part.</exception>
    public async Task<List<int>> TellAsync(OperatingDay day, World world, List<int> happened, CancellationToken stop)
    {
        if (happened.Count == 0)
            return [];

        // A tracker takes no report from ahead of its clock, and the last second is kept back because it would start
        // the step.
        await connection.SendAsync(
            new ReportBatch { Author = ClockDriver.Author, Clock = day.Instant(world.Now - 1) }, stop);
        long before = Handled(
            await UntilAsync(feeds =>
                feeds.Exists(feed => feed.Link == FeedStatus.Types.Link.Connected), "no feed is connected", stop));
        var frames = happened
            .Select(id => Step(day, world.Day, id))
            .Chunk(StepsPerFrame)
            .Select(steps => new StompFrame(
                "SEND",
                [("destination", Topic), ("persistent", "true")],
                JsonSerializer.SerializeToUtf8Bytes(steps)));
        try
        {
            await (_broker ??= await StompConnection.OpenAsync(login, stop)).SendAsync(frames, stop);
        }
        catch (Exception error) when (error is IOException or LoginRefusedException)
        {
            throw new SimulationException($"the describer's broker: {error.Message}");
        }

        await UntilAsync(
            feeds => Handled(feeds) >= before + happened.Count, $"no feed takes the steps from {Topic}", stop);
        return [];
    }

    public void Dispose() => _broker?.Dispose();

    private static long Handled(List<FeedStatus> feeds) =>
        feeds.Sum(feed => feed.Matched + feed.Unmatched + feed.Rejected + feed.Ignored);

    private async Task<List<FeedStatus>> UntilAsync(
        Predicate<List<FeedStatus>> holds, string otherwise, CancellationToken stop)
    {
        for (long began = TimeProvider.System.GetTimestamp(); ; await Task.Delay(5, stop))
        {
            var feeds = (
                await connection.PersistAsync(
                    async () => await connection.Tracking.GetStateAsync(new(), cancellationToken: stop), stop)
            ).Feeds.ToList();
            if (holds(feeds))
                return feeds;
            if (TimeProvider.System.GetElapsedTime(began) > Patience
                || feeds is [{ Link: FeedStatus.Types.Link.Stopped }])
            {
                throw new SimulationException(
                    $"{otherwise}{string.Concat(feeds.Select(feed => $"; {feed.Name}: {feed.Fault}"))}");
            }
        }
    }
}
