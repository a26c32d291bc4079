using System.Globalization;
using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

/// <summary>What shapes, transfers, named tracks and the pattern of the service add to the guesses.</summary>
public sealed class GuessTests : IDisposable
{
    public const string Shapes = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n";

    private readonly TinyGtfs _feed = new();

    /// <summary>A shape from Ash to Dock that bends to a latitude half way. Each half has so many steps.</summary>
    public static string Line(string id, int steps, double middle) => string.Concat(
        from step in Enumerable.Range(0, (2 * steps) + 1)
        let latitude = middle + ((60 - middle) * Math.Abs(step - steps) / steps)
        select string.Create(CultureInfo.InvariantCulture, $"{id},{latitude},{10 + (0.15 * step / steps)},{step}\n"));

    [Theory]
    [InlineData(60, 20, "ABCD")]
    [InlineData(60.01, 20, "AD")]
    [InlineData(60.01, 1, "ABCD")]
    public void A_shape_shows_the_way_unless_it_is_too_coarse_to_tell(double middle, int steps, string way)
    {
        _feed.Add("shapes", Shapes + Line("slow", 20, 60) + Line("quick", steps, middle))
            .Set("trips", "shape_id", "slow", "R").Set("trips", "shape_id", "quick", "X");

        Assert.Equal(way, WayOf(_feed.Import(), "fast"));
    }

    [Fact]
    public void Trips_between_the_same_stops_each_follow_their_own_shape_until_an_override_says_otherwise()
    {
        _feed.Add("stops", "N,North,60.02,10.15,,,\n").Run("hill", "A 6:00", "N 6:15", "D 6:30")
            .Run("second", "A 10:00", "D 10:21").Run("round", "A 11:00", "D 11:25")
            .Add("shapes", Shapes + Line("plain", 20, 60) + Line("over", 20, 60.02))
            .Set("trips", "shape_id", "plain", "all")
            .Set("trips", "shape_id", "over", "hill").Set("trips", "shape_id", "over", "round");

        Assert.Equal(("ABCD", "AND"), (WayOf(_feed.Import(), "fast"), WayOf(_feed.Import(), "round")));
        var told = _feed.Import("""{ "sections": [{ "from": "A", "to": "D", "direct": false, "via": ["C"] }] }""");
        Assert.Equal("ABCD", WayOf(told, "round"));
    }

    [Fact]
    public void A_shape_with_a_bad_point_is_left_out()
    {
        _feed.Add("shapes", Shapes + Line("quick", 20, 60.01) + "quick,north,10,99\n")
            .Set("trips", "shape_id", "quick", "X");

        Assert.Equal("ABCD", WayOf(_feed.Import(), "fast"));
        Assert.EndsWith("has no number or position: 'quick'", Assert.Single(_feed.Read().Warnings.All));
    }

    [Fact]
    public void A_named_track_is_the_platform_of_its_call()
    {
        var railway = _feed.Set("stop_times", "track", "4", "out", "C").Set("stop_times", "track", "12", "back", "C")
            .Import();

        Assert.Equal(["4", "12"], railway.FindStation("C")!.Platforms.Select(platform => platform.Id));
        Assert.Equal(["4", "12", "4"], railway.Trains.Select(train => train.Calls.Single(IsAtCedar).Platform));

        static bool IsAtCedar(TrainCall call) => call.Station == "C";
    }

    [Fact]
    public void A_unit_leaves_from_the_track_at_which_it_has_come()
    {
        _feed.Run("later", "D 8:50", "C 9:00", "B2 9:10", "A 9:20").Set("stop_times", "track", "1", "D")
            .Set("stop_times", "track", "2", "back", "D");

        Assert.Equal("later", _feed.Import().FindTrain("out")!.Next);
    }

    [Fact]
    public void Trains_between_which_passengers_change_have_different_units() => Assert.Null(
        _feed.Add("transfers", "from_trip_id,to_trip_id,transfer_type\nout,back,1\n").Import().FindTrain("out")!.Next);

    [Fact]
    public void A_unit_from_a_quiet_outer_line_does_not_work_a_train_of_the_busy_inner_one()
    {
        foreach (int hour in Enumerable.Range(10, 10))
            _feed.Run($"inner{hour}", $"B2 {hour}:00", $"A {hour}:10");
        _feed.Run("suburban", "A 9:17", "B1 9:27");
        Assert.Null(_feed.Import().FindTrain("back")!.Next);

        _feed.Run("outer", "A 9:25", "B1 9:35", "C 9:45");
        Assert.Equal("outer", _feed.Import().FindTrain("back")!.Next);
    }

    [Fact]
    public void A_lone_trip_that_ends_along_a_busy_line_makes_no_place_to_turn()
    {
        foreach (int hour in Enumerable.Range(10, 10))
        {
            _feed.Run($"up{hour}", $"B1 {hour}:00", $"C {hour}:10", $"D {hour}:20")
                .Run($"down{hour}", $"D {hour}:05", $"C {hour}:15", $"B2 {hour}:25");
        }

        Assert.False(_feed.Run("cut", "B1 6:00", "C 6:10").Import().FindStation("C")!.CanTurn);
    }

    [Fact]
    public void A_station_that_no_train_could_get_to_is_moved_onto_its_line()
    {
        var feed = _feed.With("stops", "Cedar,60,10.2", "Cedar,60.4,10.2").Read();
        var railway = feed.Require(Monday).Railway;

        Assert.Equal("ABCD", WayOf(railway, "fast"));
        Assert.Equal(60, railway.FindStation("C")!.Latitude);
        Assert.EndsWith("as no train could get there in time: 'Cedar'", Assert.Single(feed.Warnings.All));
    }

    public void Dispose() => _feed.Dispose();

    private static string WayOf(Railway railway, string train) =>
        string.Concat(railway.FindTrain(train)!.Calls.Select(call => call.Station));
}
