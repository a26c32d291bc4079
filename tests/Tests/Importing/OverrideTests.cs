using System.Text.Json;
using Json.Schema;
using RailOps.Formats;
using RailOps.Importing.Inference;
using RailOps.Tests.Formats;
using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

public sealed class OverrideTests : IDisposable
{
    /// <summary>It has every key.</summary>
    public const string Whole = """
        { "format": "railops.overrides/1",
          "stations": [
            { "id": "Dock", "name": "Dock Quay", "lat": 60.001, "lon": 10.3, "turnTime": 420, "area": "East",
              "yard": { "capacity": 4, "spare": { "DMU": 1 } }, "canTurn": true, "crossover": true, "codes": ["DQ"] },
            { "id": "C", "platforms": [
                { "id": "Up", "from": ["Ash"], "to": ["Dock"], "length": 150, "codes": ["U"], "stop": "C-up" },
                { "id": "Down", "from": ["Dock"], "to": ["Ash"] }] },
            { "id": "A", "platforms": ["1"], "routes": [
                { "id": "out", "platform": "1", "to": "B", "sections": [{ "id": "a1", "seconds": 20 }] }] }],
          "junctions": [{ "id": "J", "name": "Fen Junction", "lat": 60, "lon": 10.25, "neighbours": ["C", "D"] }],
          "sections": [
            { "from": "B", "to": "A", "km": 6.5, "tracks": 2, "headway": 150, "electrified": true, "direct": true,
              "layout": [{ "track": 1, "sections": [{ "id": "b1", "seconds": 30 }, { "id": "b2", "seconds": 40 }] }] },
            { "from": "C", "to": "D", "via": ["J"], "stocks": ["DMU"] }],
          "crossovers": ["C"],
          "routes": [{ "id": "Local", "through": "D", "stock": "DMU", "length": 90, "line": "L", "category": "slow" }],
          "trains": [
            { "id": "1X01", "name": "Flyer", "line": "X", "category": "fast", "stock": "EMU", "length": 120,
              "next": null, "coupled": [],
              "calls": [{ "station": "B", "platform": "2", "track": 1, "minRun": 300, "pass": false }] }],
          "emptyRuns": [{ "id": "5Z01", "stock": "DMU", "length": 90, "calls": [
            { "station": "D", "dep": "22:00", "track": 2, "minRun": 60 },
            { "station": "B", "arr": "22:20", "platform": "2" }] }] }
        """;

    private readonly TinyGtfs _feed = new();

    [Fact]
    public void The_schema_accepts_every_key_and_the_railway_has_what_each_says()
    {
        var schema = JsonSchema.FromFile(Places.InRepository("schemas/overrides.schema.json"));
        using var json = JsonDocument.Parse(Whole);
        var railway = Tiny.ReadRailway(Tiny.Written(RailwayFile.Write, _feed.Import(Whole)));

        Assert.True(schema.Evaluate(json.RootElement).IsValid);
        Assert.Empty(_feed.Read().Warnings.All);
        Assert.True(Checker.Check(railway, new Scenario(default), new Plan()).Valid);
        var dock = railway.FindStation("D")!;
        Assert.Equal(("Dock Quay", 60.001, 420, "East"), (dock.Name, dock.Latitude, dock.TurnTime, dock.Area));
        var up = railway.FindStation("C")!.Platforms[0];
        Assert.Equal(("B", "J", 150, "C-up"), (up.From![0], up.To![0], up.Length, up.Stop));
        Assert.Equal("out", railway.FindStation("A")!.Routes[0].Id);
        var detailed = railway.Sections.Single(section => section.Layout.Count > 0);
        Assert.Equal(("B", "A", 6.5, 150), (detailed.From, detailed.To, detailed.Kilometres, detailed.Headway));
        Assert.Equal(2, railway.Sections.Count(section => section.Stocks is ["DMU"]));
        var local = railway.FindTrain("out")!;
        Assert.Equal(("DMU", 90, "L", "slow"), (local.Stock, local.Length, local.Line, local.Category));
        var fast = railway.FindTrain("fast")!;
        Assert.Equal(("Flyer", "EMU", 120), (fast.Name, fast.Stock, fast.Length));
        var stated = fast.Calls[1];
        Assert.Equal(("2", 1, 300, false), (stated.Platform, stated.Track, stated.MinRun, stated.Passes));
        var empty = railway.FindTrain("5Z01")!;
        Assert.Equal((true, "DJCB"), (empty.IsEmptyRun, string.Concat(empty.Calls.Select(call => call.Station))));
        Assert.Equal("Down", empty.Calls[2].Platform);
    }

