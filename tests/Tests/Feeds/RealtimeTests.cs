using RailOps.Feeds.GtfsRealtime;
using RailOps.Tests.Importing;
using static RailOps.Tests.Feeds.Realtime;
using Status = RailOps.Feeds.GtfsRealtime.VehiclePosition.Types.Status;
using StopRelationship = RailOps.Feeds.GtfsRealtime.StopTimeUpdate.Types.Relationship;
using TripRelationship = RailOps.Feeds.GtfsRealtime.TripDescriptor.Types.Relationship;

namespace RailOps.Tests.Feeds;

public sealed class RealtimeTests : IDisposable
{
    private readonly TinyGtfs _feed = new();

    private Listener Listener => field ??= new(new RealtimeAdapter(), _feed.Import());

    [Fact]
    public void A_delay_carries_across_a_skipped_stop_until_there_is_no_data()
    {
        var unknown = new StopTimeUpdate { StopId = "D", ScheduleRelationship = StopRelationship.NoData };

        Assert.Equal(
            ["out: A /08:05, B x/x @1, C 08:25/08:25"],
            Hear("7:55", Trip("out", Late("A", 300), Skipped("B1"), unknown)));
    }

    [Fact]
    public void A_time_beats_a_delay_and_a_delay_of_zero_is_a_forecast()
    {
        var both = Due("C", At("8:24"));
        both.Arrival.Delay = 60;

        Assert.Equal(
            ["out: B 08:10/08:11 @1, C 08:24/08:24, D 08:34/"], Hear("7:55", Trip("out", Late("B1", 0), both)));
    }

    [Fact]
    public void Only_a_time_that_was_past_and_certain_when_the_trip_was_measured_is_an_observation()
    {
        var unsure = Due("C", At("8:21"));
        var stale = Trip("back", Certain(Due("D", At("8:41"))));
        stale.Timestamp = (ulong)At("8:35");

        Assert.Equal(
            [
                "out departed A 08:02",
                "out: B 08:12/08:13, C 08:21/08:21, D 08:31/",
                "back: D /08:41, C 08:51/08:51, B 09:01/09:02, A 09:11/",
            ],
            Hear("8:45", Trip("out", Certain(Due("A", At("8:02"))), unsure), stale));

        static StopTimeUpdate Certain(StopTimeUpdate stop) =>
            new(stop) { Departure = new(stop.Departure) { Uncertainty = 0 } };
    }

    [Fact]
    public void Times_in_milliseconds_are_read_as_such() =>
        Assert.Equal(
            ["out: D 08:40/"], Listener.Hear(Feed(1000 * At("8:25"), Trip("out", Due("D", 1000 * At("8:40"))))));

    [Fact]
    public void A_sibling_platform_is_a_platform_change_and_so_is_an_assigned_stop()
    {
        var assigned = new StopTimeUpdate { StopSequence = 30, StopTimeProperties = new() { AssignedStopId = "B1" } };

        Assert.Equal(
            ["out: B @2", "back: B @1"],
            Hear("7:55", Trip("out", new StopTimeUpdate { StopId = "B2" }), Trip("back", assigned)));
    }

    [Fact]
    public void A_loop_is_resolved_by_order_or_else_warned_of()
    {
        _feed.Run("loop", "C 10:00", "D 10:10", "C 10:20", "B2 10:30");

        Assert.Equal(
            ["loop: D 10:11/10:11, C#2 10:25/10:25, B 10:35/"],
            Hear("9:55", Trip("loop", Late("D", 60), Late("C", 300))));
        Assert.Equal(
            ["loop: C /10:01, D 10:11/10:11, C#2 10:21/10:21, B 10:31/"],
            Hear("9:56", Trip("loop", Late("C", 60), Late("D", 60))));
        Hear("9:57", Trip("loop", Late("C", 120)));
        Assert.Equal(
            "train 'loop' calls twice at Cedar, and the feed does not say which call it means",
            Listener.Status.Warning);
    }

    [Fact]
    public void The_stop_is_believed_where_its_sequence_number_disagrees()
    {
        var stop = Late("C", 60);
        stop.StopSequence = 20;

        Assert.Equal(["out: C 08:21/08:21, D 08:31/"], Hear("7:55", Trip("out", stop)));
    }

    [Fact]
    public void A_trip_is_cancelled_without_stop_updates() =>
        Assert.Equal(["fast: A /x, D x/"], Hear("7:55", Trip(TripRelationship.Canceled, "fast")));

    [Fact]
    public void A_run_of_a_repeating_trip_is_told_by_its_start_time()
    {
        _feed
            .Run("shuttle", "C 7:45", "D 7:55")
            .Add("frequencies", "trip_id,start_time,end_time,headway_secs\nshuttle,10:00:00,11:00:00,900\n");
        var update = Trip("shuttle", Late("D", 60));
        update.Trip.StartTime = "10:31:00";

        Assert.Equal(["shuttle/10:30: D 10:41/"], Hear("10:00", update));
    }

