using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Rescheduling;
using RailOps.Tests.Solving;
using static RailOps.Tests.Checking.TinyLine;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Live;

public class DisruptionTests
{
    [Fact]
    public async Task One_that_is_overrun_four_times_lets_no_train_in_until_it_is_cleared()
    {
        var run = await Run.Of(Solver.Sample, Blocked(estimate: "8:20", end: "9:00"), "9:35", "Predictor:Quantile=0.1");
        var open = run.Summaries.Where(plan => plan.Mode == ControlMode.Disruption).ToList();

        Assert.Equal(
            [(0, 20), (1, 30), (2, 40), (3, 50), (4, 60)],
            open.Select(plan => plan.Disruptions[0])
                .Select(state => (state.Overruns, (state.ExpectedEnd - state.Declaration.Start).Seconds / 60))
                .Distinct());
        Assert.Equal(
            [ControlMode.Nominal, ControlMode.Disruption, ControlMode.Transition],
            run.Summaries.Select(plan => plan.Mode).Distinct().Take(3));
        Assert.Equal((60, 30), (open.Count, run.Summaries.Count(plan => plan.Mode == ControlMode.Transition)));
        foreach (var plan in run.Published.Where(plan => plan.Summary.Mode == ControlMode.Disruption))
        {
            var state = plan.Summary.Disruptions[0];
            var entries = plan.Trains.SelectMany(train => train.Calls.Zip(train.Calls.Skip(1)))
                .Where(leg => (leg.First.Station, leg.Second.Station) is ("ash", "bra") or ("mar", "ott"));
            Assert.DoesNotContain(
                entries, leg =>
                    leg.First.Departure is { } time && time >= state.Declaration.Start && time < state.ExpectedEnd);
        }

        var resumptions = open.SelectMany(plan => plan.Actions)
            .Where(action => action.Kind == Kind.Resumption).ToList();
        Assert.NotEmpty(resumptions);
        Assert.All(resumptions, action => Assert.True(action.Provisional));
        Assert.DoesNotContain(
            run.Summaries.Except(open).SelectMany(plan => plan.Actions), action => action.Provisional);
    }

    [Fact]
    public async Task One_that_is_cleared_early_gets_its_trains_back()
    {
        var run = await Run.Of(Solver.Sample, Blocked(estimate: "10:00", end: "8:25"), "8:45");
        var feared = run.Summaries.Last(plan => plan.Mode == ControlMode.Disruption);
        var cleared = run.Summaries.First(plan => plan.Mode == ControlMode.Transition);

        Assert.Equal(feared.Version + 1, cleared.Version);
        Assert.Contains(
            cleared.Difference.Withdrawn, action => action is { Kind: Kind.Cancellation, Provisional: true });
        Assert.InRange(run.Verdict.CancelledLegs, 1, feared.CancelledLegs / 2);
    }

    [Fact]
    public async Task One_that_is_cleared_early_gets_its_trains_back_however_little_a_cancellation_costs()
    {
        var scenario = Blocked(estimate: "12:00", end: "8:25") with
        {
            Policy = new() { Costs = new() { CancelledLeg = 100 } },
        };
        var run = await Run.Of(Solver.Sample, scenario, "8:27");

        Assert.InRange(
            run.Verdict.CancelledLegs, 1,
            run.Summaries.Last(plan => plan.Mode == ControlMode.Disruption).CancelledLegs / 2);
    }

    [Fact]
    public async Task Trains_that_were_turned_short_of_their_terminus_run_to_it_again()
    {
        string folder = Places.Shared("data/houten");
        var railway = RailwayFile.Read($"{folder}/railway.json");
        var start = ServiceTime.At(13, 33);
        var end = ServiceTime.At(13, 57);
        var scenario = ScenarioFile.Read($"{folder}/cancel-1000.json", railway) with
        {
            Now = start,
            Disruptions = [new Blockade("ut", "htn", start, end) { EstimatedEnd = ServiceTime.At(14, 54) }],
        };

        Assert.InRange((await Run.Of(railway, scenario, "13:59")).Verdict.CancelledLegs, 2, 4);
    }

