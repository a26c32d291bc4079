using Google.Protobuf;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Tests.Importing;
using static RailOps.Tests.Feeds.Realtime;
using Service = RailOps.Feeds.GtfsRealtime.StopTimeProperties.Types.Service;
using StopRelationship = RailOps.Feeds.GtfsRealtime.StopTimeUpdate.Types.Relationship;
using TripRelationship = RailOps.Feeds.GtfsRealtime.TripDescriptor.Types.Relationship;

namespace RailOps.Tests.Feeds;

/// <summary>What GTFS-Realtime can say of a trip or a stop beyond that it is late.</summary>
public sealed class TripRelationshipTests : IDisposable
{
    private readonly TinyGtfs _feed = new();

    private Listener Listener => field ??= new(new RealtimeAdapter(), _feed.Import());

    [Theory]
    [InlineData("fast")]
    [InlineData("relief")]
    public void A_copy_that_is_both_added_and_duplicated_runs_once_and_leaves_its_original_alone(string addedAs)
    {
        var added = Starting(
            "11:30:00", Trip(TripRelationship.Added, addedAs, Due("A", At("11:30")), Due("D", At("11:51"))));

        Assert.Equal(["added relief: A 11:30/11:30, D 11:51/11:51"], Hear(added, Copy("fast", "11:30:00")));
    }

    [Fact]
    public void A_copy_takes_its_delays_by_the_originals_stop_numbers()
    {
        var copy = Copy("out", "11:00:00", new StopTimeUpdate { StopSequence = 30, Arrival = new() { Delay = 120 } });
        Hear(copy);
        Listener.Admit();

        Assert.Equal(["relief: B @1, C 11:22/11:22, D 11:32/"], Hear(copy));
    }

    [Fact]
    public void A_timetabled_trip_that_is_added_at_another_time_is_a_copy_and_is_cancelled_as_one()
    {
        Assert.Equal(
            ["added fast/11:30: A 11:30/11:30, D 11:51/11:51"],
            Hear(Starting("11:30:00", Trip(TripRelationship.Added, "fast"))));
        Listener.Admit();

        Assert.Equal(["fast/11:30: A /x, D x/"], Hear(Starting("11:30:00", Trip(TripRelationship.Canceled, "fast"))));
        Assert.Equal(
            ["fast: D 09:22/"], Hear(Starting("09:00:00", Trip(TripRelationship.Added, "fast", Late("D", 60))))[..1]);
    }

    [Fact]
    public void A_new_trip_without_forecasts_is_added_at_its_scheduled_times() => Assert.Equal(
        ["added x: A 11:30/11:30, D 12:00/12:00"],
        Hear(Trip(TripRelationship.New, "x", Aimed("A", "11:30"), Aimed("D", "12:00"))));

    [Fact]
    public void A_replacement_has_its_own_times_and_serves_only_the_stops_that_it_lists()
    {
        Assert.Equal(
            ["out: A /08:31, B x/x, C 08:51/08:51, D x/"],
            Hear(Trip(
                TripRelationship.Replacement, "out", Aimed("A", "8:30", delay: 60), Aimed("C", "8:50", delay: 60))));
        Assert.Equal(
            ["out: A /08:40, B x/x, C x/x, D 09:10/"],
            Hear(Trip(TripRelationship.Replacement, "out", Aimed("A", "8:40"), Aimed("D", "9:10"))));
    }

    [Fact]
    public void A_new_trip_keeps_its_past_stops_when_extended_and_is_called_off_if_it_leaves_the_feed_unstarted()
    {
        Hear(
            Trip(TripRelationship.New, "x", Due("A", At("7:56")), Due("B1", At("8:06"))),
            Trip(TripRelationship.New, "y", Due("C", At("11:00")), Due("D", At("11:10"))));
        Listener.Admit();
        Hear(Trip(TripRelationship.New, "y", Due("C", At("11:00")), Due("D", At("11:10"))));

        Assert.Equal(
            ["added x: A 07:56/07:56, B 08:06/08:06 @1, C 08:18/08:18", "y: C /x, D x/"],
            Listener.Hear(
                Feed(At("8:00"), Trip(TripRelationship.New, "x", Due("B1", At("8:08")), Due("C", At("8:18"))))));
    }

