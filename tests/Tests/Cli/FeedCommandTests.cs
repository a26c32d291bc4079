using System.Text.Json;
using RailOps.Cluster;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Formats;
using RailOps.Tests.Feeds;
using RailOps.Tests.Formats.Crews;
using RailOps.Tests.Importing;
using RailOps.Tests.Room;
using static RailOps.Tests.Feeds.Realtime;
using TripRelationship = RailOps.Feeds.GtfsRealtime.TripDescriptor.Types.Relationship;

namespace RailOps.Tests.Cli;

public sealed class FeedCommandTests(ServerFixture servers) : IDisposable
{
    private static readonly long Midnight = new DateTimeOffset(2030, 6, 3, 0, 0, 0, TimeSpan.FromHours(2))
        .ToUnixTimeSeconds();

    private readonly Workspace _work = new();
    private readonly TinyGtfs _feed = new();

    [Fact]
    public async Task Import_says_what_it_read_and_guessed_and_never_overwrites_the_overrides()
    {
        string overrides =
            _feed.Save("""{ "sections": [{ "from": "C", "to": "D", "tracks": 1 }] }""", "feed.overrides.json");

        var done = await _work.Run("import", _feed.Folder(), "--date", "2030-06-03", "--out", "tiny.json");
        var refused = await _work.Run("import", _feed.Folder(), "--date", "2030-06-03", "--out", overrides);

        Assert.Contains(
            "3 trains on 2 routes, with 10 stop times at 4 stations", done.Output, StringComparison.Ordinal);
        Assert.Contains("3 sections: 1 with 1 track, 2 with 2 tracks", done.Output, StringComparison.Ordinal);
        Assert.Equal("Europe/Oslo", RailwayFile.Read(_work["tiny.json"]).TimeZone);
        Assert.Equal(2, refused.ExitCode);
    }

    [Fact]
    public async Task A_snapshot_of_a_late_train_is_crewed_from_the_runs_of_the_feeds_own_date()
    {
        File.WriteAllBytes(_work["now.pb"], Feed(
            At("8:25"), Trip("out", Due("A", At("8:24"))),
            Trip(TripRelationship.Added, "extra", Due("A", At("10:00")), Due("C", At("10:15")))));
        Directory.CreateDirectory(_work["crews"]);
        File.Copy(TinyCrews.PathOf("run_events.txt"), _work["crews/run_events.txt"]);
        File.WriteAllText(_work["gone.json"], """{ "now": "8:25", "crewAbsences": [{ "duty": 3 }] }""");
        string[] inputs =
        [
            "--railway", _feed.Folder(), "--date", "2030-06-03", "--updates", "now.pb", "--scenario", "gone.json",
            "--crews", "crews", "--json",
        ];

        var solved = await _work.Run(["solve", .. inputs, "--out", "new.json", "--work-limit", "20"]);

        Assert.True(solved.ExitCode == 0, solved.Output + solved.Errors);
        Assert.Equal(0, solved.Json.GetProperty("crews").Number("uncoveredLegs"));
        Assert.Contains("3", JsonElement.Parse(File.ReadAllText(_work["new.json"])).Each("duties", "duty"));
    }

    [Fact]
    public async Task A_snapshot_is_the_state_of_the_railway_and_check_reads_it_alike()
    {
        File.WriteAllBytes(_work["now.pb"], Feed(
            At("8:05"), Trip("out", Due("A", At("8:04")), Due("B2", At("8:15"))),
            Trip(TripRelationship.Canceled, "back"),
            Trip(TripRelationship.Added, "extra", Due("A", At("10:00")), Due("C", At("10:15")))));
        string[] inputs = ["--railway", _feed.Folder(), "--date", "2030-06-03", "--updates", "now.pb", "--json"];

        var solved = await _work.Run(["solve", .. inputs, "--out", "new.json", "--work-limit", "20"]);
        var judged = await _work.Run(["check", .. inputs, "--plan", "new.json"]);

        Assert.Equal((true, 3), (solved.Json.GetProperty("valid").GetBoolean(), solved.Json.Number("cancelledLegs")));
        Assert.Equal((0, solved.Json.Number("cost")), (judged.ExitCode, judged.Json.Number("cost")));
        var plan = JsonElement.Parse(File.ReadAllText(_work["new.json"]));
        Assert.Equal(["extra"], plan.Each("extraTrains", "id"));
        Assert.Equal(
            ("08:04", "08:15", "2"),
            plan.List("trains")[0].List("calls") is var calls
                ? (calls[0].Text("dep"), calls[1].Text("arr"), calls[1].Text("platform"))
                : default);
    }

