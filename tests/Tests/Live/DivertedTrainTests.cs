using RailOps.Contracts;
using RailOps.Tests.Solving;
using static RailOps.Tests.Live.Rig;
using Action = RailOps.Contracts.PlanAction.Types.Kind;
using PinKind = RailOps.Contracts.StandingPin.Types.Kind;

namespace RailOps.Tests.Live;

/// <summary>Diversions in the live loop, on a line with a way round.</summary>
public sealed class DivertedTrainTests
{
    private static readonly string[] Round = ["B", "X", "Y", "D"];

    [Fact]
    public async Task A_blockade_diverts_a_train_and_reports_follow_it_under_its_own_name()
    {
        await using var rig = await Start(LoopLine.Line);

        var plan = await rig.Step("7:55", Blocked("C", "D", "10:00"));

        var path = Assert.Single(plan.Summary.Paths);
        Assert.Equal(Round, path.Stations);
        Assert.Equal(("up", 0), (path.Diverted.Id, plan.Summary.CancelledLegs));
        var action = Assert.Single(plan.Summary.Actions, one => one.Kind == Action.Diversion);
        Assert.Equal(("up", "B", 1, 3), (action.Train.Id, action.Station, action.Call, action.ToCall));
        Assert.NotEmpty(action.Reason);
        Assert.Contains(action.Warnings, warning => warning.Contains("oute knowledge", StringComparison.Ordinal));

        plan = await rig.Step("8:21", Came("up", "B", "8:10"), Left("up", "B", "8:11"), Came("up", "X", "8:20"));
        Assert.Equal(["A - 8:00 ?", "B 8:10 8:11", "X 8:20 -"], await rig.Progress("up"));
        Assert.DoesNotContain(plan.Summary.Actions, one => one.Kind == Action.Diversion);
        Assert.Empty(plan.Summary.Difference.Withdrawn);

        // The line reopens, but the train is on its way.
        plan = await rig.Step("8:38", new Clearance { Id = "block" }, Came("up", "D", "8:36"), Left("up", "D", "8:37"));
        Assert.Equal("D 8:36 8:37", (await rig.Progress("up"))[^1]);
        Assert.Equal(Round, Assert.Single(plan.Summary.Paths).Stations);
        Assert.Equal((0, 0, 0), (plan.Summary.CancelledLegs, plan.Summary.Stranded.Count, plan.Turns.Count));
    }

    [Fact]
    public async Task A_pattern_further_on_holds_for_a_train_that_has_set_out_on_a_diversion()
    {
        await using var rig = await Start(LoopLine.Line);
        await rig.Step("7:55", Blocked("C", "D", "10:00"));
        await rig.Step("8:12", Came("up", "B", "8:10"), Left("up", "B", "8:11"));
        var pattern = new StandingPin
        {
            Id = "p",
            Kind = PinKind.Line,
            Line = "1",
            Action = StandingPin.Types.LineAction.Cancel,
            Station = "D",
            ToStation = "E",
            Start = At("8:00"),
            End = At("9:00"),
        };

        var plan = await rig.Step("8:13", new Instruction { Pin = pattern });

        Assert.Equal("E - -", Calls(plan, "up")![^1]);
        Assert.Empty(plan.Summary.BrokenPins);
    }

    [Fact]
    public async Task A_diversion_is_withdrawn_if_the_line_reopens_in_time()
    {
        await using var rig = await Start(LoopLine.Line);
        await rig.Step("7:52", Blocked("C", "D", "10:00"));

        var plan = await rig.Step("7:54", new Clearance { Id = "block" });

        Assert.Empty(plan.Summary.Paths);
        Assert.Contains(plan.Summary.Difference.Withdrawn, action => action.Kind == Action.Diversion);
        Assert.Equal(0, plan.Summary.Cost);
    }

    [Fact]
    public async Task A_train_that_is_seen_on_another_line_is_diverted_though_no_plan_said_so()
    {
        await using var rig = await Start(LoopLine.Line);
        await rig.Step("8:12", Came("up", "B", "8:10"), Left("up", "B", "8:11"));

        var plan = await rig.Step("8:20", Came("up", "X", "8:19"));

        Assert.Empty(rig.Refusals);
        Assert.Equal(Round, Assert.Single(plan.Summary.Paths).Stations);
        Assert.Equal(["A - 8:00 ?", "B 8:10 8:11", "X 8:19 -"], await rig.Progress("up"));
        Assert.Equal((0, 0), (plan.Summary.CancelledLegs, plan.Summary.Stranded.Count));
    }

    [Fact]
    public async Task A_report_from_where_the_train_cannot_be_yet_is_refused()
    {
        await using var rig = await Start(LoopLine.Line);

        var plan = await rig.Step("8:12", Came("up", "Y", "8:12"));

        Assert.Equal(["reports[0].station: train up makes no such call at Y"], rig.Refusals);
        Assert.Empty(plan.Summary.Paths);
    }