    [Fact]
    public async Task A_long_one_at_a_busy_station_does_not_lock_the_railway_up()
    {
        var railway = RailwayFile.Read(Places.Shared("data/nl/railway.json.gz"));
        var scenario = new Scenario(At("10:19"))
        {
            Disruptions = [new Blockade("ddr", "zlw", At("10:19"), At("12:53"))],
        };
        await using var rig = await Rig.Start(railway, "Control:MostIterations=0");
        await rig.Step("10:18");

        var answer = await rig.Step("10:19", Rig.Blocked("ddr", "zlw", "12:53"));

        // This is before any search. With the dispatcher's cuts and the timetable's orders it costs over ten times as
        // much.
        double solved = SolvedCost(railway, scenario);
        Assert.InRange(answer.Summary.Cost, solved / 2, 2 * solved);
    }

    [Fact]
    public async Task A_metro_that_is_cut_in_two_turns_its_trains_on_both_sides_about_as_well_as_solve()
    {
        var run = await RunAgainstSolve("bart", "bart-transbay-60");

        // These are the last two stations on each side of the tube. Some sixteen trains come to each side in the hour.
        var turns = run.Plan.Turns.CountBy(turn => turn.Station).ToDictionary();
        Assert.InRange(turns.GetValueOrDefault("EMBR") + turns.GetValueOrDefault("MONT"), 8, int.MaxValue);
        Assert.InRange(turns.GetValueOrDefault("WOAK") + turns.GetValueOrDefault("12TH"), 8, int.MaxValue);
    }

    [Fact]
    public async Task A_hub_that_loses_its_main_line_is_answered_about_as_well_as_by_solve()
    {
        var run = await RunAgainstSolve("lirr", "lirr-jamaica-120");

        Assert.InRange(run.Verdict.LongestOpenLineHold, 0, 600);
    }

    [Fact]
    public async Task A_train_that_is_about_to_pass_its_last_chance_to_turn_is_held_despite_the_notice()
    {
        var railway = RailwayFile.Read(Places.Shared("data/nl/railway.json.gz"));
        var scenario = new Scenario(At("14:05"))
        {
            Disruptions = [new Blockade("bgn", "krg", At("14:05"), At("17:31"))],
        };

        var run = await Run.Of(railway, scenario, "14:05", "Control:WorkBetweenSteps=0");

        // Train 2236 is due to leave Roosendaal a minute later, and can turn nowhere between there and the blockade.
        var call = run.Plan.Trains.Single(train => train.Id == "2236").Calls.Single(call => call.Station == "rsd");
        Assert.Null(call.Departure);
    }

    [Fact]
    public async Task Even_a_small_work_limit_is_spent_on_the_step_that_answers_one()
    {
        await using var rig = await Rig.Start(Solver.Sample, "Control:WorkLimit=5");
        var answer = await rig.Step("7:50:01", Rig.Blocked("kgm", "fer", "9:00"));

        Assert.Equal(1, answer.Summary.Figures.Iterations);
    }

    [Fact]
    public async Task One_that_was_declared_by_mistake_leaves_no_jam_behind()
    {
        await using var rig = await Rig.Start(Solver.Sample, "Control:MostIterations=0");
        var jammed = await rig.Step("7:50:01", Rig.Blocked("kgm", "fer", "12:00"));
        var cleared = await rig.Step("7:50:02", new Clearance { Id = "block" });

        Assert.InRange(cleared.Summary.Cost, 0, jammed.Summary.Cost / 50);
    }