    [Fact]
    public void A_bus_is_never_a_train()
    {
        _feed.Add("routes", "BUS,N,Bus,3\n")
            .Add("stops", "Bbus,Bjørk,60,10.1,0,B,\nEbus,Elm,60,10.4,0,E,\nE1,Elm,60,10.4,0,E,\n")
            .Run("far", "D 12:00", "E1 12:10");
        var onRoute = New("1");
        var dutch = New("2");
        onRoute.Trip.RouteId = "BUS";
        dutch.Trip.Ovapi = new OvapiTrip { CommercialModeId = "BUS" }.ToByteString();
        var replaced = Trip(TripRelationship.Replacement, "fast", Due("A", At("9:00")), Due("D", At("9:40")));
        replaced.Trip.RouteId = "BUS";
        var outside = Trip(TripRelationship.New, "3", Due("Bbus", At("11:00")), Due("Ebus", At("11:30")));

        Assert.Equal(["fast: A /x, D x/"], Hear(onRoute, dutch, outside, replaced));
        Assert.Equal((2, 0, 1), (Listener.Status.Ignored, Listener.Status.Unmatched, Listener.Status.NotUnderstood));

        TripUpdate New(string id) => Trip(TripRelationship.New, id, Due("A", At("11:00")), Due("C", At("11:30")));
    }

    [Fact]
    public void A_run_of_a_repeating_trip_is_never_guessed_and_one_outside_its_hours_is_added()
    {
        _feed.Run("tube", "C 7:45", "D 7:55")
            .Add("frequencies", "trip_id,start_time,end_time,headway_secs\ntube,10:00:00,11:00:00,900\n");

        Assert.Empty(Hear(Trip(TripRelationship.Canceled, "tube")));
        Assert.Empty(Hear(Starting("13:00:00", Trip(TripRelationship.Canceled, "tube"))));
        Assert.Equal(
            ["tube/10:15: D 10:30/"],
            Hear(Starting("10:19:00", Trip(TripRelationship.Unscheduled, "tube", Due("D", At("10:30"))))));
        Assert.Equal(
            "added tube/13:00: C 13:00/13:00, D 13:10/13:10",
            Hear(Starting("13:00:00", Trip(TripRelationship.Unscheduled, "tube")))[0]);
    }

    [Fact]
    public void A_stop_without_pickup_and_drop_off_is_skipped_and_a_delay_before_the_start_carries()
    {
        var closed = new StopTimeUpdate(Late("C", 300))
        {
            StopTimeProperties = new() { PickupType = Service.None, DropOffType = Service.None },
        };
        var origin = new StopTimeUpdate { StopId = "A", Arrival = new() { Delay = 300 } };

        Assert.Equal(["out: A /08:05, B 08:15/08:16, C x/x, D 08:35/"], Hear(Trip("out", origin, closed)));
    }

    [Fact]
    public void The_tracks_of_the_Dutch_and_the_New_York_extensions_are_platforms()
    {
        var tracks = new OvapiStop { ScheduledTrack = "1", ActualTrack = "2" };
        var dutch = new StopTimeUpdate { StopSequence = 20, Ovapi = tracks.ToByteString() };
        var american = new StopTimeUpdate
        {
            StopId = "B2",
            MtaRailroad = new MtaRailroadStop { Track = "1" }.ToByteString(),
        };
        american.Ovapi = ByteString.CopyFrom(0xFF, 0xFF);

        Assert.Equal(["out: B @2", "back: B @1"], Hear(Trip("out", dutch), Trip("back", american)));
    }

    [Fact]
    public void Extensions_that_are_not_read_are_counted_once_and_the_rest_is_used()
    {
        // Field 1001 with one byte, and field 9, which the specification may yet use.
        byte[] extension = [0xCA, 0x3E, 1, 0];
        byte[] standard = [0x48, 1];
        TripUpdate[] trips = [Trip("out", Late("D", 60)), Trip("back", Late("A", 60))];
        Array.ForEach(trips, trip => trip.Trip.MergeFrom(extension));
        trips[0].StopTimeUpdate[0].MergeFrom(standard);

        Assert.Equal(2, Hear(trips).Length);
        Assert.Equal(1, Listener.Status.NotUnderstood);
        Assert.Equal(
            "its trains have extensions that are not read: 1001 of TripDescriptor", Listener.Status.LastNotUnderstood);
    }

