using Google.Protobuf;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.ControlRoom.Views;
using RailOps.Operations;
using RailOps.Storage;
using RailOps.Synthetic;
using RailOps.Tests.Checking;
using static RailOps.Tests.Live.Rig;
using ActionKind = RailOps.Contracts.PlanAction.Types.Kind;
using ReportKind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.Tests.Live;

/// <summary>In shadow mode nobody carries the plans out, so the tracker may assume nothing of them.</summary>
public class ShadowTests
{
    private const string Shadow = "Tracker:Shadow=true";

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 2)];

    [Fact]
    public async Task Time_makes_no_advice_final_and_silent_trains_wait_for_the_line()
    {
        await using var rig = await WithoutFeed(settings: Shadow);
        var advice = await rig.Step("7:55", Blocked("B", "C", until: "12:00"));
        Assert.True(advice.Summary.Shadow);
        Assert.Contains(advice.Summary.Actions, action => action.Kind == ActionKind.Turn);
        var news = await rig.Connection.Plans.GetPassengerNewsAsync(new(), cancellationToken: Stop);
        Assert.DoesNotContain(
            news.Trains.SelectMany(train => train.Stops), stop => stop.ArrivalCancelled || stop.DepartureCancelled);

        foreach (string time in (string[])["8:05", "8:15", "8:25", "8:35", "9:00"])
        {
            Assert.Empty((await rig.Step(time)).Summary.Stranded);
            Assert.Empty((await LatestSnapshot(rig)).Committed);
        }

        Assert.Equal(["A - 8:00 ?", "B 8:10 - ?"], await rig.Progress("up1"));
        Assert.Equal(["D - 7:58 ?", "C 8:08 - ?"], await rig.Progress("down1"));
        Assert.True((await rig.Part<Statuses>().NowAsync(new(SeesDuties: true))).Shadow);

        await rig.Step("9:01", new Clearance { Id = "block" });
        await rig.Step("9:15");
        Assert.Equal(["A - 8:00 ?", "B 8:10 9:01 ?", "C 9:11 - ?"], await rig.Progress("up1"));
    }

    [Fact]
    public async Task A_silent_train_stays_as_late_as_it_was_and_passes_that_on_to_its_units_next_train()
    {
        await using var rig = await Start(settings: Shadow);
        await rig.Step("8:09", Left("up1", "A", "8:09"));
        rig.IsFeed = false;
        await rig.Step("8:50");

        Assert.Equal(["A - 8:09", "B 8:19 8:21 ?", "C 8:31 - ?"], await rig.Progress("up1"));
        Assert.Equal(["C - 8:36 ?", "B 8:46 8:48 ?"], await rig.Progress("down2"));
    }

    [Fact]
    public async Task A_train_is_not_taken_to_use_the_platform_that_was_advised()
    {
        await using var rig = await Start(settings: Shadow);
        var pin = new StandingPin
        {
            Id = "other",
            Kind = StandingPin.Types.Kind.Platform,
            Train = new() { Id = "up1" },
            Station = "B",
            Platform = "2",
        };
        var advice = await rig.Step("7:55", new Instruction { Pin = pin });
        Assert.Contains(advice.Summary.Actions, action => action is { Kind: ActionKind.Platform, Train.Id: "up1" });

        await rig.Step("8:10", Left("up1", "A", "8:00"), Came("up1", "B", "8:10"));

        Assert.Equal("1", (await rig.State("up1")).Trains[0].Calls[1].Platform);
    }

    [Fact]
    public async Task What_the_operator_cancels_is_final_and_the_units_next_train_still_runs()
    {
        await using var rig = await Start(settings: Shadow);
        await rig.Step("7:55", Cancellation(TinyLine.Line.FindTrain("up1")!));
        rig.IsFeed = false;
        var plan = await rig.Step("8:43");

        Assert.Equal(["A - -", "B - -", "C - -"], Calls(plan, "up1")!);
        Assert.Equal("up1", Assert.Single((await LatestSnapshot(rig)).Imposed).Train.Id);
        Assert.Equal(["C - 8:32 ?", "B 8:42 - ?"], await rig.Progress("down2"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_report_that_is_far_ahead_of_its_train_is_dropped_whenever_it_comes(bool comesFirst)
    {
        await using var rig = await Start(settings: Shadow);
        TrainReport[] reports = [Left("up2", "C", "7:45"), Left("up2", "A", "8:21")];
        await rig.Step("8:22", reports[comesFirst ? 0 : 1]);
        await rig.Step("8:23", reports[comesFirst ? 1 : 0]);

        Assert.Equal(["A - 8:21"], await rig.Progress("up2"));
    }

    [Fact]
    public async Task No_train_waits_for_an_approval()
    {
        await using var rig = await WithoutFeed(settings: Shadow);
        await rig.Step("7:52", new Instruction { ApprovalMode = true });
        await rig.Step("7:55", Blocked("B", "C", until: "12:00"));
        await rig.Step("7:57");

        Assert.Empty((await LatestSnapshot(rig)).Detentions);
    }

    [Fact]
    public async Task A_train_is_not_overdue_where_the_feed_has_said_nothing_of_others()
    {
        var shuttles = Enumerable.Range(0, 3)
            .Select(hour => TinyLine.Run($"s{hour}", $"A - {10 + hour}:00 1", $"B {10 + hour}:10 - 1"));
        await using var rig = await Start(TinyLine.Variant(extra: [.. shuttles]), Shadow);
        await rig.Step("10:15", Left("s0", "A", "10:00"));
        Assert.Contains("s0", (await rig.State()).Overdue.Select(run => run.Id));

        await rig.Step("11:15", Left("s1", "A", "11:00"));

        Assert.DoesNotContain("s1", (await rig.State()).Overdue.Select(run => run.Id));
        Assert.Equal(["A - 11:00", "B 11:10 - ?"], await rig.Progress("s1"));
    }

    [Fact]
    public async Task A_silent_train_has_gone_on_once_another_has_come_through_behind_it()
    {
        await using var rig = await Start(settings: Shadow);
        await rig.Step("8:25", Left("up1", "A", "8:00"), Left("up2", "A", "8:20"));
        Assert.Equal(["A - 8:00"], await rig.Progress("up1"));

        await rig.Step("8:29", Came("up2", "B", "8:29"));

        Assert.Equal(["A - 8:00", "B 8:10 8:12 ?", "C 8:22 - ?"], await rig.Progress("up1"));
    }

    [Fact]
    public async Task Trains_that_cross_where_no_loop_is_known_are_not_turned_back_and_are_planned_again_beyond()
    {
        var single = new Railway(
            "Single line",
            [.. "ABC".Select(id => new Station($"{id}") { Platforms = id == 'B' ? [new("1")] : [] })],
            [new("A", "B") { Tracks = 1 }, new("B", "C") { Tracks = 1 }],
            [
                TinyLine.Run("up", "A - 8:00 -", "B 8:10 8:11 1", "C 8:21 - -"),
                TinyLine.Run("down", "C - 8:30 -", "B 8:40 8:41 1", "A 8:51 - -"),
            ]);
        await using var rig = await Start(single, Shadow);

        var facing = await rig.Step("8:31", Left("up", "A", "8:29"), Left("down", "C", "8:30"));
        Assert.Equal("B", Assert.Single(facing.Summary.Stranded).Station);
        Assert.DoesNotContain(facing.Summary.Actions, action => action.Kind == ActionKind.Turn);

        var crossed = await rig.Step("8:42", Left("up", "B", "8:41"), Left("down", "B", "8:41"));
        Assert.Empty(crossed.Summary.Stranded);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Trains_that_ignore_all_advice_are_never_stranded(int seed)
    {
        var (railway, scenario) = RandomCase.Generate(seed, CaseSize.Medium);
        var day = OperatingDay.Alone(new LoadedTimetable("", railway, new(), TimeZoneInfo.Utc), Date);
        var reports = Punctual(day).ToLookup(report => StepOf(day.Seconds(report.Time)));
        await using var rig = await Bare(Shadow, "Control:WorkLimit=4", "Control:IterationWork=2");
        await rig.Load(railway);
        for (int step = 0; step < 15; step++)
        {
            List<IMessage> news = [.. reports[step]];
            foreach (var (index, blockade) in step == 1 ? scenario.Disruptions.OfType<Blockade>().Index() : [])
                news.Add(new Declaration((blockade with { Trapped = [] }).ToDeclaration(day)) { Id = $"{index}" });
            var plan = await rig.Step($"{scenario.Now + (300 * (step + 1))}", [.. news]);

            Assert.Empty(plan.Summary.Stranded);
            Assert.Empty((await LatestSnapshot(rig)).Committed);
        }

        int StepOf(int time) => Math.Max(0, time - scenario.Now.Seconds) / 300;
    }

    private static IEnumerable<TrainReport> Punctual(OperatingDay day) =>
        from id in Enumerable.Range(0, 2 * day.Rows.Length)
        let row = Events.RowOf(id)
        where day.Rows.Planned(id) != Day.NoTime && !day.Rows[row].IsOptional
        select new TrainReport
        {
            Kind = Events.IsDeparture(id) ? ReportKind.Departed : ReportKind.Arrived,
            Train = day.Runs[day.Rows[row].Train],
            Station = day.Rows[row].Call.Station,
            Time = day.Instant(day.Rows.Planned(id)),
        };

    private static async Task<Snapshot> LatestSnapshot(Rig rig) =>
        await rig.Part<Archive>().WholeSnapshotAsync((await rig.State()).Step);
}
