using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

/// <summary>The clauses of the GTFS reference that no other test here is about.</summary>
public sealed class ReferenceTests : IDisposable
{
    private const string Out = "A 08:00, B 08:10-08:11, C 08:20, D 08:30";
    private const string Frequencies = "trip_id,start_time,end_time,headway_secs,exact_times\n";

    private readonly TinyGtfs _feed = new();

    [Fact]
    public void A_plain_feed_has_nothing_that_is_not_used() => Assert.Empty(_feed.Read().NotUsed);

    [Theory]
    [InlineData("stops", "stop_timezone", "Europe/Helsinki", "C", "in stops.txt, the columns stop_timezone")]
    [InlineData("stop_times", "timepoint", "0", "out", "in stop_times.txt, the columns timepoint")]
    [InlineData("stop_times", "continuous_pickup", "0", "out", "in stop_times.txt, the columns continuous_pickup")]
    [InlineData("stop_times", "pickup_type", "9", "out",
        "that GTFS does not define; the train is taken to stop, and 3 more like it")]
    [InlineData(
        "trips", "direction_id", "north", "out", "trips.txt:2: a direction_id that is neither 0 nor 1: 'north'")]
    [InlineData("routes", "private_extension", "x", "R", "in routes.txt, the columns private_extension")]
    public void A_column_that_is_not_used_is_listed_and_changes_nothing(
        string table, string column, string value, string row, string note)
    {
        var feed = _feed.Set(table, column, value, row).Read();

        Assert.Equal(Out, Calls(feed.Require(Monday).Railway.FindTrain("out")!));
        Assert.EndsWith(note, Assert.Single(feed.NotUsed), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("shapes", "shape_id\n1\n", "the files shapes.txt")]
    [InlineData(
        "transfers", "transfer_type\n1\n1\n", "for which no train is held unless it is pinned, and 1 more like it")]
    [InlineData("transfers", "from_stop_id,transfer_type\nA,\n", "(transfer_type 0)")]
    [InlineData("transfers", "transfer_type\n2\n", "(transfer_type 2)")]
    [InlineData("transfers", "transfer_type\n3\n", "(transfer_type 3)")]
    [InlineData("transfers", "transfer_type\n6\n", "a transfer_type that GTFS does not define")]
    [InlineData("transfers", "transfer_type,from_trip_id,to_trip_id\n4,out,ferry\n",
        "not both trains of this import: 'out to ferry'")]
    [InlineData("frequencies", Frequencies + "fast,9:00,10:00,1800,0\n", "are planned as if they had them: 'fast'")]
    public void Rows_that_are_not_used_are_counted(string table, string rows, string note) =>
        Assert.EndsWith(note, Assert.Single(_feed.Add(table, rows).Read().NotUsed), StringComparison.Ordinal);

    [Theory]
    [InlineData("routes", "R,N,Again,3\n", "routes.txt:4: a route_id is repeated, and its first row stands: 'R'")]
    [InlineData("trips", "X,all,out,,\n", "trips.txt:5: a trip_id is repeated, and its first row stands: 'out'")]
    [InlineData("calendar", "never,1,1,1,1,1,1,1,20301231,20300101\n",
        "a period has no dates, as it ends before it starts: 'never'")]
    [InlineData("calendar_dates", "service_id,date,exception_type\nall,20300603,2\nall,20300603,1\n",
        "and its last row stands: 'all'")]
    [InlineData("frequencies", Frequencies + "fast,9:00,10:00,1800,1\nfast,9:45,11:00,1800,1\n",
        "at the times of each: 'fast'")]
    public void What_the_reference_forbids_is_warned_of(string table, string rows, string warning)
    {
        var feed = _feed.Add(table, rows).Read();

        Assert.Equal(Out, Calls(feed.Require(Monday).Railway.FindTrain("out")!));
        Assert.EndsWith(warning, Assert.Single(feed.Warnings.All), StringComparison.Ordinal);
    }

    [Fact]
    public void An_agency_in_another_time_zone_is_warned_of() => Assert.EndsWith(
        "its times are read as those of Europe/Oslo: 'East Rail'",
        Assert.Single(_feed.Add("agency", "E,East Rail,Europe/Helsinki\n").Set("routes", "agency_id", "E", "X")
            .Read().Warnings.All));

    [Theory]
    [InlineData("location_id")]
    [InlineData("location_group_id")]
    [InlineData("start_pickup_drop_off_window")]
    public void Service_on_demand_is_no_call(string column)
    {
        var feed = _feed.With("stop_times", "8:20:00,8:20:00", ",")
            .Set("stop_times", column, "8:15:00", "out", "C").Read();

        Assert.Equal(
            "A 08:00, B 08:10-08:11, (C 08:20:30), D 08:30", Calls(feed.Require(Monday).Railway.FindTrain("out")!));
        Assert.EndsWith(
            "as it is of service on demand: 'out'", Assert.Single(feed.Warnings.All), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2")]
    [InlineData("3")]
    public void A_request_stop_is_a_stop(string type)
    {
        _feed.Set("stop_times", "pickup_type", type, "out", "C").Set("stop_times", "drop_off_type", type, "out", "C");

        Assert.Equal(Out, Calls(_feed.Import().FindTrain("out")!));
    }

    [Fact]
    public void Two_rows_at_one_station_are_a_stop_if_either_is()
    {
        _feed.Run("twice", "A 6:00", "B2 6:09", "B1 6:10", "C 6:20");
        _feed.Set("stop_times", "pickup_type", "1", "twice", "B2")
            .Set("stop_times", "drop_off_type", "1", "twice", "B2");

        Assert.Equal("A 06:00, B 06:09-06:10, C 06:20", Calls(_feed.Import().FindTrain("twice")!));
    }

    [Fact]
    public void A_trip_that_calls_at_an_entrance_is_left_out() => Assert.EndsWith(
        "as it calls at an entrance or a node: 'odd at door'",
        Assert.Single(
            _feed.Add("stops", "door,Door,60,10.1,2,B,\n").Run("odd", "A 6:00", "door 6:10").Read().Warnings.All));

    [Fact]
    public void A_train_keeps_its_direction() => Assert.Equal(
        [0, 1, null],
        _feed.Set("trips", "direction_id", "0", "out").Set("trips", "direction_id", "1", "back")
            .Import().Trains.Select(one => one.Direction));

    [Theory]
    [InlineData(
        "60,10.05",
        "a guessed way sends a train back on itself, so check the positions of Cedar – Bjørk – Cedar: 'out'")]
    public void A_wrong_position_shows_in_the_ways_that_are_guessed(string position, string warning) => Assert.Contains(
        _feed.With("stops", "Cedar,60,10.2", $"Cedar,{position}").Read().Warnings.All,
        told => told.EndsWith(warning, StringComparison.Ordinal));

    [Fact]
    public void A_guessed_way_that_is_far_round_is_warned_of_until_an_override_confirms_it()
    {
        _feed.With("stops", "60,10.1", "60.11,10.1").With("stops", "60,10.2", "60.11,10.2");

        Assert.EndsWith(
            "far round, so check the positions of Ash – Bjørk – Cedar – Dock: 'fast'",
            Assert.Single(_feed.Read().Warnings.All));
        _feed.Save("""{ "sections": [{ "from": "A", "to": "D", "direct": false }] }""", "feed.overrides.json");
        Assert.Empty(_feed.Read().Warnings.All);
    }

    [Fact]
    public void A_reversal_that_the_feed_lists_is_no_guess() =>
        Assert.Empty(_feed.Run("stub", "B1 6:00", "C 6:10", "D 6:20 6:25", "C 6:35").Read().Warnings.All);

    public void Dispose() => _feed.Dispose();
}