    [Fact]
    public void A_differential_feed_keeps_a_trip_until_its_entity_is_deleted()
    {
        Hear(Trip("out", Late("A", 300)));
        var change = FeedMessage.Parser.ParseFrom(Feed(At("7:56")));
        change.Header.Incrementality = FeedHeader.Types.Incrementality.Differential;

        Assert.Empty(Listener.Hear(change.ToByteArray()));
        change.Entity.Add(new FeedEntity { Id = "0", IsDeleted = true });
        Assert.Equal(["out:"], Listener.Hear(change.ToByteArray()));
    }

    [Fact]
    public void Two_updates_for_one_train_do_not_undo_each_other()
    {
        _feed.Run("twin", "A 9:00", "D 9:21").With("trips", "twin,,", "twin,1X01,");

        Assert.Equal(["fast: D 09:26/"], Hear(Trip("twin", Late("D", 300)), Trip("fast")));
        Assert.Empty(Hear(Trip("fast"), Trip("twin", Late("D", 300))));
        Assert.Empty(Hear(Trip("fast", Late("D", 300)), Trip("twin", Late("D", 300))));
        Assert.Equal((6, 0, 0), Listener.Counts);
    }

    [Fact]
    public void What_is_not_understood_is_counted_with_its_reason_and_alters_no_train()
    {
        var modified = new TripUpdate { Trip = new() { ModifiedTrip = new() { AffectedTripId = "out" } } };
        modified.StopTimeUpdate.Add(new StopTimeUpdate { StopSequence = 20, Arrival = new() { Delay = 600 } });
        var selected = new TripModifications.Types.SelectedTrips { TripIds = { "out" } };
        var elsewhere = new StopTimeUpdate { StopSequence = 20, StopTimeProperties = new() { AssignedStopId = "C" } };
        (IMessage Entity, string Reason)[] cases =
        [
            (Trip((TripRelationship)9, "out", Late("A", 600)), "has the schedule_relationship 9"),
            (Trip("out", new StopTimeUpdate(Late("A", 600)) { ScheduleRelationship = (StopRelationship)7 }),
                "schedule_relationship 7"),
            (Trip(TripRelationship.Added, "out", Due("A", At("11:00")), Due("D", At("11:30"))), "without a start_time"),
            (Starting("11:00:00", Trip("out")), "has the start_time 11:00, which is not its timetable's"),
            (modified, "is a modified trip"),
            (new TripModifications { SelectedTrips = { selected }, Modifications = { new Modification() } },
                "modifications that do not fit"),
            (new Alert
            {
                Effect = Alert.Types.Effect.NoService,
                InformedEntity = { new EntitySelector { StopId = "C" } },
            }, "no service"),
            (Trip("out", elsewhere), "is assigned to 'C', which is no stop of Bjørk"),
            (Trip("out", new StopTimeUpdate { StopId = "A" }, Due("Z", At("8:40"))),
                "is to call at 'Z', which is not on its way"),
            (Trip("out", Due("D", At("8:00"))), "over 15 min before its timetable"),
        ];
        foreach (var (index, (entity, reason)) in cases.Index())
        {
            Assert.All(Hear(entity), line => Assert.Equal("out:", line));
            Assert.Equal(index + 1, Listener.Status.NotUnderstood);
            Assert.Contains(reason, Listener.Status.LastNotUnderstood);
        }
    }

    public void Dispose() => _feed.Dispose();

    private static TripUpdate Starting(string time, TripUpdate update) =>
        new(update) { Trip = new(update.Trip) { StartTime = time } };

    private static TripUpdate Copy(string original, string start, params StopTimeUpdate[] stops) =>
        new(Trip(TripRelationship.Duplicated, original, stops))
        {
            TripProperties = new() { TripId = "relief", StartDate = "20300603", StartTime = start },
        };

    private StopTimeUpdate Aimed(string stop, string time, int? delay = null)
    {
        var both = new StopTimeEvent { ScheduledTime = At(time) };
        if (delay is { } late)
            both.Delay = late;
        var relationship = delay is null ? StopRelationship.NoData : StopRelationship.Scheduled;
        return new() { StopId = stop, Arrival = both, Departure = both, ScheduleRelationship = relationship };
    }

    private long At(string time) => Listener.At(time);

    private string[] Hear(params IMessage[] entities) => Listener.Hear(Feed(At("7:55"), entities));
}
