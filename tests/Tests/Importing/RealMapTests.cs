using RailOps.Importing;

namespace RailOps.Tests.Importing;

public sealed class RealMapTests
{
    [Fact]
    public void The_Dutch_tracks_give_the_counted_sections_and_no_crossover_far_from_a_switch()
    {
        var options = new ImportOptions { Tracks = Places.Shared("data/nl/tracks.osm.gz") };
        var railway = new GtfsImport(Places.Shared("data/nl/gtfs.zip"), options).Require(new(2017, 6, 24)).Railway;

        int agreeing = RowsOf("tracks-counted.csv").Count(row => $"{TracksOf(railway, row[0], row[1])}" == row[2]);
        var far = RowsOf("nearest-switch.csv").Where(row => int.Parse(row[1], null) > 1500).ToList();
        Assert.InRange(agreeing, 341, 359);
        Assert.Equal(91, far.Count);
        Assert.InRange(far.Count(row => railway.FindStation(row[0])!.Crossover), 0, 5);

        static IEnumerable<string[]> RowsOf(string name) =>
            File.ReadLines(Places.Shared($"data/nl/{name}")).Skip(1).Select(line => line.Split(','));
    }

    [Fact]
    public void Around_Cologne_trams_sidings_and_freight_lines_are_not_taken_for_the_main_line()
    {
        using var feed = new TinyGtfs();
        feed.Files["stops"] = """
            stop_id,stop_name,stop_lat,stop_lon
            west,Köln West,50.9421,6.9328
            sued,Köln Süd,50.9275,6.9374
            kals,Hürth-Kalscheuren,50.8770,6.9105
            bruehl,Brühl,50.8288,6.9129
            sechtem,Sechtem,50.7958,6.9572
            bonn,Bonn Hbf,50.7320,7.0967
            berg,Bergheim,50.9518,6.6457
            paff,Paffendorf,50.9616,6.6072
            bed,Bedburg,50.9870,6.5730
            """;
        feed.Files["stop_times"] = TinyGtfs.Times
            + TinyGtfs.Trip("out", "west 8:00", "sued 8:04", "kals 8:10", "bruehl 8:15", "sechtem 8:20", "bonn 8:30")
            + TinyGtfs.Trip("fast", "bonn 9:00", "west 9:20")
            + TinyGtfs.Trip("back", "berg 9:00", "paff 9:06", "bed 9:14");
        var options = new ImportOptions { Tracks = Places.Shared("data/osm/cologne-railway.osm.pbf") };

        var railway = new GtfsImport(feed.Folder(), options).Require(TinyGtfs.Monday).Railway;

        string[] way = [.. railway.Trains.Single(train => train.Id == "fast").Calls.Select(call => call.Station)];
        Assert.Equal(["bonn", "sechtem", "bruehl", "kals", "sued", "west"], way);
        Assert.All(way.Zip(way.Skip(1)), leg => Assert.Equal(2, TracksOf(railway, leg.First, leg.Second)));
        Assert.Equal(1, TracksOf(railway, "berg", "paff"));
        Assert.Equal(["electric", "electric", "diesel"], ((string[])["out", "fast", "back"]).Select(StockOf));
        Assert.Equal(["1", "2", "3"], railway.FindStation("sechtem")!.Platforms.Select(platform => platform.Id));
        Assert.Equal(["1", "2", "3", "4"], railway.FindStation("sued")!.Platforms.Select(platform => platform.Id));
        Assert.True(railway.FindStation("sechtem")!.Crossover);
        Assert.False(railway.FindStation("paff")!.Crossover);

        string? StockOf(string id) => railway.Trains.Single(train => train.Id == id).Stock;
    }

    private static int? TracksOf(Railway railway, string one, string other) => railway.Sections
        .SingleOrDefault(line => (line.From, line.To) == (one, other) || (line.To, line.From) == (one, other))?.Tracks;
}
