using Google.Protobuf;
using RailOps.Feeds.GtfsRealtime;
using StopRelationship = RailOps.Feeds.GtfsRealtime.StopTimeUpdate.Types.Relationship;
using TripRelationship = RailOps.Feeds.GtfsRealtime.TripDescriptor.Types.Relationship;

namespace RailOps.Tests.Feeds;

/// <summary>Builds GTFS-Realtime, and holds it to the rules of the public validator.</summary>
internal static class Realtime
{
    public static byte[] Feed(long now, params IMessage[] entities) =>
        RealtimeWriter
            .Feed(
                entities.Select(
                    (one, index) =>
                        new FeedEntity
                        {
                            Id = $"{index}",
                            TripUpdate = one as TripUpdate,
                            Vehicle = one as VehiclePosition,
                            Alert = one as Alert,
                            TripModifications = one as TripModifications,
                            Shape = one as Shape,
                        }),
                now)
            .ToByteArray();

    public static TripUpdate Trip(string id, params StopTimeUpdate[] stops) =>
        new()
        {
            Trip = new() { TripId = id },
            StopTimeUpdate = { stops },
        };

    public static TripUpdate Trip(TripRelationship relationship, string id, params StopTimeUpdate[] stops) =>
        new() { Trip = new() { TripId = id, ScheduleRelationship = relationship }, StopTimeUpdate = { stops } };

    public static StopTimeUpdate Late(string stop, int seconds) =>
        new()
        {
            StopId = stop,
            Arrival = new() { Delay = seconds },
            Departure = new() { Delay = seconds },
        };

    public static StopTimeUpdate Due(string stop, long time) =>
        new()
        {
            StopId = stop,
            Arrival = new() { Time = time },
            Departure = new() { Time = time },
        };

    public static StopTimeUpdate Skipped(string stop) =>
        new() { StopId = stop, ScheduleRelationship = StopRelationship.Skipped };

    /// <summary>The updates that a consumer who knows no trip modifications can match to a trip.</summary>
    public static List<TripUpdate> PlainUpdates(FeedMessage feed) =>
        [.. feed.Entity.Select(entity => entity.TripUpdate).Where(update => update?.Trip.HasTripId == true)];

    public static void AssertValid(FeedMessage feed, Railway railway)
    {
        var platforms = railway.Trains.SelectMany(train => train.Calls)
            .Where(call => call.Sequence is not null)
            .Select(call => call.Stop ?? call.Station)
            .Concat(railway.Stations.SelectMany(station => station.Platforms).Select(platform => platform.Stop))
            .ToHashSet();
        Assert.True(
            feed.Header is
            {
                GtfsRealtimeVersion: "2.0",
                HasIncrementality: true,
                Timestamp: > 1_000_000_000 and < 5_000_000_000,
            });
        Assert.Distinct(feed.Entity.Select(entity => entity.Id));
        foreach (var update in PlainUpdates(feed))
        {
            var trip = update.Trip;
            var stops = update.StopTimeUpdate;
            var train = railway.Trains.SelectMany(known => known.Listings())
                .FirstOrDefault(known => (known.Trip ?? known.Id) == trip.TripId && !known.IsExtra);
            Assert.True(update.Timestamp <= feed.Header.Timestamp);
            Assert.Equal(trip.ScheduleRelationship == TripRelationship.New, train is null);
            Assert.Equal(trip.ScheduleRelationship == TripRelationship.Canceled, stops.Count == 0);
            Assert.All(
                stops.Zip(stops.Skip(1)), pair => Assert.True(pair.First.StopSequence < pair.Second.StopSequence));
            if (train is not null && stops.Count > 0)
            {
                Assert.Equal(
                    train.Calls.Select(call => call.Sequence).OfType<int>(),
                    stops.Select(stop => (int)stop.StopSequence));
            }

            long latest = 0;
            foreach (var stop in stops)
            {
                Assert.NotEqual(stop.HasStopId, stop.StopTimeProperties?.HasAssignedStopId == true);
                Assert.Contains(stop.HasStopId ? stop.StopId : stop.StopTimeProperties!.AssignedStopId, platforms);
                var call = train?.Calls.Single(known => known.Sequence == stop.StopSequence);
                Assert.True(call is null || !stop.HasStopId || stop.StopId == (call.Stop ?? call.Station));
                bool timed = stop.ScheduleRelationship == StopRelationship.Scheduled;
                Assert.Equal((timed, timed), (stop.Arrival?.HasTime == true, stop.Departure?.HasTime == true));
                if (timed)
                    Assert.InRange(stop.Arrival!.Time, latest + 1, latest = stop.Departure!.Time);
            }
        }
    }
}