    [Fact]
    public void A_junction_lies_between_its_neighbours_and_is_no_station()
    {
        _feed.Add("stops", "E,Elm,60.05,10.3,,,\n").Run("branch", "B1 6:00", "C 6:10", "E 6:22");

        var day = Import("""{ "junctions": [{ "id": "Fen", "neighbours": ["Cedar", "Dock", "Elm"] }] }""");

        var junction = day.Railway.FindStation("Fen")!;
        Assert.Equal((0, false, true), (junction.Platforms.Count, junction.CanTurn, junction.Crossover));
        Assert.Equal(["B", "C", "Fen", "E"], day.Railway.FindTrain("branch")!.Calls.Select(call => call.Station));
        Assert.Equal(["A", "B", "C", "Fen", "D"], day.Railway.FindTrain("fast")!.Calls.Select(call => call.Station));
        Assert.Equal(
            "Another way for 3 trains between Cedar and Dock: by Fen, and no longer direct", day.SideEffects[0].Text);
        Assert.Equal(["out", "back", "fast"], day.SideEffects[0].Trains);
    }

    [Fact]
    public void An_import_tells_what_an_override_has_changed_besides()
    {
        Assert.Equal(
            ["Another way for 1 train between Ash and Dock: direct, and no longer by Bjørk, Cedar"],
            Changes("""{ "sections": [{ "from": "A", "to": "D", "direct": true }] }""").Take(1));
        Assert.Equal(
            ["Now a crossover, at Cedar"], Changes("""{ "stations": [{ "id": "C", "canTurn": true }] }"""));
        Assert.Equal(
            ["Another next train for 1 train: 2A01"], Changes("""{ "trains": [{ "id": "back", "stock": "EMU" }] }"""));
        Assert.Contains(
            "Another platform than the timetable's for 1 train: 2A01",
            Changes("""{ "stations": [{ "id": "B", "platforms": [{ "id": "1", "from": ["D"] }, "2"] }] }"""));
        Assert.Empty(Changes("""{ "stations": [{ "id": "C", "area": "West" }] }"""));

        IEnumerable<string> Changes(string overrides) => Import(overrides).SideEffects.Select(effect => effect.Text);
    }

    [Fact]
    public void A_stated_link_outranks_a_block_and_the_unit_that_it_frees_is_guessed_anew()
    {
        _feed.Run("later", "D 8:50", "C 9:00", "B2 9:10", "A 9:20")
            .Set("trips", "block_id", "7", "out").Set("trips", "block_id", "7", "back");

        Assert.Equal("back", _feed.Import().FindTrain("out")!.Next);
        Assert.Equal("later", NextOfOut("""{ "trains": [{ "id": "2A01", "next": "later" }] }"""));
        Assert.Null(NextOfOut("""{ "trains": [{ "id": "2A01", "next": null }] }"""));
        Assert.Null(NextOfOut("""{ "trains": [{ "id": "out", "stock": "D" }, { "id": "back", "stock": "E" }] }"""));

        string? NextOfOut(string overrides) => _feed.Import(overrides).FindTrain("out")!.Next;
    }

    [Fact]
    public void Trains_on_a_line_without_wires_are_diesels_and_only_those_may_be_brought_there()
    {
        _feed.Run("short", "A 6:00", "B1 6:10");

        var railway = _feed.Import("""{ "sections": [{ "from": "C", "to": "D", "electrified": false }] }""");

        Assert.Equal(["diesel", "diesel", "diesel", "electric"], railway.Trains.Select(train => train.Stock));
        Assert.Equal([null, null, "diesel"], railway.Sections.Select(section => section.Stocks?.Single()));
    }

