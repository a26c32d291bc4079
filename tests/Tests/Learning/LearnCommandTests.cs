using RailOps.Feeds.GtfsRealtime;
using RailOps.Formats;
using RailOps.Learning;
using RailOps.Simulation;
using RailOps.Storage;
using RailOps.Tests.Cli;
using RailOps.Tests.Feeds;
using RailOps.Tests.Importing;
using RailOps.Tests.Live;
using Relationship = RailOps.Feeds.GtfsRealtime.StopTimeUpdate.Types.Relationship;

namespace RailOps.Tests.Learning;

public sealed class LearnCommandTests : IDisposable
{
    private static readonly long Eight = new DateTimeOffset(2030, 6, 3, 8, 0, 0, TimeSpan.FromHours(2))
        .ToUnixTimeSeconds();

    private readonly Workspace _work = new();
    private readonly TinyGtfs _feed = new();

    public void Dispose()
    {
        _work.Dispose();
        _feed.Dispose();
    }

    [Fact]
    public async Task What_is_learned_up_to_a_date_is_published_by_solve_with_its_uncertainty()
    {
        File.WriteAllText(_work["times.csv"], RunDays.Table(RunDays.Times(_feed.Import(), days: 9, LosesTime)));

        var learned = await _work.Run(
            "learn", "--railway", _feed.Folder(), "--as-run", "times.csv", "--until", "2030-06-10", "--out", "l.json");
        var stops = await Published("--learned", "l.json");

        Assert.Contains("8 days, 2030-06-03 to 2030-06-10", learned.Output);
        Assert.True(stops[0].Departure is { Delay: 60, HasUncertainty: true, Uncertainty: 0 });
        Assert.InRange(stops[^1].Arrival.Delay, 240, 300);
        Assert.InRange(stops[^1].Arrival.Uncertainty, 15, 200);
    }

    [Fact]
    public async Task The_imports_warnings_are_told_once()
    {
        File.WriteAllText(_work["times.csv"], RunDays.Table(RunDays.Times(_feed.Import(), days: 2, LosesTime)));
        _feed.Add("stop_times", TinyGtfs.Trip("ghost", "A 7:00", "D 7:30"));

        var learned = await _work.Run("learn", "--railway", _feed.Folder(), "--as-run", "times.csv", "--out", "l.json");

        Assert.Equal(0, learned.ExitCode);
        Assert.Single(learned.Errors.Split('\n'), line => line.Contains("'ghost'", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_replay_keeps_a_platform_gap_that_is_given_as_the_default_though_another_was_learned()
    {
        var learned = RunDays.Learn(_feed.Import(), days: 2, LosesTime);
        learned = learned with { Corrections = learned.Corrections with { PlatformGap = 90 } };
        LearnedFile.Write(_work["l.json"], learned);
        var actual = new ActualDay(TinyGtfs.Monday, learned.ApplyTo(_feed.Import()), []);
        var scenario = new Scenario(default) { Policy = new() { PlatformGap = 180 } };
        await using var rig = await Rig.Bare();
        var replay = new DayReplay(actual, scenario, rig.Connection)
        {
            Learned = InputFile.Read(_work["l.json"]),
            OnStep = _ => Task.CompletedTask,
        };

        await replay.RunAsync(from: 8 * 3600, until: 8 * 3600, Rig.Stop);

        var timetable = (await rig.Part<Archive>().LatestPlanAsync())!.Day.Timetable;
        Assert.Equal((90, 180), (timetable.Railway.PlatformGap, timetable.Policy.PlatformGap));
    }

    [Fact]
    public async Task An_advised_cut_is_published_for_a_scenario_but_not_in_shadow_mode()
    {
        File.WriteAllText(_work["blocked.json"], """
            { "now": "8:00",
              "disruptions": [{ "type": "blockade", "from": "C", "to": "D", "start": "8:00", "end": "12:00" }] }
            """);

        var followed = await Published("--scenario", "blocked.json");
        var shadow = await Published("--scenario", "blocked.json", "--shadow");

        Assert.Equal(
            (Relationship.Skipped, Relationship.NoData),
            (followed[^1].ScheduleRelationship, shadow[^1].ScheduleRelationship));
    }

    [Fact]
    public async Task A_running_railway_tells_passengers_what_was_learned_and_none_of_its_advice_in_shadow_mode()
    {
        LearnedFile.Write(_work["l.json"], RunDays.Learn(_feed.Import(), days: 8, LosesTime));
        await using var rig = await Rig.Bare(
            $"Tracker:Railway={_feed.Folder()}", "Tracker:Date=2030-06-03", $"Tracker:Learned={_work["l.json"]}",
            "Tracker:Shadow=true");

        // The rig's clock is in UTC, two hours behind this railway's.
        await rig.Step("5:50");
        var plan = await rig.Step("6:01", Rig.Left("out", "A", "6:01"), Rig.Blocked("C", "D", until: "10:00"));
        var news = await rig.Connection.Plans.GetPassengerNewsAsync(new(), cancellationToken: Rig.Stop);

        var stops = news.Trains.Single(train => train.Train.Id == "out").Stops;
        Assert.True(plan.Summary.CancelledLegs > 0);
        Assert.DoesNotContain(news.Trains.SelectMany(train => train.Stops), stop => stop.DepartureCancelled);
        Assert.Equal(["A", "B", "C"], stops.Select(stop => stop.Station));
        Assert.InRange(stops[^1].Arrival.Seconds - Rig.At("6:20").Seconds, 240, 300);
        Assert.True(stops[^1].ArrivalUncertainty > 0);
    }

    private static int? LosesTime(int day, string train, string station, EventKind kind) =>
        train != "out" ? 0 : (10 * day) + (station is "C" or "D" ? 240 : 0);

    private async Task<IList<StopTimeUpdate>> Published(params string[] options)
    {
        var left = new StopTimeUpdate { StopId = "A", Departure = new() { Time = Eight + 60, Uncertainty = 0 } };
        var unknown = new StopTimeUpdate { StopId = "B1", ScheduleRelationship = Relationship.NoData };
        File.WriteAllBytes(_work["now.pb"], Realtime.Feed(Eight + 90, Realtime.Trip("out", left, unknown)));
        var solved = await _work.Run(
        [
            "solve", "--railway", _feed.Folder(), "--date", "2030-06-03", "--updates", "now.pb", "--out", "new.json",
            "--work-limit", "5", "--trip-updates", "out.pb", .. options,
        ]);
        Assert.True(solved.ExitCode == 0, solved.Errors);
        return FeedMessage.Parser.ParseFrom(File.ReadAllBytes(_work["out.pb"])).Entity
            .Single(entity => entity.TripUpdate.Trip.TripId == "out").TripUpdate.StopTimeUpdate;
    }
}
