using RailOps.Importing;
using RailOps.Importing.Evidence;
using RailOps.Importing.Inference;
using static RailOps.Tests.Importing.TinyMap;

namespace RailOps.Tests.Importing;

public sealed class MappedTrackTests : IDisposable
{
    private readonly TinyGtfs _feed = new();
    private GtfsImport? _import;

    public void Dispose() => _feed.Dispose();

    [Theory]
    [InlineData("", 2)]
    [InlineData("usage=branch", 2)]
    [InlineData("service=siding", 1)]
    [InlineData("service=yard", 1)]
    [InlineData("service=spur", 1)]
    [InlineData("usage=industrial", 1)]
    [InlineData("railway:traffic_mode=freight", 1)]
    [InlineData("maxspeed=25 mph", 2)]
    [InlineData("railway=tram", 1)]
    [InlineData("railway=light_rail", 1)]
    [InlineData("railway=narrow_gauge", 1)]
    [InlineData("railway=disused", 1)]
    public void A_track_beside_the_line_counts_only_if_it_is_a_running_track(string tags, int tracks)
    {
        var map = new TinyMap().Line(0, tags: "maxspeed=120").Line(5, tags: tags);

        Assert.Equal([tracks, tracks, tracks], TracksOf(map));
    }

    [Theory]
    [InlineData("25 mph", 2)]
    [InlineData("30 mph", 3)]
    [InlineData("25 mph,usage=main", 3)]
    public void A_slow_track_beside_a_double_line_is_a_siding_without_its_tag(string speed, int tracks) =>
        Assert.Equal(tracks, TracksOf(DoubleLine("maxspeed=120").Line(10, tags: $"maxspeed={speed}"))[0]);

    [Fact]
    public void A_section_has_the_tracks_of_its_narrowest_part_unless_that_is_very_short()
    {
        var map = new TinyMap().Line(0).Line(5, to: 2000).Line(5, from: 2400, to: Bjørk + 3000).Line(5, from: Cedar)
            .Line(10, from: Cedar).Line(15, from: Cedar);

        Assert.Equal([2, 1, 4], TracksOf(map));
    }

    [Fact]
    public void One_way_may_stand_for_several_tracks_and_then_shows_no_crossovers()
    {
        var day = Import(new TinyMap().Line(0, tags: "tracks=2"));

        Assert.All(day.Railway.Sections, section => Assert.Equal(2, section.Tracks));
        Assert.Equal(Basis.Mapped, Find(day, Topic.Tracks, "B").Basis);
        Assert.Equal(Basis.Guessed, Find(day, Topic.Crossover, "B").Basis);
        Assert.Equal([2, 2, 2], TracksOf(DoubleLine("tracks=2")));
    }

    [Fact]
    public void A_second_track_on_a_course_of_its_own_is_found()
    {
        var map = new TinyMap().Line(0).Line(5, to: Bjørk + 200).Line(5, from: Cedar - 200)
            .Way("", (Bjørk + 200, 5), (Bjørk + 900, 200), (Cedar - 900, 200), (Cedar - 200, 5));

        Assert.Equal([2, 2, 2], TracksOf(map));
    }

    [Fact]
    public void A_crossover_is_where_points_join_the_two_lines_and_not_where_one_has_a_loop()
    {
        var railway = Import(DoubleLine()
            .Way("service=crossover", (Bjørk + 300, 0), (Bjørk + 360, 5))
            .Way("service=siding", (Cedar - 300, 0), (Cedar - 240, -5), (Cedar + 240, -5), (Cedar + 300, 0))
            .Way("service=crossover", (Cedar + 2000, 0), (Cedar + 2060, 5))).Railway;

        Assert.True(railway.FindStation("B") is { Crossover: true, CanTurn: true });
        Assert.True(railway.FindStation("C") is { Crossover: false, CanTurn: false });
        Assert.True(railway.FindStation("D") is { Crossover: false, CanTurn: true });
    }

