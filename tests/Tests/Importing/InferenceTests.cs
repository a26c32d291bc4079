using RailOps.Formats;
using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

public sealed class InferenceTests : IDisposable
{
    private readonly TinyGtfs _feed = new();

    [Fact]
    public void An_express_passes_the_stations_of_the_stopping_train()
    {
        var railway = _feed.Import();

        Assert.Equal(["A-B", "B-C", "C-D"], Sections(railway));
        Assert.Equal("A 09:00, (B 09:07), (C 09:14), D 09:21", Calls(railway.FindTrain("fast")!));
    }

    [Fact]
    public void The_line_is_the_same_on_a_day_with_only_expresses()
    {
        _feed.Add("calendar", "week,1,1,1,1,1,0,0,20300101,20301231\n").With("trips", "R,all", "R,week");

        Assert.Equal(
            "A 09:00, (B 09:07), (C 09:14), D 09:21", Calls(Assert.Single(_feed.Import(date: new(2030, 6, 2)).Trains)));
    }

    [Fact]
    public void A_short_cut_is_a_line_of_its_own_and_an_unserved_station_on_it_is_passed()
    {
        _feed
            .Add("stops", "E,Elm,60.1,10.3,,,\nF,Fair,60.05,10.15,,,\nG,Glen,61,11,,,\n")
            .Run("round", "D 6:00", "E 6:12")
            .Run("direct", "A 7:00", "E 7:14");

        Assert.Equal(["A-B", "A-F", "B-C", "C-D", "D-E", "E-F"], Sections(_feed.Import()));
    }

    [Fact]
    public void The_third_side_of_a_wye_is_not_run_by_reversing_at_its_junction()
    {
        _feed.Add("stops", "E,Elm,59.985,10.23,,,\n").Run("branch", "E 6:00", "C 6:04", "D 6:14")
            .Run("chord", "B1 7:00", "E 7:12");

        Assert.Contains("B-E", Sections(_feed.Import()));
    }

    [Theory]
    [InlineData(0, 1, 2)]
    [InlineData(5, 2, 2)]
    public void A_line_is_single_if_trains_only_ever_meet_at_stations(int shift, int tracks, int platformsAtCedar)
    {
        (_feed.Files["trips"], _feed.Files["stop_times"]) = (_feed.Files["trips"].Split('\n')[0] + "\n", Times);
        foreach (int hour in Enumerable.Range(6, 8))
        {
            _feed.Run($"u{hour}", $"B1 {hour}:10", $"C {hour}:20", $"D {hour}:30")
                .Run($"d{hour}", $"D {hour}:{10 + shift}", $"C {hour}:{20 + shift}", $"B2 {hour}:{30 + shift}");
        }

        var railway = _feed.Import();

        Assert.Equal([tracks, tracks], railway.Sections.Select(section => section.Tracks));
        Assert.Equal(platformsAtCedar, railway.FindStation("C")!.Platforms.Count);
        Assert.Equal(tracks == 1, railway.FindStation("C")!.CanTurn);
    }

    [Fact]
    public void Trains_that_run_side_by_side_get_tracks_and_platforms_of_their_own()
    {
        foreach (int hour in Enumerable.Range(10, 4))
        {
            _feed
                .Run($"slow{hour}", $"B1 {hour}:00", $"C {hour}:10 {hour}:12", $"D {hour}:22")
                .Run($"twin{hour}", $"B2 {hour}:00", $"C {hour}:10 {hour}:12", $"D {hour}:22");
        }

        var railway = _feed.Import();

        Assert.Equal([2, 4, 4], railway.Sections.Select(section => section.Tracks));
        var slow = railway.FindTrain("slow10")!.Calls[1];
        var twin = railway.FindTrain("twin10")!.Calls[1];
        Assert.Equal((null, 3), (slow.Track, twin.Track));
        Assert.NotEqual(slow.Platform, twin.Platform);
    }

    [Fact]
    public void There_is_a_crossover_only_where_trains_can_turn() => Assert.Equal(
        [(true, true), (false, false), (false, false), (true, true)],
        _feed.Import().Stations.Select(station => (station.CanTurn, station.Crossover)));

    [Fact]
    public void A_block_says_which_train_a_unit_works_next_and_otherwise_it_is_guessed()
    {
        _feed.Run("later", "D 8:50", "C 9:00");
        Assert.Equal("back", _feed.Import().FindTrain("out")!.Next);

        _feed.With("trips", "out,2A01,", "out,2A01,7").With("trips", "later,,", "later,,7");
        Assert.Equal("later", _feed.Import().FindTrain("out")!.Next);
    }