    [Fact]
    public async Task At_night_an_update_without_a_date_means_the_nearer_run_even_of_the_day_before()
    {
        _feed.Run("night", "A 23:50", "B1 24:05", "C 24:15", "D 24:25");
        File.WriteAllBytes(_work["now.pb"], Feed(At("0:10"), Trip("night", Late("C", 600))));

        var solved = await _work.Run(
            "solve",
            "--railway",
            _feed.Folder(),
            "--date",
            "2030-06-03",
            "--updates",
            "now.pb",
            "--out",
            "new.json",
            "--work-limit",
            "20");
        var other = await _work.Run(
            "solve",
            "--railway",
            _feed.Folder(),
            "--date",
            "2030-06-05",
            "--updates",
            "now.pb",
            "--out",
            "new.json");

        var train = Assert.Single(JsonElement.Parse(File.ReadAllText(_work["new.json"])).List("trains"));
        Assert.Equal(
            (0, "night@2030-06-02", "00:35"), (solved.ExitCode, train.Text("id"), train.List("calls")[^1].Text("arr")));
        Assert.Contains(
            "now.pb: it was made at 2030-06-03 00:10 in Europe/Oslo, which is not on the service day 2030-06-05",
            other.Errors,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_SIRI_snapshot_and_a_scenario_are_solved_together_and_the_plan_reads_back()
    {
        File.WriteAllText(
            _work["now.xml"],
            SiriTests.Delivery("out", SiriTests.Calls(SiriTests.Stop("B1", "ExpectedArrival 08:13"))));
        File.WriteAllText(
            _work["slow.json"],
            """
            { "now": "8:00", "disruptions": [{ "type": "speedRestriction", "from": "C", "to": "D",
              "start": "8:00", "end": "10:00", "extraSeconds": 400 }] }
            """);
        string[] solve = ["solve", "--railway", _feed.Folder(), "--date", "2030-06-03", "--work-limit", "20", "--json"];

        var first = await _work.Run([
            .. solve,
            "--updates",
            "now.xml",
            "--scenario",
            "slow.json",
            "--out",
            "a.json",
            "--trip-updates",
            "a.pb",
            "--alerts",
            "alerts.pb",
        ]);
        var second = await _work.Run([.. solve, "--updates", "a.pb", "--out", "b.json", "--trip-updates", "b.pb"]);

        Assert.InRange(first.Json.Number("arrivalDelay"), 1000, 5000);
        Assert.Equal(Times("a.pb"), Times("b.pb"));
        Assert.Equal(
            Read("a.pb").Entity.SelectMany(entity => entity.TripUpdate.StopTimeUpdate.Skip(1))
                .Sum(stop => stop.Arrival.Delay),
            second.Json.Number("arrivalDelay"));
        Assert.Equal(Alert.Types.Effect.SignificantDelays, Read("alerts.pb").Entity.Single().Alert.Effect);
        AssertValid(Read("a.pb"), _feed.Import());

        FeedMessage Read(string name) => FeedMessage.Parser.ParseFrom(File.ReadAllBytes(_work[name]));

        IEnumerable<(string, string, long, long)> Times(string name) =>
            from entity in Read(name).Entity
            from stop in entity.TripUpdate.StopTimeUpdate
            select (entity.Id, stop.StopId, stop.Arrival.Time, stop.Departure.Time);
    }

    [Fact]
    public async Task Serve_imports_each_day_of_a_feed_for_itself()
    {
        _feed.With("calendar", "20300101,20301231", "20200101,20991231");
        using var serve = new Child(
            "dotnet",
            [Workspace.Railops, "serve", "--railway", _feed.Folder(), "--data", _work["data"], "--port", "0"]);

        await serve.SaysAsync("Serving North Rail");
        Assert.Contains("nominal mode", await serve.SaysAsync("Plan 1"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_whole_blockade_runs_from_berth_steps_to_the_same_day_as_from_reports()
    {
        string[] simulate =
        [
            "simulate",
            "--railway",
            Places.InRepository("samples/railway.json"),
            "--scenario",
            Places.InRepository("samples/scenarios/morning.json"),
            "--until", "10:00", "--work-limit", "10", "--set", "Control:StepSeconds=120", "--json",
        ];

        var described =
            await _work.Run([.. simulate, "--out", "described.json", "--describer", (await servers.Get()).Stomp]);
        await _work.Run([.. simulate, "--out", "reported.json"]);

        Assert.True(described.ExitCode == 0, described.Output);
        Assert.InRange(described.Json.Number("turns"), 1, 100);
        Assert.Equal(File.ReadAllText(_work["reported.json"]), File.ReadAllText(_work["described.json"]));
    }

    public void Dispose()
    {
        _work.Dispose();
        _feed.Dispose();
    }

    private static long At(string time) => Midnight + ServiceTime.Parse(time).Seconds;
}
