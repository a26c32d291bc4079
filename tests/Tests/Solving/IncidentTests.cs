using RailOps.Reporting;
using RailOps.Rescheduling;
using RailOps.Synthetic;
using RailOps.Tests.Live;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

public class IncidentTests
{
    private static readonly Request Blockade = Ask("blockade");

    [Theory]
    [InlineData(Method.Auto, 12)]
    [InlineData(Method.Dispatcher, 12)]
    [InlineData(Method.WholeMilp, 2)]
    public void Every_method_plans_round_random_incidents_and_gives_a_reason_for_each_action(Method method, int dozens)
    {
        int disturbed = 0;
        int cases = dozens * SimulationTests.Cases;
        for (int seed = 0; seed < cases; seed++)
        {
            var (railway, scenario) =
                Incidents.Generate(
                    seed, seed % 13 == 12 && method != Method.WholeMilp ? CaseSize.Medium : CaseSize.Small);
            var outcome = new Rescheduler(railway)
                .Solved(railway, Ask(scenario, 20) with { Method = method }, $"seed {seed}");
            var briefing = new Briefing(railway, scenario, outcome.Plan!);
            var reasons = briefing
                .Explained(new Reasons(briefing.Day, Wait.Of(outcome.Bindings, briefing.Day.Railway))).Plan.Reasons;

            Assert.All(reasons, reason => Assert.Matches(@"^\S.{10,}\S$", reason.Text));
            Assert.All(reasons, reason => Assert.DoesNotMatch(@"(waits|loses) (-|0 )", reason.Text));
            disturbed += reasons.Count > 0 ? 1 : 0;
        }

        Assert.True(disturbed > 0.8 * cases);
    }

    [Fact]
    public async Task The_loop_runs_a_valid_day_through_random_incidents()
    {
        for (int seed = 0; seed < 2 * SimulationTests.Cases; seed++)
        {
            var (railway, scenario) = Incidents.Generate(seed, CaseSize.Small);
            var run = await Run.Of(
                railway, scenario, $"{scenario.Now + 3600}", "Control:WorkLimit=4", "Control:IterationWork=2");

            Assert.All(run.Summaries.SelectMany(plan => plan.Actions), action => Assert.NotEmpty(action.Reason));
        }
    }

    [Fact]
    public void Any_train_can_be_cancelled_whole_though_its_duty_loses_its_unit()
    {
        var now = ServiceTime.At(8, 0);
        foreach (var train in Sample.Trains.Where(train => train.Calls[0].Departure > now + 1200)
            .Where((_, place) => place % 11 == 0))
        {
            var whole = new Pin(new Cancellation(train.Id, train.Calls[0].Station, train.Calls[^1].Station));

            OnSample.Solved(Sample, Ask(new Scenario(now) { Pins = [whole] }, 1), train.Id);
        }
    }

    [Fact]
    public async Task The_pins_of_a_scenario_hold_in_a_search_in_the_exact_model_and_through_a_simulation()
    {
        var request = Ask("overruled");
        var free = Solved(request with { Scenario = request.Scenario with { Pins = [] } });

        Assert.True(Solved(request).Verdict!.Cost > free.Verdict!.Cost);
        Assert.False(Checker.Check(Sample, request.Scenario, free.Plan!).Valid);
        Solved(request with { Method = Method.Milp, WorkLimit = 1000 });
        await Run.Of(Sample, request.Scenario, "9:10");
    }

    [Fact]
    public void A_connection_is_held_and_is_the_reason_for_the_wait()
    {
        var late = new Scenario(ServiceTime.At(7, 0)) { Delays = [new(DelayKind.LongerRun, "109", "ott", 900)] };
        var outcome = Solved(Ask(late).Fixing(new HeldConnection("mar", "109", "5011", 240)));
        var briefing = new Briefing(Sample, late, outcome.Plan!);
        var plan = briefing.Explained(new Reasons(briefing.Day, Wait.Of(outcome.Bindings, Sample))).Plan;

        Assert.Contains(plan.Reasons, reason => reason is { Action: ActionKind.Delay, Train: "5011" }
            && reason.Text.EndsWith(
                "at Marrowgate for the connection from 109, owing to the delay of 109", StringComparison.Ordinal));
    }

    [Fact]
    public void Where_turning_is_forbidden_trains_turn_elsewhere()
    {
        Assert.Contains(Solved(Blockade).Plan!.Turns, turn => turn.Station == "ash");
        Assert.DoesNotContain(
            Solved(Blockade.Forbidding(new Turning("ash"))).Plan!.Turns, turn => turn.Station == "ash");
    }

    [Theory]
    [MemberData(nameof(Impossible))]
    public void An_impossible_pin_is_named_with_what_forbids_it(int number, string cause)
    {
        Decision[] decisions =
        [
            new Turn("ash", "109", "3010"), new Turn("bra", "3009", "3010"), new PlatformUse("3007", "kgm", "1"),
            new Cancellation("3007", "whv", "sal"), new Shunt("ash", "109", ShuntDirection.ToYard),
        ];
        var request = Blockade.Forbidding(new Turning("cra")).Fixing(decisions[number]);

        var failure = OnSample.Solve(request, TestContext.Current.CancellationToken).Failure!;

        Assert.EndsWith($"cannot hold: {cause}.", failure.Message);
        Assert.Equal([new Pin(decisions[number])], failure.Pins);
    }

    public static TheoryData<int, string> Impossible => new()
    {
        { 0, "their stock differs: express and commuter" }, { 1, "trains cannot turn at Brackwater" },
        { 2, "3007 has already come to platform 3" },
        { 3, "3007 has already left Westhaven" },
        { 4, "Ashwick has no yard" },
    };

    [Fact]
    public void Of_many_pins_only_those_that_contradict_each_other_are_blamed()
    {
        var request = Blockade.Forbidding(new Turning("cra"), new Cancellation("109", "whv", "emo"), new Turning("lar"))
            .Fixing(new PlatformUse("215", "ash", "3"), new Turn("ash", "109", "110"));

        var failure = OnSample.Solve(request, TestContext.Current.CancellationToken).Failure!;

        Assert.Equal(
            "These pins contradict each other: that 109 keeps running from Westhaven to Eastmere,"
                + " and that 109 turns into 110 at Ashwick.",
            failure.Message);
    }
}