    [Theory]
    [InlineData("railway=switch", true)]
    [InlineData("railway=railway_crossing", false)]
    public void A_branch_that_crosses_the_other_line_on_a_diamond_is_no_crossover(string crossing, bool crossover)
    {
        var map = DoubleLine().Way("", (Bjørk + 300, 0), (Bjørk + 360, 5), (Bjørk + 960, 55))
            .Node(Bjørk + 360, 5, crossing);

        Assert.Equal(crossover, Import(map).Railway.FindStation("B")!.Crossover);
    }

    [Fact]
    public void On_a_single_line_trains_meet_only_at_a_loop()
    {
        var railway = Import(new TinyMap().Line(0)
            .Way("service=siding", (Bjørk - 300, 0), (Bjørk - 240, 5), (Bjørk + 240, 5), (Bjørk + 300, 0))
            .Way("service=spur", (Cedar - 300, 0), (Cedar - 240, 5), (Cedar + 240, 5))).Railway;

        Assert.True(railway.FindStation("B")!.Crossover);
        Assert.False(railway.FindStation("C")!.Crossover);
    }

    [Fact]
    public void An_express_takes_a_line_of_its_own_if_that_is_faster()
    {
        (int, int)[] bypass = [(1000, 0), (2000, 200), (4000, 700), (12_000, 700), (14_000, 200), (15_000, 0)];

        Assert.Equal("ABCD", WayOfExpress(new TinyMap().Line(0).Way("", bypass)));
        Assert.Equal("AD", WayOfExpress(new TinyMap().Line(0, tags: "maxspeed=30").Way("maxspeed=160", bypass)));
    }

    [Theory]
    [InlineData(4000, "Elm Junction")]
    [InlineData(1000, null)]
    public void Lines_that_share_their_tracks_far_out_part_at_a_junction(int shared, string? name)
    {
        int parting = Bjørk + shared;
        _feed.Add("stops", $"E,Elm,{Degrees(parting + 3000, 2000)},,,\n").Run("branch", "B1 10:00", "E 10:10");
        var railway = Import(DoubleLine()
            .Way("", (parting, 5), (parting + 200, 40), (parting + 3000, 2000), (parting + 3300, 2200))
            .Node(parting, -30, "railway=junction,name=Elm Junction")).Railway;

        var junction = railway.Stations.SingleOrDefault(station => station.Platforms.Count == 0);
        Assert.Equal(name, junction?.Name);
        Assert.Equal(
            junction is null ? ["B", "E"] : ["B", junction.Id, "E"],
            railway.Trains.Single(train => train.Id == "branch").Calls.Select(call => call.Station));
        Assert.Equal(1, railway.Sections.Single(section => section.From == "E" || section.To == "E").Tracks);
        Assert.False(junction?.CanTurn ?? false);
    }

