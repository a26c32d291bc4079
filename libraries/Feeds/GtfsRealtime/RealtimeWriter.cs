using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using Effect = RailOps.Feeds.GtfsRealtime.Alert.Types.Effect;

namespace RailOps.Feeds.GtfsRealtime;

/// <param name="ExpectedEnd">
/// In POSIX seconds, since it may be further ahead than a time of the service day can say.
/// </param>
public sealed record AlertSubject(string Id, Disruption Disruption, long? ExpectedEnd = null);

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

    /// <summary>A closed platform is no news to passengers beyond the changes of platform that it causes.</summary>
    /// <param name="endIsKnown">
    /// Otherwise an alert lasts until it leaves the feed, as passing an expected end clears nothing.
    /// </param>
    public static IEnumerable<FeedEntity> Alerts(OperatingDay day, IEnumerable<AlertSubject> open, bool endIsKnown) =>
        from one in open
        where one.Disruption is not PlatformClosure
        select new FeedEntity
        {
            Id = $"disruption/{one.Id}",
            Alert = AlertOf(day, new DisruptedPlace(one.Disruption, day.Railway), one.ExpectedEnd, endIsKnown),
        };

    private static Alert AlertOf(OperatingDay day, DisruptedPlace place, long? expectedEnd, bool endIsKnown)
    {
        var period = new TimeRange { Start = (ulong)day.Instant(place.Start).Seconds };
        if (endIsKnown)
            period.End = (ulong)day.Instant(place.End).Seconds;
        var routes = place.Passages.Select(passage => day.Railway.Trains[day.Rows[passage.From].Train].Route)
            .OfType<string>().Distinct();
        var until = DateTimeOffset.FromUnixTimeSeconds(Math.Max(expectedEnd ?? 0, day.Instant(place.End).Seconds));

        // NO_SERVICE tells a journey planner that the stops are shut, and trains still serve the two ends of a
        // blockade.
        bool shut = place.Disruption is StationClosure;
        return new Alert
        {
            ActivePeriod = { period },
            InformedEntity =
            {
                place.Stations.Select(station => new EntitySelector { StopId = day.Railway.Stations[station].Id }),
                shut ? [] : routes.Select(route => new EntitySelector { RouteId = route }),
            },
            Effect = shut ? Effect.NoService : place.Closed ? Effect.ReducedService : Effect.SignificantDelays,
            HeaderText = Text(place.Name),
            DescriptionText = Text(
                $"{(place.Closed ? "Trains may be cancelled, turned back or delayed" : "Trains may be delayed")}."
                    + " This is expected to"
                    + $" last until {WallClock.Dated(until, day.Timetable.Zone)}."
            ),
        };
    }

    private static TranslatedString Text(string text) =>
        new()
        {
            Translation =
            {
                new TranslatedString.Types.Translation { Text = text, Language = "en" },
            },
        };
}