    [Fact]
    public async Task A_train_that_keeps_its_own_way_against_the_plan_is_followed_there()
    {
        await using var rig = await Start(LoopLine.Line);
        await rig.Step("7:55", Blocked("C", "D", "10:00"));
        await rig.Step("8:12", Came("up", "B", "8:10"), Left("up", "B", "8:11"));

        var plan = await rig.Step("8:21", Came("up", "C", "8:20"));

        Assert.Equal(["A - 8:00 ?", "B 8:10 8:11", "C 8:20 -"], await rig.Progress("up"));
        Assert.DoesNotContain(plan.Summary.Paths, path => path.Diverted is not null);
        Assert.Empty(plan.Summary.Stranded);
    }

    [Fact]
    public async Task A_feed_that_only_forecasts_can_announce_a_diversion_and_take_it_back()
    {
        await using var rig = await Start(LoopLine.Line);
        var diverted = Update("up", Unserved("C"), new CallUpdate { Station = "E", Arrival = At("8:50") });
        diverted.Diversion.AddRange(Round);

        Assert.Equal(Round, Assert.Single((await rig.Step("7:52", diverted)).Summary.Paths).Stations);
        Assert.Empty((await rig.Step("7:53", Update("up"))).Summary.Paths);

        await rig.Step("7:54", diverted);
        var plan = await rig.Step("8:33");
        Assert.Equal(["A", "B", "X", "Y"], (await rig.Progress("up")).Select(call => call[..1]).Take(4));
        Assert.Equal((0, 0), (plan.Summary.CancelledLegs, plan.Summary.Stranded.Count));
    }

    [Fact]
    public async Task A_diversion_that_is_announced_after_the_train_has_left_is_followed_unless_it_was_seen_elsewhere()
    {
        await using var rig = await Start(LoopLine.Line);
        await rig.Step("8:12", Came("up", "B", "8:10"), Left("up", "B", "8:11"));
        var diverted = Update("up", Unserved("C"), new CallUpdate { Station = "D", Arrival = At("8:35") });
        diverted.Diversion.AddRange(Round);

        Assert.Equal(Round, Assert.Single((await rig.Step("8:14", diverted)).Summary.Paths).Stations);
        Assert.Empty((await rig.Step("8:21", Came("up", "C", "8:20"), diverted)).Summary.Paths);
    }

    [Fact]
    public async Task A_diversion_can_be_pinned_and_forbidden_and_its_pin_lapses_once_the_train_has_left()
    {
        await using var rig = await Start(LoopLine.Line);
        var none = new StandingPin { Id = "p", Kind = PinKind.Diverting, Forbidden = true, Line = "1" };
        var way = new StandingPin
        {
            Id = "p",
            Kind = PinKind.Diversion,
            Train = new() { Id = "up" },
            Station = "b",
            ToStation = "d",
            Via = { "x", "y" },
        };

        var plan = await rig.Step("7:52", Blocked("C", "D", "10:00"), new Instruction { Pin = none });
        Assert.DoesNotContain(plan.Summary.Paths, path => path.Diverted is not null);

        plan = await rig.Step("7:53", new Clearance { Id = "block" }, new Instruction { Pin = way });
        Assert.Equal(Round, Assert.Single(plan.Summary.Paths).Stations);

        plan = await rig.Step("8:12", Left("up", "B", "8:11"));
        Assert.Empty((await rig.State()).Desk.Pins);
        Assert.Single(plan.Summary.Paths);
    }

    [Fact]
    public async Task In_approval_mode_a_diversion_waits_for_a_person_and_passengers_hear_of_it_only_then()
    {
        await using var rig = await Start(LoopLine.Line);
        await rig.Step("7:51", new Instruction { ApprovalMode = true });

        var plan = await rig.Step("7:55", Blocked("C", "D", "10:00"));
        var action = Assert.Single(plan.Summary.Actions, one => one.AwaitingApproval);
        Assert.Equal(Action.Diversion, action.Kind);
        Assert.Empty((await NewsOfUp()).DivertedBy);

        plan = await rig.Step("8:13", Came("up", "B", "8:10"));
        Assert.True(plan.Summary.Actions.Single(one => one.Id == action.Id).AwaitingApproval);
        Assert.Equal("B 8:10 -", (await rig.Progress("up"))[^1]);

        var approval = new ActionMark { Action = action.Id, State = ActionMark.Types.State.Approved };
        await rig.Step("8:14", new Instruction { Mark = approval });
        var news = await NewsOfUp();
        Assert.Equal(Round, news.DivertedBy);
        Assert.Equal(["C"], news.Stops.Where(stop => stop.ArrivalCancelled).Select(stop => stop.Station));
        Assert.All(news.Stops, stop => Assert.Equal(0, stop.Piece));

        async Task<TrainNews> NewsOfUp() =>
            (await rig.Connection.Plans.GetPassengerNewsAsync(new(), cancellationToken: Stop)).Trains
                .Single(train => train.Train.Id == "up");
    }