    [Fact]
    public async Task Without_an_estimate_the_default_applies_and_a_new_estimate_replaces_it()
    {
        await using var rig = await Rig.Start(null, "Predictor:Quantile=0.9");
        var first = await rig.Step("7:50:10", Rig.Blocked("Brook", "cole"));
        Assert.Equal(first.Summary.Disruptions[0].Forecast.Deciles[8], first.Summary.Disruptions[0].ExpectedEnd);
        Assert.Equal(Rig.At("8:50:10"), first.Summary.Disruptions[0].Forecast.Deciles[4]);
        Assert.Equal(30 * 60, first.Summary.Figures.Horizon.Seconds - first.Summary.Disruptions[0].ExpectedEnd.Seconds);

        var changed = await rig.Step("7:50:20", Rig.Blocked("B", "C", "8:05"));
        Assert.Equal(Rig.At("8:05"), changed.Summary.Disruptions[0].ExpectedEnd);
        Assert.Equal(Rig.At("9:05:20"), changed.Summary.Figures.Horizon);
        Assert.True(first.Summary.Cost > 0);
        Assert.Equal(0, changed.Summary.Cost);
    }

    [Fact]
    public async Task A_feed_that_repeats_its_declaration_leaves_the_findings_as_they_are()
    {
        await using var rig = await Rig.Start();
        await rig.Step("7:51", new Declaration(Rig.Blocked("B", "C")) { Cause = "cows", CrewArrived = Rig.At("7:51") });

        Assert.Equal(0, (await rig.Send("7:51:10", Rig.Blocked("B", "C"))).Step);
        Assert.Equal("cows", (await rig.State()).Disruptions[0].Declaration.Cause);
    }

    [Fact]
    public async Task Without_a_prediction_an_overrun_disruption_still_keeps_trains_out()
    {
        await using var rig = await Rig.Start(null, "Tracker:PredictorSeconds=0");
        await rig.Step("7:51", Rig.Blocked("C", "D", "7:55"));
        var plan = await rig.Step("7:58");

        Assert.Null(plan.Summary.Disruptions[0].ExpectedEnd);
        Assert.Equal("D - 7:59:30", Rig.Calls(plan, "down1")![0]);
    }

    [Fact]
    public async Task Declaring_or_clearing_twice_starts_no_second_step()
    {
        await using var rig = await Rig.Start();
        await rig.Step("7:50:10", Rig.Blocked("B", "C", "9:00"));
        Assert.Equal(0, (await rig.Send("7:50:11", Rig.Blocked("B", "C", "9:00"))).Step);
        await rig.Step("7:50:12", new Clearance { Id = "block" });

        // The declaration comes once more, out of order.
        Assert.Equal(
            0, (await rig.Send("7:50:13", new Clearance { Id = "block" }, Rig.Blocked("B", "C", "9:00"))).Step);
        Assert.Empty(rig.Refusals);
        Assert.Equal(Rig.At("7:50:12"), (await rig.State()).Disruptions[0].Cleared);
    }

    private static double SolvedCost(Railway railway, Scenario scenario) =>
        new Rescheduler(railway).Solved(railway, Solver.Ask(scenario, work: 200)).Verdict!.Cost;

    // The loop runs for the first quarter of an hour, and the day is then finished as its last plan has it.
    private static async Task<Run> RunAgainstSolve(string railwayName, string scenarioName)
    {
        var railway = RailwayFile.Read(Places.Shared($"data/hard/railways/{railwayName}.json.gz"));
        var scenario = ScenarioFile.Read(Places.Shared($"data/hard/scenarios/{scenarioName}.json"), railway);

        var run = await Run.Of(railway, scenario, $"{scenario.Now + 900}", "Control:StepSeconds=300");

        double solved = SolvedCost(railway, scenario);
        Assert.InRange(run.Verdict.Cost, 0, 1.2 * solved);
        Assert.InRange(run.Summaries.First(plan => plan.Mode == ControlMode.Disruption).Cost, 0, 1.5 * solved);
        return run;
    }

    private static Scenario Blocked(string estimate, string end) =>
        new(At("7:58"))
        {
            Disruptions = [new Blockade("ash", "mar", At("8:00"), At(end)) { EstimatedEnd = At(estimate) }],
        };
}