    [Fact]
    public void New_and_duplicated_trips_are_added()
    {
        var copy = Trip(TripRelationship.Duplicated, "fast");
        copy.TripProperties = new() { TripId = "relief", StartDate = "20300603", StartTime = "09:30:00" };

        Assert.Equal(
            ["added extra: B 08:00/08:00 @2, D 08:15/08:15", "added relief: A 09:30/09:30, D 09:51/09:51"],
            Hear("7:55", Trip(TripRelationship.New, "extra", Due("B2", At("8:00")), Due("D", At("8:15"))), copy));
    }

    [Fact]
    public void A_repeat_says_nothing_an_older_dataset_is_dropped_and_an_absent_trip_becomes_unknown()
    {
        Assert.Single(Hear("7:50", Trip("out", Late("A", 300))));
        Assert.Empty(Hear("7:51", Trip("out", Late("A", 300))));
        Assert.Empty(Hear("7:49"));
        Assert.Equal(["out:"], Hear("7:52"));
    }

    [Fact]
    public void An_undecodable_response_is_rejected_and_changes_nothing()
    {
        byte[] good = Feed(At("7:50"), Trip("out", Late("A", 300)));
        Listener.Hear(good);

        Assert.Empty(Listener.Hear(good[..^3]));
        Assert.Equal("it is not GTFS-Realtime, or is cut short", Listener.Status.LastRejected);
        Assert.Empty(Listener.Hear("<html>Too many requests</html>"));
        Assert.Empty(Listener.Hear(Feed(At("7:51"), Trip("out", Late("A", 300)))));
        Assert.Equal((2, 0, 2), Listener.Counts);
    }

    [Fact]
    public void Among_unknown_and_malformed_trips_the_rest_are_used_and_a_mismatch_is_warned_of()
    {
        var malformed = Trip("back", Late("D", 60));
        malformed.Trip.StartDate = "Monday";

        Assert.Equal(
            ["fast: D 09:22/"], Hear("7:55", Trip("x"), Trip("y"), malformed, Trip("z"), Trip("fast", Late("D", 60))));
        Assert.Equal((1, 3, 1), Listener.Counts);
        Assert.Equal(
            "3 of its 4 trains are not in the timetable; is the feed of another one?", Listener.Status.Warning);
    }

    [Fact]
    public void A_vehicle_that_is_seen_to_stop_and_leave_is_reported_and_any_other_position_is_a_forecast()
    {
        Assert.Equal(["out: B 08:12/"], Hear("8:07", Vehicle(null, null, longitude: 10.05f)));
        Assert.Equal(["out arrived B 08:13", "out: B /08:13:30"], Hear("8:13", Vehicle("B1", Status.StoppedAt)));
        Assert.Equal(["out: B /08:14:30"], Hear("8:14", Vehicle("B1", Status.StoppedAt)));
        Assert.Equal("out departed B 08:15", Hear("8:15", Vehicle("C", Status.InTransitTo))[0]);
        Assert.Empty(Hear("8:16", Vehicle(null, null, longitude: 12)));
        Assert.Equal((4, 1, 0), Listener.Counts);

        static VehiclePosition Vehicle(string? stop, Status? status, float longitude = 0) => new()
        {
            Trip = new() { TripId = "out" },
            StopId = stop ?? "",
            CurrentStatus = status ?? Status.InTransitTo,
            Position = longitude == 0 ? null : new() { Latitude = 60, Longitude = longitude },
        };
    }

    [Theory]
    [InlineData("caltrain", "2023-11-07", "caltrain-trip-updates.pb", 19, 0)]
    [InlineData("caltrain", "2023-11-07", "caltrain-vehicle-positions.pb", 14, 0)]
    [InlineData("caltrain", "2023-11-07", "caltrain-alerts-empty.pb", 0, 0)]
    [InlineData("bart", "2019-08-07", "bart-trip-updates.pb", 72, 19)]
    public void Real_snapshots_match_their_timetables(
        string railway, string date, string file, int matched, int unmatched)
    {
        var listener = new Listener(new RealtimeAdapter(), RealFeedTests.Import($"gtfs/{railway}.zip", date));

        listener.Hear(File.ReadAllBytes(Places.Shared($"data/gtfs/{file}")));

        Assert.Equal((matched, unmatched, 0), listener.Counts);
    }

    public void Dispose() => _feed.Dispose();

    private long At(string time) => Listener.At(time);

    private string[] Hear(string now, params Google.Protobuf.IMessage[] entities) =>
        Listener.Hear(Feed(At(now), entities));
}
