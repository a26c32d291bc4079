using RailOps.Importing.Gtfs;
using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

public sealed class BusTests : IDisposable
{
    private readonly TinyGtfs _feed = new TinyGtfs().Add("stops", "Abus,Ash forecourt,60,10.003,,,\n");

    [Theory]
    [InlineData("trips", "trip_route_type", "3")]
    [InlineData("trips", "route_type", "714")]
    [InlineData("trips", "trip_route_type", "200")]
    [InlineData("trips", "trip_headsign", "Cedar (Bus)")]
    [InlineData("trips", "trip_headsign", "Rail replacement to Cedar")]
    [InlineData("trips", "trip_short_name", "SEV 12")]
    [InlineData("stop_times", "track", "BUS")]
    public void A_trip_that_is_marked_as_a_bus_is_no_train_and_is_remembered(string table, string column, string mark)
    {
        var railway = _feed.Run("road", "Abus 10:00", "C 10:40").Set(table, column, mark, "road").Import();

        Assert.Equal(["out", "back", "fast"], railway.Trains.Select(train => train.Id));
        Assert.Equal(["A", "B", "C", "D"], railway.Stations.Select(station => station.Id));
        Assert.Equal(["road"], railway.OtherTrips);
    }

    [Theory]
    [InlineData("platform_code", "Bus")]
    [InlineData("vehicle_type", "3")]
    public void A_trip_between_bus_stops_is_no_train_and_adds_no_platform(string column, string mark)
    {
        _feed.Add("stops", "B9,Bjørk,60,10.1,0,B,9\n").Set("stops", column, mark, "B9")
            .Set("stops", column, mark, "Abus");

        var railway = _feed.Run("road", "Abus 10:00", "B9 10:20").Import();

        Assert.Equal(["road"], railway.OtherTrips);
        Assert.Equal(["1", "2"], railway.FindStation("B")!.Platforms.Select(platform => platform.Id));
    }

    [Theory]
    [InlineData("Z,N,Z1,3")]
    [InlineData("Z,N,Z1,714")]
    [InlineData("Z,N,Bus 7,2")]
    [InlineData("Z,N,Schienenersatzverkehr,106")]
    public void A_route_of_buses_is_left_out_and_remembered(string route)
    {
        var railway = _feed.Add("routes", $"{route}\n").Run("road", "A 10:00", "C 10:40")
            .Set("trips", "route_id", "Z", "road").Import();

        Assert.Null(railway.FindTrain("road"));
        Assert.Equal(["Z"], railway.OtherRoutes);
    }

    [Theory]
    [InlineData("trip_headsign", "Central Bus Station")]
    [InlineData("trip_headsign", "Bussum")]
    [InlineData("trip_short_name", "Severn Express")]
    [InlineData("trip_route_type", "106")]
    public void A_train_that_only_sounds_like_a_bus_stays(string column, string text) =>
        Assert.Equal(3, _feed.Set("trips", column, text, "out").Import().Trains.Count);

    [Fact]
    public void The_type_of_a_trip_outranks_that_of_its_route_for_the_filter_too()
    {
        _feed.With("routes", "Express,2", "Express,3");
        _feed.Set("trips", "trip_route_type", "2", "fast").Set("trips", "trip_route_type", "3", "out");

        Assert.Equal(["back rail", "fast rail"], Trains(RouteFilter.Usual));
        Assert.Equal(["out bus"], Trains(new([], ["bus"])));

        IEnumerable<string> Trains(RouteFilter filter) =>
            _feed.Read(filter).Require(Monday).Railway.Trains.Select(train => $"{train.Id} {train.Category}");
    }

    [Fact]
    public void A_trip_that_begins_by_bus_is_a_train_from_where_it_is_on_rails()
    {
        _feed.With("stop_times", "8:00:00,A", "8:00:00,Abus").Set("stop_times", "track", "BUS", "out", "Abus");

        var feed = _feed.Read();

        Assert.Equal("B 08:11, C 08:20, D 08:30", Calls(feed.Require(Monday).Railway.FindTrain("out")!));
        Assert.EndsWith(
            "only its longest part by rail is kept: 'out'", Assert.Single(feed.Warnings.All), StringComparison.Ordinal);
    }

    public void Dispose() => _feed.Dispose();
}
