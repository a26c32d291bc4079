using RailOps.Cli.Live;
using RailOps.Contracts;
using RailOps.Rescheduling;
using RailOps.Tests.Formats;
using static RailOps.Tests.Live.Rig;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.Tests.Live;

public class TrackerTests
{
    private static readonly TrainReport[] OnTime =
    [
        Left("down1", "D", "7:58"), Left("up1", "A", "8:00"), Came("down1", "C", "8:08"), Left("down1", "C", "8:10"),
        Came("up1", "B", "8:10"), Left("up1", "B", "8:12"),
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Duplicates_and_disorder_change_nothing(int seed)
    {
        TrainReport[] reports = [.. OnTime, .. OnTime];
        new Random(seed).Shuffle(reports);
        await using var rig = await Start();
        var plan = await rig.Step("8:13", reports);

        Assert.Equal(["A - 8:00", "B 8:10 8:12"], await rig.Progress("up1"));
        Assert.Equal(new ReportCounts { Used = 6, Duplicates = 6 }, (await rig.State()).Reports);
        Assert.Equal((ControlMode.Nominal, 0), (plan.Summary.Mode, plan.Summary.Cost));
    }

    [Fact]
    public async Task A_gap_is_filled_until_its_report_comes()
    {
        await using var rig = await Start();
        await rig.Step("8:15", [.. OnTime.Where(report => report.Train.Id == "down1"), Left("up1", "B", "8:14")]);
        Assert.Equal(["A - 8:02 ?", "B 8:12 8:14 ?"], await rig.Progress("up1"));

        var plan = await rig.Step("8:16", Left("up1", "A", "8:00"), Came("up1", "B", "8:10"));
        Assert.Equal(["A - 8:00", "B 8:10 8:14", "C 8:23:30 -"], Calls(plan, "up1")!);
        Assert.Equal(ControlMode.Delay, plan.Summary.Mode);
    }

    [Fact]
    public async Task A_bad_report_is_refused_with_its_place_and_the_rest_is_used()
    {
        await using var rig = await Start();
        await rig.Step(
            "8:01",
            Left("ghost", "A", "8:00"),
            Left("up1", "Nowhere", "8:00"),
            Left("up1", "D", "8:00"),
            Came("up1", "B", "8:10"),
            Report(Kind.Unspecified, "up1", "A", "8:00"),
            Report(Kind.Departed, "up1", "aston", "8:00", platform: "9"));

        Assert.Equal(
            [
                "reports[0].train: there is no train 'ghost' in service",
                "reports[1].station: there is no station 'Nowhere'",
                "reports[2].station: train up1 makes no such call at Dale",
                "reports[3].time: it has not come yet",
                "reports[4].kind: it must be ARRIVED, DEPARTED, PASSED or PLATFORM",
                "reports[5].platform: Aston has no platform '9'; the rest was used",
            ],
            rig.Refusals);
        Assert.Equal(["A - 8:00"], await rig.Progress("up1"));
    }

    [Fact]
    public async Task A_train_that_silently_fails_to_leave_is_expected_ever_later()
    {
        await using var rig = await Start();
        await rig.Step("7:59", OnTime[0]);
        Assert.Equal("A - 8:01", Calls(await rig.Step("8:01"), "up1")![0]);
        Assert.Equal("A - 8:04", Calls(await rig.Step("8:02"), "up1")![0]);
        Assert.Equal("A - 8:10", Calls(await rig.Step("8:05"), "up1")![0]);
        Assert.Equal("up1", Assert.Single((await rig.State()).Overdue).Id);

        Assert.Equal("A - 8:06", Calls(await rig.Step("8:06", Left("up1", "A", "8:06")), "up1")![0]);
        Assert.Empty((await rig.State()).Overdue);
    }

    [Fact]
    public async Task A_lost_train_is_taken_to_follow_the_plan_and_a_correction_still_stands()
    {
        await using var rig = await Start(null, "Tracker:LostMinutes=1");
        await rig.Step("8:01", OnTime[..2]);
        await rig.Step("8:12");
        Assert.Equal(["A - 8:00", "B 8:10 - ?"], await rig.Progress("up1"));

        await rig.Step("8:13", Left("up1", "A", "8:11"));
        Assert.Equal(["A - 8:11"], await rig.Progress("up1"));
    }

    [Fact]
    public async Task A_silent_train_is_not_taken_to_have_entered_an_open_disruption()
    {
        await using var rig = await Start(null, "Tracker:LostMinutes=1");
        Assert.Equal("D - 8:02", Calls(await rig.Step("7:51", Blocked("C", "D", "8:02")), "down1")![0]);
        await rig.Step("8:05");

        Assert.Equal(["A - 8:00 ?"], await rig.Progress("up1"));
        Assert.Empty(await rig.Progress("down1"));
    }

    [Fact]
    public async Task A_withdrawn_delay_wakes_a_resting_loop()
    {
        await using var rig = await Start(null, "Control:StepSeconds=1");
        var late =
            new DelayReport
            {
                Kind = DelayReport.Types.Kind.LateDeparture,
                Train = new() { Id = "up2" },
                Station = "C",
                Seconds = 120,
            };
        var plan = await rig.Step("7:51", late);
        for (int second = 1; second < 9; second++)
        {
            plan = await rig.Step(
                $"7:51:0{second}", Report(Kind.Platform, "up2", "B", "7:51", platform: $"{1 + (second % 2)}"));
        }

        Assert.True(plan.Summary is { Cost: > 0, Figures.Stop: "resting" });

        Assert.Equal(0, (await rig.Step("7:51:10", new DelayReport(late) { Seconds = 0 })).Summary.Cost);
    }

    [Fact]
    public async Task Batches_that_share_a_write_keep_their_own_clocks()
    {
        await using var rig = await Start();
        var untimed = new TrainReport(OnTime[0]) { Time = null };
        ReportBatch[] batches = [new() { Clock = At("7:58"), Reports = { untimed } }, new() { Clock = At("7:59") }];
        await rig.Part<StateTracker.Tracker>().ReportAsync(batches, fromFeed: true);

        Assert.Equal(["D - 7:58"], await rig.Progress("down1"));
    }

    [Fact]
    public async Task Reality_wins_over_the_rules()
    {
        // One train leaves early, on the heels of another and on the wrong track, and both end up at one platform.
        var reckless = Left("up2", "A", "8:00:20");
        reckless.Track = 2;
        await using var rig = await Start();
        var plan = await rig.Step(
            "8:11", [.. OnTime[..5], reckless, Report(Kind.Arrived, "up2", "B", "8:05", platform: "1")]);

        Assert.Equal(["A - 8:00:20", "B 8:05 8:32"], Calls(plan, "up2")![..2]);
        Assert.Equal(2, plan.Trains.Single(train => train.Train.Id == "up2").Calls[0].Track);
    }

    [Fact]
    public async Task A_train_that_runs_although_it_was_cancelled_is_planned_on()
    {
        await using var rig = await Start();
        var cut = await rig.Step("8:01", [.. OnTime[..2], Blocked("B", "C", "11:00")]);
        Assert.Equal("B 8:10 -", Calls(cut, "up1")![1]);

        var plan = await rig.Step("8:13", OnTime[2], OnTime[4], OnTime[5]);
        Assert.DoesNotContain("C - -", Calls(plan, "up1") ?? []);
        Assert.DoesNotContain(plan.Turns, turn => turn.From.Id == "up1" && turn.Station == "B");
        Assert.Contains(plan.Summary.Difference.Withdrawn, action => action.Train.Id == "up1");
    }

    [Fact]
    public async Task The_turn_of_a_unit_that_is_already_there_is_due_from_when_it_is_announced()
    {
        await using var rig = await WithoutFeed();
        await rig.Step("8:11");

        var first = await rig.Step("8:11:30", Blocked("B", "C", "12:00"));
        var next = await rig.Step("8:13");

        Assert.All([first, next], plan => Assert.Equal(
            At("8:11:30"), plan.Summary.Actions
                .Single(action => action is { Kind: PlanAction.Types.Kind.Turn, Train.Id: "up1" }).Due));
    }

    [Fact]
    public async Task A_deadlock_strands_one_train_and_the_others_keep_their_plan()
    {
        // Cole has one platform, at which up2 waits for the single track that down1 has already entered.
        var line = Checking.TinyLine.Line;
        Station[] stations =
            [
                .. line.Stations.Select(station =>
                    station.Id == "C" ? new("C") { Platforms = [new("2")], CanTurn = false } : station),
            ];
        await using var rig =
            await Start(new Railway("Narrow", stations, line.Sections, [line.Trains[1], line.Trains[2]]));
        var plan = await rig.Step("8:43", Came("up2", "C", "8:42"), Left("down1", "D", "8:42"));

        Assert.Equal(("up2", "C"), plan.Summary.Stranded.Select(stuck => (stuck.Train.Id, stuck.Station)).Single());
        Assert.Equal(["C 8:42 -", "D - -"], Calls(plan, "up2")![2..]);
        Assert.DoesNotContain("A - -", Calls(plan, "down1")!);
        var next = await rig.Step("8:44");
        Assert.Equal((false, 1), (next.Summary.NoticeWaived, next.Summary.Stranded.Count));

        plan = await rig.Step("8:53", Came("down1", "C", "8:52"), Left("up2", "C", "8:53"));
        Assert.Equal((0, 0), (plan.Summary.Stranded.Count, plan.Summary.CancelledLegs));
    }

    [Fact]
    public void A_snapshot_in_which_two_trains_face_each_other_gives_a_plan_for_the_rest_and_names_the_doubt()
    {
        Train[] trains =
        [
            Checking.TinyLine.Run("east", "A - 8:00 -", "B 8:10 8:11 1", "C 8:21 - -"),
            Checking.TinyLine.Run("west", "C - 8:30 -", "B 8:40 8:41 1", "A 8:51 - -"),
            Checking.TinyLine.Run("later", "A - 10:00 -", "B 10:10 10:11 1", "C 10:21 - -"),
        ];
        Station halt = new("B") { Platforms = [new("1")], CanTurn = false };
        var line = new Railway(
            "Single", [new("A"), halt, new("C")], [new("A", "B") { Tracks = 1 }, new("B", "C") { Tracks = 1 }], trains);
        var day = Operations.OperatingDay.Alone(new("", line, new(), TimeZoneInfo.Utc), Date);
        var batch = new ReportBatch { Reports = { Left("east", "A", "8:30"), Left("west", "C", "8:30") } };

        var impression = BatchScenario.Of(day, batch, At("8:31"), new Scenario(default), shadow: false);

        Assert.StartsWith("No plan can move west, which is left out from B on.", Assert.Single(impression.Doubts));
        var plan = Solving.Solver
            .Solved(new Rescheduler(day.Railway), day.Railway, Solving.Solver.Ask(impression.Scenario)).Plan!;
        Assert.All(plan.Trains.Where(train => train.Id != "west"), train => Assert.NotNull(train.Calls[^1].Arrival));
    }

    [Fact]
    public async Task A_reported_platform_binds_a_train_on_its_way_there()
    {
        await using var rig = await Start();
        var plan = await rig.Step("8:01", [.. OnTime[..2], Report(Kind.Platform, "up1", "B", "8:01", platform: "2")]);

        Assert.Equal("2", plan.Trains.Single(train => train.Train.Id == "up1").Calls[1].Platform);

        await rig.Load(Checking.TinyLine.Variant(train: train => train with { Line = "renamed" }));
        Assert.Equal("2", (await rig.Plan()).Trains.Single(train => train.Train.Id == "up1").Calls[1].Platform);
    }

    [Fact]
    public async Task A_restart_loses_nothing_that_has_a_receipt()
    {
        using var files = new Scratch();
        string data = $"Host:Data={files.PathOf("data")}";
        long version;
        await using (var before = await Start(null, data))
        {
            version = (await before.Step("8:00", OnTime[0], Blocked("C", "D", "8:30"))).Summary.Version;
            Assert.Equal(0, (await before.Send("8:00:30", OnTime[1])).Step);
        }

        await using var after = await Bare(data);
        Assert.Equal(["A - 8:00"], await after.Progress("up1"));
        var plan = (await after.Step("8:01")).Summary;
        Assert.Equal((version + 1, ControlMode.Disruption), (plan.Version, plan.Mode));
    }
}
