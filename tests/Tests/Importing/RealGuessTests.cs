using static RailOps.Tests.Importing.RealFeedTests;

namespace RailOps.Tests.Importing;

/// <summary>Holds the guesses on real feeds against what is known of their railways.</summary>
public sealed class RealGuessTests
{
    [Fact]
    public void Metro_North_has_its_real_lines_tracks_and_units()
    {
        var railway = Import("gtfs/mnr.zip", "2026-08-26");

        var harlem = railway.Trains.Where(train => train.Line == "Harlem").Select(train => Names(railway, train))
            .Where(way => way.Contains("Grand Central") && way.Contains("Woodlawn")).ToList();
        Assert.InRange(harlem.Count, 106, 300);
        Assert.All(harlem, way => Assert.Contains("Tremont", way));
        Assert.Equal(["Mt Vernon East", "Wakefield", "Williams Bridge"], Neighbours(railway, "Woodlawn"));
        Assert.Equal(["1", "2"], Station(railway, "White Plains").Platforms.Select(platform => platform.Id));
        Assert.All(Tracks(railway, "Southeast", "Wassaic"), tracks => Assert.Equal(1, tracks));
        Assert.All(Tracks(railway, "South Norwalk", "Danbury"), tracks => Assert.Equal(1, tracks));
        Assert.All(Tracks(railway, "Pelham", "Stamford"), tracks => Assert.Equal(4, tracks));
        AssertDieselsKeepTheirUnits(railway, "Cortlandt", "Patterson", "Merritt 7");
    }

    [Fact]
    public void The_Washington_lines_cross_on_two_levels_and_an_island_is_two_platforms()
    {
        var railway = Import("gtfs/wmata.zip", "2026-05-05");

        Assert.Equal(["Dupont Circle", "Metro Center"], Neighbours(railway, "Farragut North"));
        Assert.Equal(["Farragut West", "Metro Center"], Neighbours(railway, "McPherson Sq"));
        foreach (var station in ((string[])["Metro Center", "Fort Totten"]).Select(name => Station(railway, name)))
        {
            var ways = railway.Trains.SelectMany(train => train.Calls.Zip(train.Calls.Skip(1)))
                .Where(leg => leg.Second.Station == station.Id && leg.Second.Departure is not null)
                .Select(leg => (leg.First.Station, leg.Second.Platform)).Distinct().ToList();
            Assert.Equal((4, 4), (station.Platforms.Count, ways.DistinctBy(way => way.Platform).Count()));
            Assert.Equal(4, ways.Count);
            Assert.All(station.Platforms, platform => Assert.Equal(2, platform.From!.Count));
        }
    }

    [Fact]
    public void The_Long_Island_branches_are_single_and_their_diesels_keep_to_them()
    {
        var railway = Import("gtfs/lirr.zip", "2025-09-10");

        (string From, string To)[] single =
        [
            ("Huntington", "Port Jefferson"), ("Ronkonkoma", "Greenport"), ("Patchogue", "Montauk"),
            ("Westwood", "West Hempstead"), ("Locust Valley", "Oyster Bay"), ("Great Neck", "Port Washington"),
        ];
        Assert.All(single.SelectMany(line => Tracks(railway, line.From, line.To)), tracks => Assert.Equal(1, tracks));
        Assert.DoesNotContain(1, Tracks(railway, "Penn Station", "Ronkonkoma"));
        Assert.DoesNotContain(1, Tracks(railway, "Mineola", "Locust Valley"));
        Assert.Equal(["Woodside"], Neighbours(railway, "Penn Station"));
        AssertDieselsKeepTheirUnits(railway, "Greenlawn", "Albertson", "Bay Shore", "Medford");
        Assert.All(railway.Stations, station => Assert.Equal(station.CanTurn, station.Crossover));
    }

    [Fact]
    public void The_Irish_lines_are_not_misled_by_stray_calls_and_a_wrong_position()
    {
        var railway = Import("as-run/ie/gtfs.zip", "2025-10-07");

        Assert.Equal(["Balbriggan", "Laytown"], Neighbours(railway, "Gormanston"));
        Assert.Equal(["Limerick Junction", "Templemore"], Neighbours(railway, "Thurles"));
        Assert.InRange(Station(railway, "Adamstown").Longitude!.Value, -6.52, -6.43);
        Assert.All(Tracks(railway, "Maynooth", "Sligo"), tracks => Assert.Equal(1, tracks));
        Assert.All(Tracks(railway, "Portarlington", "Mallow"), tracks => Assert.Equal(2, tracks));
        Assert.Equal(2, Station(railway, "Mullingar").Platforms.Count);
    }

    private static void AssertDieselsKeepTheirUnits(Railway railway, params string[] beyondTheWires)
    {
        var links = railway.Trains.Where(train => train.Next is not null)
            .Select(train => (IsDiesel(train), IsDiesel(railway.FindTrain(train.Next!)!))).ToHashSet();
        Assert.Equal([(false, false), (true, true)], links.Order());

        bool IsDiesel(Train train) => Names(railway, train).Intersect(beyondTheWires).Any();
    }

    private static Station Station(Railway railway, string name) =>
        railway.Stations.Single(station => station.Name == name);

    private static string[] Names(Railway railway, Train train) =>
        [.. train.Calls.Select(call => railway.NameOf(call.Station))];

    private static string[] Neighbours(Railway railway, string name) =>
    [
        .. railway.Network.Neighbours(railway.Network.Find(Station(railway, name).Id, ""))
            .Select(next => railway.Stations[next.Station].Name).Order(),
    ];

    private static IEnumerable<int> Tracks(Railway railway, string from, string to) =>
        new Blockade(Station(railway, from).Id, Station(railway, to).Id, default, default)
            .Sections(railway.Network).Select(section => railway.Sections[section].Tracks);
}