    [Fact]
    public void Speeds_share_out_a_passing_time_and_a_line_without_wires_takes_only_diesels()
    {
        var railway = Import(new TinyMap()
            .Line(0, to: Bjørk, tags: "maxspeed=100 mph,electrified=contact_line")
            .Line(0, from: Bjørk, to: Cedar, tags: "maxspeed=60;161,electrified=rail")
            .Line(0, from: Cedar, tags: "maxspeed=32,electrified=no")).Railway;

        var express = railway.Trains.Single(train => train.Id == "fast");
        Assert.InRange(express.Calls[1].Arrival!.Value.Seconds - (9 * 3600), 175, 185);
        Assert.Equal("diesel", express.Stock);
        Assert.Equal(["diesel"], railway.Sections.Single(section => section.From == "D" || section.To == "D").Stocks);
        Assert.All(railway.Sections, section => Assert.Equal(5.56, section.Kilometres));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Platforms_are_counted_and_named_from_areas_lines_and_stopping_points(bool asRelation)
    {
        const string Island = "railway=platform,ref=2;3";
        var map = new TinyMap().Line(0).Line(12).Line(-12, Cedar - 200, Cedar + 200, "service=siding")
            .Way("service=siding", (Cedar - 300, 0), (Cedar - 200, -12))
            .Way(Island, (Cedar - 100, 2), (Cedar + 100, 2), (Cedar + 100, 10), (Cedar - 100, 10), (Cedar - 100, 2));
        (asRelation ? map.Around(Island) : map)
            .Node(Cedar, 12, "public_transport=stop_position,train=yes,local_ref=3")
            .Way("railway=platform,ref=1", (Cedar - 60, -16), (Cedar + 60, -16))
            .Way("railway=platform,tram=yes,ref=9", (Cedar - 200, 15), (Cedar + 200, 15));

        var platforms = Import(map).Railway.FindStation("C")!.Platforms;

        Assert.Equal(["1 120", "2 200", "3 200"], platforms.Select(platform => $"{platform.Id} {platform.Length}"));
    }

    [Fact]
    public void A_yard_holds_a_unit_on_each_200_m_that_can_be_reached()
    {
        var railway = Import(DoubleLine()
            .Way("service=yard", (Cedar, 5), (Cedar + 100, 15), (Cedar + 650, 15))
            .Way("service=yard", (Cedar + 100, 15), (Cedar + 200, 25), (Cedar + 350, 25))
            .Way("service=yard", (Cedar, 80), (Cedar + 900, 80))
            .Way("service=yard,usage=industrial", (Bjørk, 5), (Bjørk + 100, 15), (Bjørk + 900, 15))).Railway;

        Assert.Equal(3, railway.FindStation("C")!.Yard?.Capacity);
        Assert.Null(railway.FindStation("B")!.Yard);
    }

    [Fact]
    public void A_metro_keeps_to_its_own_tracks_under_the_railway()
    {
        var map = DoubleLine().Line(2, tags: "railway=subway");
        _feed.Set("routes", "route_type", "1", "N");

        Assert.Equal([1, 1, 1], TracksOf(map));
    }

    [Fact]
    public void What_lies_in_a_gap_or_beyond_the_map_is_guessed_with_a_warning()
    {
        var day = Import(new TinyMap().Line(0, to: Bjørk + 1000).Line(0, from: Bjørk + 1100, to: Cedar + 1000));

        Assert.Equal(
            [Basis.Mapped, Basis.Guessed, Basis.Guessed],
            day.Findings.Where(one => one.Topic == Topic.Tracks).OrderBy(one => one.Stations.Min())
                .Select(one => one.Basis));
        Assert.Equal(Basis.Guessed, Find(day, Topic.Crossover, "B").Basis);
        Assert.Collection(
            _import!.Warnings.All,
            warning => Assert.EndsWith("without a map: Dock", warning),
            warning => Assert.Matches("do not join .*(Bjørk – Cedar|Cedar – Bjørk)$", warning));
    }

    [Fact]
    public void An_override_outranks_the_map_and_both_hold_on_every_day()
    {
        _feed.Save("""{ "sections": [{ "from": "Ash", "to": "Bjørk", "tracks": 3 }] }""", "feed.overrides.json");

        Assert.Equal([3, 1, 1], TracksOf(new TinyMap().Line(0)));
        File.Delete(_feed.PathOf("map.osm"));
        Assert.Equal([3, 1, 1], TracksOf(_import!.Require(TinyGtfs.Monday.AddDays(1)).Railway));
    }

    private static Finding Find(ImportedDay day, Topic topic, string station) =>
        day.Findings.First(finding => finding.Topic == topic && finding.Stations.Contains(station));

    private static int[] TracksOf(Railway railway) =>
        [.. railway.Sections.OrderBy(section => new[] { section.From, section.To }.Min()).Select(one => one.Tracks)];

    private int[] TracksOf(TinyMap map) => TracksOf(Import(map).Railway);

    private string WayOfExpress(TinyMap map) => string.Concat(
        Import(map).Railway.Trains.Single(train => train.Id == "fast").Calls.Select(call => call.Station));

    private ImportedDay Import(TinyMap map)
    {
        _import = new(_feed.Folder(), new ImportOptions { Tracks = _feed.Save(map.ToString(), "map.osm") });
        return _import.Require(TinyGtfs.Monday);
    }
}