    [Fact]
    public async Task A_pattern_for_a_line_diverts_its_trains_for_its_period_and_then_lapses()
    {
        await using var rig = await WithoutFeed(LoopLine.Line);
        var pattern = new StandingPin
        {
            Id = "p",
            Kind = PinKind.Line,
            Action = StandingPin.Types.LineAction.Divert,
            Line = "1",
            Station = "B",
            ToStation = "D",
            Via = { "X", "Y" },
            End = At("12:00"),
        };

        var plan = await rig.Step("7:52", new Instruction { Pin = pattern });
        Assert.Equal(["down", "up"], plan.Summary.Paths.Select(path => path.Diverted.Id).Order());

        await rig.Step("9:00");
        Assert.Single((await rig.State()).Desk.Pins);
        plan = await rig.Step("12:01");
        Assert.Empty((await rig.State()).Desk.Pins);
        Assert.Equal((2, 0), (plan.Summary.Paths.Count, plan.Summary.CancelledLegs));
    }

    [Fact]
    public async Task A_diverted_train_keeps_its_way_into_the_next_service_day()
    {
        var late = LoopLine.Listed(
            "late", "A - 23:45 1", "B 23:55 23:56 1", "C 24:05 24:06 1", "D 24:15 24:16 1", "E 24:25 - 1");
        var early = LoopLine.Listed("early", "E - 0:50 2", "D 0:59 - 2");
        await using var rig = await WithoutFeed(LoopLine.With(late, early), now: "23:40");
        await rig.Step("23:41", Blocked("C", "D", "27:00"));

        foreach (string now in (string[])["23:58", "24:05", "24:15"])
        {
            var plan = await rig.Step(now);
            Assert.Contains(plan.Summary.Paths, path => path.Diverted is { Id: "late", ServiceDate: "2030-06-03" });
            Assert.Equal(0, plan.Summary.CancelledLegs);
        }

        Assert.Equal("2030-06-04", (await rig.State()).ServiceDate);
        Assert.Contains(await rig.Progress("late"), call => call.StartsWith('Y'));
    }

    [Fact]
    public async Task The_sample_runs_through_its_blockade_with_diversions_that_the_trains_can_follow()
    {
        var scenario = Solver.Ask("demo").Scenario;

        var run = await Run.Of(Solver.WholeSample, scenario, "9:00", "Control:WorkLimit=10");

        Assert.InRange(run.Plan.Diversions.Count, 4, 20);
        Assert.Equal((0, 0), (run.Log.UnfollowedPlans, run.Log.FailedSteps));
        Assert.All(run.Summaries, plan => Assert.Empty(plan.Stranded));
        Assert.DoesNotContain(run.Summaries.SelectMany(plan => plan.Actions), action => action.Text.Contains('~'));
    }

    [Fact]
    public async Task Random_disruptions_of_the_sample_end_in_a_valid_day_with_no_train_set_aside()
    {
        string[][] stretches = [["ash", "mar"], ["bra", "ott"], ["ash", "bra"], ["dun", "sax"], ["kgm", "ash"]];
        for (int seed = 0; seed < SimulationTests.Cases / 3; seed++)
        {
            var random = new Random(seed);
            var now = new ServiceTime(random.Next(7 * 3600, 10 * 3600));
            string[] ends = stretches[seed % stretches.Length];
            var near = Solver.WholeSample.Trains.Where(train =>
                train.Calls[0].Departure!.Value.Seconds - now.Seconds is > 0 and < 1800);
            var scenario = new Scenario(now)
            {
                Disruptions =
                [
                    new Blockade(ends[0], ends[1], now + 60, now + random.Next(1200, 2400))
                    {
                        EstimatedEnd = now + 5400,
                    },
                ],
                Delays =
                [
                    .. near.Where(_ => random.Next(3) == 0).Select(train =>
                        new Delay(DelayKind.LateDeparture, train.Id, train.Calls[0].Station, random.Next(120, 900))),
                ],
            };

            var run = await Run.Of(
                Solver.WholeSample, scenario, $"{now + 3000}", "Control:WorkLimit=4", "Control:StepSeconds=120");

            Assert.True(run.Summaries.All(plan => plan.Stranded.Count == 0), $"seed {seed}: a train was set aside");
            Assert.True(run.Log.UnfollowedPlans == 0, $"seed {seed}: a plan could not be followed");
        }
    }
}
