using System.Text.Json;
using Google.Protobuf;
using RailOps.Cli.Live;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Rescheduling;
using RailOps.Tests.Cli;
using RailOps.Tests.Importing;
using RailOps.Tests.Room;
using RailOps.Tests.Solving;
using static RailOps.Tests.Feeds.Realtime;

namespace RailOps.Tests.Feeds;

/// <summary>Trip modifications going out and coming in, on a feed with a way round Cedar by Xby and Yby.</summary>
public sealed class TripModificationTests : IDisposable
{
    private static readonly (double, double)[] RoundCedar =
        [(60, 10), (60, 10.1), (60.05, 10.15), (60.05, 10.25), (60, 10.3)];

    private readonly Workspace _work = new();
    private readonly TinyGtfs _feed = new TinyGtfs()
        .Add("stops", "X,Xby,60.05,10.15,,,\nY,Yby,60.05,10.25,,,\n")
        .Run("round", "A 13:00", "B1 13:10 13:11", "X 13:19", "Y 13:27", "D 13:35")
        .Run("home", "D 14:00", "Y 14:08", "X 14:16", "B2 14:24 14:25", "A 14:35");

    private Listener Listener => field ??= new(new RealtimeAdapter(), _feed.Import());

    private string[] Inputs => ["--railway", _feed.Folder(), "--date", "2030-06-03", "--json"];

    [Fact]
    public void A_polyline_is_encoded_as_its_format_has_it()
    {
        (double, double)[] points = [(38.5, -120.2), (40.7, -120.95)];

        Assert.Equal("_p~iF~ps|U_ulLnnqC", Polyline.Encode(points));
        Assert.Equal(points[1].Item2, Polyline.Decode(Polyline.Encode(points))![1].Longitude, 1e-6);
        Assert.All(["", "_p~iF~ps|U_ulL", "~~~~~~~~~~", "a b c d"], text => Assert.Null(Polyline.Decode(text)));
    }

    [Fact]
    public async Task A_published_diversion_has_both_updates_and_is_followed_when_it_is_read_back()
    {
        File.WriteAllText(_work["pinned.json"], """
            { "now": "7:55",
              "pins": [{ "type": "diversion", "train": "out", "from": "B", "via": ["X", "Y"], "to": "D" }] }
            """);

        await Solve("--scenario", "pinned.json", "--trip-updates", "a.pb");
        var again = await Solve("--updates", "a.pb", "--trip-updates", "b.pb");
        var judged = await _work.Run(["check", .. Inputs, "--updates", "a.pb", "--plan", "new.json"]);

        var feed = Read("a.pb");
        AssertValid(feed, _feed.Import());
        var entity = Assert.Single(feed.Entity, one => one.TripModifications is not null);
        var shape = Assert.Single(feed.Entity, one => one.Shape is not null).Shape;
        var selected = Assert.Single(entity.TripModifications.SelectedTrips);
        var modification = Assert.Single(entity.TripModifications.Modifications);
        Assert.Equal(("out", shape.ShapeId), (selected.TripIds.Single(), selected.ShapeId));
        Assert.Equal(Polyline.Encode(RoundCedar), shape.EncodedPolyline);
        Assert.Equal(
            (30u, 30u, 300, "diversion/2030-06-03/out"),
            (modification.StartStopSelector.StopSequence, modification.EndStopSelector.StopSequence,
                modification.PropagatedModificationDelay, modification.ServiceAlertId));
        var plain = PlainUpdates(feed).Single(update => update.Trip.TripId == "out").StopTimeUpdate;
        var modified = feed.Entity.Single(one => one.TripUpdate?.Trip.ModifiedTrip is not null).TripUpdate;
        var selector = new ModifiedTripSelector
        {
            ModificationsId = entity.Id,
            AffectedTripId = "out",
            StartDate = "20300603",
        };
        Assert.Equal(new TripDescriptor { ModifiedTrip = selector }, modified.Trip);
        Assert.Equal(StopTimeUpdate.Types.Relationship.Skipped, plain[2].ScheduleRelationship);
        Assert.Equal([1u, 2u, 3u], modified.StopTimeUpdate.Select(stop => stop.StopSequence));
        Assert.Equal(
            (plain[3].Arrival.Time, plain[3].Arrival.Delay - 300),
            (modified.StopTimeUpdate[2].Arrival.Time, modified.StopTimeUpdate[2].Arrival.Delay));

        Assert.Contains(" 0 unmatched, 0 rejected, 0 not understood", again.Errors, StringComparison.Ordinal);
        Assert.Equal(["out"], JsonElement.Parse(File.ReadAllText(_work["new.json"])).Each("diversions", "train"));
        Assert.Equal((0, again.Json.Number("cost")), (judged.ExitCode, judged.Json.Number("cost")));
        Assert.Equal(Arrivals(feed), Arrivals(Read("b.pb")));

        static IEnumerable<long?> Arrivals(FeedMessage of) =>
            PlainUpdates(of).SelectMany(update => update.StopTimeUpdate).Select(stop => stop.Arrival?.Time);
    }

