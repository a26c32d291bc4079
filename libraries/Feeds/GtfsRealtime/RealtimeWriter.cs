using RailOps.Operations;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>A plan as GTFS-Realtime. Times are in POSIX seconds.</summary>
public static class RealtimeWriter
{
    public static FeedMessage Feed(IEnumerable<FeedEntity> entities, long now) =>
        new()
        {
            Header = new()
            {
                GtfsRealtimeVersion = "2.0",
                Incrementality = FeedHeader.Types.Incrementality.FullDataset,
                Timestamp = (ulong)now,
            },
            Entity = { entities },
        };

    /// <param name="planned">When the plan was made.</param>
    public static IEnumerable<FeedEntity> TripUpdates(
        OperatingDay day, IEnumerable<AnnouncedTrain> news, long planned, long now) =>
            news.SelectMany(train => new TripUpdateWriter(day, train, planned).Entities(now));
}