    [Fact]
    public void A_quiet_day_has_the_tracks_and_platforms_that_the_busiest_shows()
    {
        _feed.Add("calendar", "week,1,1,1,1,1,0,0,20300101,20301231\n");
        foreach (string id in Enumerable.Range(0, 8).Select(train => $"{10 + (train / 2)}{train % 2}"))
        {
            _feed
                .Add("trips", $"R,week,{id},,\n")
                .Add("stop_times", Trip(
                    id, $"B{(id[2] == '0' ? 1 : 2)} {id[..2]}:00", $"C {id[..2]}:10 {id[..2]}:12", $"D {id[..2]}:22"));
        }

        var sunday = _feed.Import(date: Monday.AddDays(-1));

        Assert.Equal([2, 4, 4], sunday.Sections.Select(section => section.Tracks));
        Assert.Equal(3, sunday.FindStation("C")!.Platforms.Count);
    }

    [Fact]
    public void A_missing_parent_still_groups_its_stops_and_a_call_at_a_parent_adds_no_platform()
    {
        Assert.Equal(2, _feed.Run("odd", "A 6:00", "B 6:10").Import().FindStation("B")!.Platforms.Count);
        Assert.Equal(2, _feed.With("stops", "B,Bjørk,60,10.1,1,,\n", "").Import().FindStation("B")!.Platforms.Count);
    }

    [Theory]
    [InlineData("Cedar,60.0003,10.2")]
    [InlineData("Cedar (Westbound),60.0003,10.2")]
    [InlineData("Cedar,,")]
    public void Stops_of_one_name_without_a_parent_are_one_station(string twin)
    {
        var railway = _feed.Add("stops", $"C2,{twin},,,\n").With("stop_times", "8:50:00,C", "8:50:00,C2").Import();

        Assert.Equal(["A-B", "B-C", "C-D"], Sections(railway));
        Assert.Equal("C2", railway.FindTrain("back")!.Calls[1].Platform);
    }

    [Fact]
    public void Overrides_correct_each_kind_of_guess_at_every_import()
    {
        _feed.Import("""
            { "crossovers": ["cedar"],
              "stations": [{ "id": "Dock", "platforms": ["1", "2", "3"], "yard": { "capacity": 4,
                "spare": { "": 1 } } },
                           { "id": "A", "platforms": 1, "canTurn": false, "codes": ["ASH"] }],
              "sections": [{ "from": "Ash", "to": "Cedar", "tracks": 4, "headway": 120 }] }
            """);
        var railway = _feed.Import(date: Monday.AddDays(1));

        Assert.Equal(
            [(4, 120), (4, 120), (2, null)], railway.Sections.Select(section => (section.Tracks, section.Headway)));
        Assert.Equal(
            [(true, false), (false, false), (true, true), (true, true)],
            railway.Stations.Select(one => (one.Crossover, one.CanTurn)));
        Assert.Equal([1, 2, 2, 3], railway.Stations.Select(station => station.Platforms.Count));
        Assert.Equal(
            (4, 1, "ASH"),
            (railway.Stations[3].Yard!.Capacity, railway.Stations[3].Yard!.Spare[""], railway.Stations[0].Codes[0]));
        Assert.True(Checker.Check(railway, new Scenario(default), new Plan()).Valid);
    }

    [Fact]
    public void An_override_can_give_an_express_its_own_line_or_take_one_away()
    {
        Assert.Equal(
            "A 09:00, D 09:21",
            Calls(_feed.Import("""{ "sections": [{ "from": "A", "to": "D", "direct": true }] }""").FindTrain("fast")!));

        _feed.Add("stops", "E,Elm,60.1,10.3,,,\n").Run("round", "D 6:00", "E 6:12").Run("direct", "A 7:00", "E 7:14");
        Assert.Equal(
            ["A-B", "B-C", "C-D", "D-E"],
            Sections(_feed.Import("""{ "sections": [{ "from": "A", "to": "E", "direct": false }] }""")));
    }

    [Fact]
    public void An_override_for_a_station_that_has_gone_is_skipped_and_a_bad_one_refused()
    {
        _feed.Save("""{ "stations": [{ "id": "Docks", "platforms": 9 }] }""", "feed.overrides.json");
        Assert.EndsWith(
            "feed.overrides.json:1:24: this is skipped, as there is no station 'Docks'; did you mean 'Dock'?",
            Assert.Single(_feed.Read().Warnings.All));

        Assert.Throws<InputException>(() =>
            _feed.Import("""{ "sections": [{ "from": "A", "to": "B", "direct": false }] }"""));
        var error = Assert.Throws<InputException>(() =>
            _feed.Import("""{ "sections": [{ "from": "A", "to": "B", "tracks": 0 }] }"""));
        Assert.EndsWith("feed.overrides.json:1:52: expected a number from 1 to 16, not 0", error.Message);
    }

    public void Dispose() => _feed.Dispose();

    private static string[] Sections(Railway railway) =>
        [.. railway.Sections.Select(section => string.Join('-', new[] { section.From, section.To }.Order())).Order()];
}