    [Fact]
    public void A_stated_coupling_gives_the_portion_the_times_of_its_train_and_an_empty_list_parts_two()
    {
        _feed.Run("near", "A 8:01", "B1 8:11").Run("twin", "B2 9:01", "A 9:10", "B1 9:25");
        _feed.Run("half", "D 8:40", "C 8:50", "B2 9:00");
        Assert.NotEmpty(_feed.Import().Trains.SelectMany(train => train.Couplings));

        var railway = _feed.Import("""
            { "trains": [{ "id": "near", "coupled": [{ "with": "2A01", "from": "Ash", "to": "B" }] },
                         { "id": "half", "coupled": [] }] }
            """);

        var portion = Assert.Single(railway.Trains, train => train.Couplings.Count > 0);
        Assert.Equal(("A 08:00, B 08:10", new Coupling("out", "A", "B")), (Calls(portion), portion.Couplings[0]));
    }

    [Theory]
    [InlineData("""{ "trains": [{ "id": "2A03" }] }""", "there is no train '2A03'; did you mean '2A01'?")]
    [InlineData("""{ "routes": [{ "id": "Locl" }] }""", "there is no route 'Locl'; did you mean 'Local'?")]
    [InlineData("""{ "trains": [{ "id": "back", "next": "fast" }] }""", "where 'back' ends, once it has arrived")]
    [InlineData(
        """{ "trains": [{ "id": "out", "calls": [{ "station": "C", "platform": "4" }] }] }""",
        "Cedar has no platform '4'; name its platforms under 'stations'")]
    [InlineData(
        """{ "trains": [{ "id": "out", "calls": [{ "station": "C", "track": 3 }] }] }""",
        "the line from there has 2 tracks")]
    [InlineData(
        """{ "trains": [{ "id": "out", "coupled": [{ "with": "fast", "from": "A", "to": "B" }] }] }""",
        "the two do not run that stretch by the same way at the same times")]
    public void What_does_not_fit_the_timetable_is_skipped_with_a_warning(string overrides, string warning)
    {
        _feed.Import(overrides);

        Assert.EndsWith(warning, Assert.Single(_feed.Read().Warnings.All), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{ "junctions": [{ "id": "C", "neighbours": ["A", "B"] }] }""", "1:25: there is already a station")]
    [InlineData("""{ "junctions": [{ "id": "J", "neighbours": ["A"] }] }""", "1:44: a junction has from 2 to 16")]
    [InlineData("""{ "sections": [{ "from": "A", "to": "C", "km": 9 }] }""", "1:48: 'km' is for one section")]
    [InlineData("""{ "stations": [{ "id": "A", "lat": 60 }] }""", "1:16: 'lon' is missing")]
    [InlineData("""{ "stations": [{ "id": "A", "turnTime": -1 }] }""", "1:41: expected a number from 0 to")]
    [InlineData("""{ "diagrams": "none.csv" }""", "none.csv: cannot read it: there is no such file")]
    [InlineData(
        """{ "stations": [{ "id": "C", "platforms": [{ "id": "1", "from": ["A"] }] }] }""",
        "train back cannot reach platform 1 at Cedar from Dock")]
    [InlineData(
        """
        { "sections": [{ "from": "A", "to": "C", "direct": false, "via": ["D"] },
                       { "from": "A", "to": "D", "direct": false, "via": ["C"] }] }
        """,
        "doubles back")]
    public void What_cannot_be_is_refused(string overrides, string error) =>
        Assert.Contains(error, Assert.Throws<InputException>(() => _feed.Import(overrides)).Message);

    public void Dispose() => _feed.Dispose();

    private ImportedDay Import(string overrides)
    {
        _feed.Save(overrides, "feed.overrides.json");
        return _feed.Read().Require(Monday);
    }
}