    [Theory]
    [InlineData("7:55", false)]
    [InlineData("8:13", false)]
    [InlineData("8:25", true)]
    [InlineData("8:25", false)]
    [InlineData("8:42", true)]
    public void A_snapshots_diversion_is_followed_wherever_it_finds_the_train(string now, bool isSeen)
    {
        var left = Due("B1", At("8:15"));
        left.Arrival.Time -= 60;
        if (isSeen)
            (left.Arrival.Uncertainty, left.Departure.Uncertainty) = (0, 0);
        var trip = Trip(
            TripDescriptor.Types.Relationship.Replacement, "out", Due("A", At("8:00")), left, Due("Y", At("8:31")),
            Due("D", At("8:40")));

        var (plan, warnings) = Solved(Feed(At(now), trip), new Policy());

        var calls = plan.Trains.Single(train => train.Id == "out").Calls;
        Assert.Empty(warnings);
        Assert.Equal(["A", "B", "X", "Y", "D"], calls.Select(call => call.Station));
        Assert.Equal(("08:15", "08:40"), ($"{calls[1].Departure}", $"{calls[^1].Arrival}"));
    }

    [Fact]
    public void A_train_that_has_run_on_beyond_its_diversion_has_a_plan()
    {
        var trip = Trip(
            TripDescriptor.Types.Relationship.Replacement, "back", Due("D", At("8:40")), Due("X", At("8:56")),
            Due("B2", At("9:05")), Due("A", At("9:15")));

        var (plan, warnings) = Solved(Feed(At("9:10"), trip), new Policy());

        Assert.Empty(warnings);
        Assert.Equal(["D", "Y", "X", "B"], Assert.Single(plan.Diversions).Way);
    }

    [Fact]
    public void A_snapshots_diversion_is_not_understood_where_the_policy_has_none()
    {
        byte[] snapshot = Feed(At("7:55"), Modifications("out", Replacing(30, 30)), ShapeThrough(RoundCedar));

        var (plan, warnings) = Solved(snapshot, new Policy { Costs = new() { Diversion = null } });

        Assert.EndsWith("is diverted, which the policy does not allow", Assert.Single(warnings));
        Assert.Empty(plan.Diversions);
    }

    [Fact]
    public void Modifications_alone_divert_and_delay_a_trip_until_they_leave_the_feed()
    {
        Assert.Equal(["out: C x/x, D 08:35/"], Hear(Modifications("out", Replacing(30, 30, "Y"))));
        Assert.Equal(["B", "X", "Y", "D"], Listener.Batch.Updates.Single().Diversion);

        Assert.Equal(["out:"], Hear());
        Assert.Empty(Listener.Batch.Updates.Single().Diversion);
        Assert.Equal(0, Listener.Status.NotUnderstood);
    }

    [Fact]
    public void The_modified_trips_update_counts_its_own_stops_and_delays_and_outranks_the_plain_one()
    {
        var modifications = Modifications("out", Replacing(30, 30, "X", "Y"));
        var fifth = new StopTimeUpdate { StopSequence = 5, Arrival = new() { Delay = 60 } };

        Assert.Equal(["out: C x/x, D 08:32/"], Hear(modifications, Trip("out", Late("D", 120))));
        Assert.Equal(
            ["out: C x/x, D 08:36/"], Hear(modifications, Trip("out", Late("D", 120)), Modified("out", fifth)));
        Assert.Equal(0, Listener.Status.NotUnderstood);
    }

    [Fact]
    public void A_shape_that_only_comes_near_its_stations_shows_the_way_and_the_trains_own_shows_none()
    {
        var modifications = Modifications("out", Replacing(30, 30));

        Hear(modifications, ShapeThrough((60, 10), (60.001, 10.101), (60.051, 10.149), (60.051, 10.251), (60, 10.301)));
        Assert.Equal(["B", "X", "Y", "D"], Listener.Batch.Updates.Single().Diversion);

        Assert.Equal(["out: C x/x, D 08:35/"], Hear(modifications, ShapeThrough((60, 10), (60, 10.3))));
        Assert.Empty(Listener.Batch.Updates.Single().Diversion);
    }

    [Fact]
    public void A_replacement_at_the_same_station_is_a_platform_and_another_date_is_ignored()
    {
        var tomorrow = Modifications("back", Replacing(20, 20));
        tomorrow.ServiceDates[0] = "20300604";

        Assert.Equal(
            ["out: B @2, C 08:25/08:25, D 08:35/"], Hear(Modifications("out", Replacing(20, 20, "B2")), tomorrow));
        Assert.Equal((1, 0), (Listener.Status.Ignored, Listener.Status.NotUnderstood));
    }

    public void Dispose()
    {
        _work.Dispose();
        _feed.Dispose();
    }

    internal static Modification Replacing(uint first, uint last, params string[] stops) => new()
    {
        StartStopSelector = new() { StopSequence = first },
        EndStopSelector = new() { StopSequence = last },
        ReplacementStops = { stops.Select(stop => new ReplacementStop { StopId = stop }) },
        PropagatedModificationDelay = 300,
    };

    internal static TripModifications Modifications(string trip, Modification modification) => new()
    {
        SelectedTrips = { new TripModifications.Types.SelectedTrips { TripIds = { trip }, ShapeId = "way" } },
        ServiceDates = { "20300603" },
        Modifications = { modification },
    };

    internal static Shape ShapeThrough(params (double, double)[] points) =>
        new() { ShapeId = "way", EncodedPolyline = Polyline.Encode(points) };

    internal static TripUpdate Modified(string trip, params StopTimeUpdate[] stops) =>
        new() { Trip = new() { ModifiedTrip = new() { AffectedTripId = trip } }, StopTimeUpdate = { stops } };

    private long At(string time) => Listener.At(time);

    private string[] Hear(params IMessage[] entities) => Listener.Hear(Feed(At("7:55"), entities));

    private FeedMessage Read(string name) => FeedMessage.Parser.ParseFrom(File.ReadAllBytes(_work[name]));

    private (Plan Plan, List<string> Warnings) Solved(byte[] message, Policy policy)
    {
        var snapshot = new FeedSnapshot(_feed.Save(message, "now.pb"), _feed.Import(), feed: null, learned: null);
        var state = snapshot.With(new Scenario(default) { Policy = policy }, shadow: false);
        var railway = state.Situation.Day.Railway;
        var request = Solver.Ask(state.Scenario) with { Start = state.Start };
        var plan = Solver.Solved(new Rescheduler(railway), railway, request).Plan!;
        return (plan.Stated(railway), [.. snapshot.Warnings]);
    }

    private async Task<Result> Solve(params string[] options)
    {
        var solved = await _work.Run(["solve", .. Inputs, "--out", "new.json", "--work-limit", "5", .. options]);
        Assert.True(solved.ExitCode == 0, solved.Errors + solved.Output);
        return solved;
    }
}
