using RailOps.Formats;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Synthetic;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

public sealed class SharedDataTests
{
    [Theory]
    [InlineData("cancel-1")]
    [InlineData("cancel-1000")]
    [InlineData("cancel-10000")]
    public void The_papers_corridor_is_solved_at_least_as_well_as_the_best_known_plan(string name)
    {
        var railway = RailwayFile.Read(Places.Shared("data/houten/railway.json"));
        var scenario = ScenarioFile.Read(Places.Shared($"data/houten/{name}.json"), railway).AtPublishedPrices();
        var known = PlanFile.Read(Places.Shared($"data/houten/plans/{name}.json.gz"), railway);

        var outcome = new Rescheduler(railway).Solved(railway, Ask(scenario, 600) with { Workers = 2 });

        Assert.InRange(outcome.Verdict!.Cost, 0, Checker.Check(railway, scenario, known).Cost);
    }

    [Fact]
    public void A_turn_of_the_plan_in_force_can_be_forbidden_on_the_national_railway()
    {
        var railway = RailwayFile.Read(Places.Shared("data/nl/railway.json.gz"));
        var request = Ask(ScenarioFile.Read(Places.Shared("data/nl/scenarios/dordrecht-120.json"), railway), 50);
        var rescheduler = new Rescheduler(railway);
        var start = rescheduler.Solved(railway, request).Plan!;

        Assert.All(start.Turns.Take(4), turn =>
            Assert.DoesNotContain(
                turn, rescheduler.Solved(railway, request.Forbidding(turn) with { Start = start }).Plan!.Turns));
    }

    [Fact]
    public void A_blockade_whose_usual_cuts_lock_up_is_not_left_in_a_gridlock()
    {
        var railway = RailwayFile.Read(Places.Shared("data/nl/railway.json.gz"));
        var start = ServiceTime.At(8, 0);
        var scenario = new Scenario(start) { Disruptions = [new Blockade("bdpb", "zlw", start, start + 7200)] };

        var outcome = new Rescheduler(railway).Solved(railway, Ask(scenario, 1_500));

        Assert.InRange(
            outcome.Verdict!.Cost, 0, Math.Min(3 * outcome.LowerBound!.Value, outcome.DispatcherCost!.Value / 10));
    }

    [Fact]
    public void A_short_search_is_not_used_up_on_the_start_of_a_gridlock()
    {
        var railway = RailwayFile.Read(Places.Shared("data/nl/railway.json.gz"));
        var scenario = ScenarioFile.Read(Places.Shared("data/nl/scenarios/dordrecht-one-track.json"), railway);
        var rescheduler = new Rescheduler(railway);

        var outcomes = Enumerable.Range(0, 3)
            .Select(seed => rescheduler.Solved(railway, Ask(scenario, 250) with { Seed = seed }));

        Assert.All(outcomes, outcome => Assert.InRange(outcome.Verdict!.Cost, 0, outcome.DispatcherCost!.Value / 5));
    }

    [Theory]
    [InlineData("asd", "ass")]
    [InlineData("htn", "htnc")]
    public void The_first_plan_of_the_step_that_answers_a_blockade_is_no_gridlock(string from, string to)
    {
        var railway = RailwayFile.Read(Places.Shared("data/nl/railway.json.gz"));
        var start = ServiceTime.At(10, 0);
        var request = Ask(new Scenario(start) { Disruptions = [new Blockade(from, to, start, start + 3600)] }) with
        {
            Stability = new(),
        };
        var rescheduler = new Rescheduler(railway);

        Assert.InRange(CostOfOpening(Method.Auto), 0, CostOfOpening(Method.Dispatcher) / 3);

        double CostOfOpening(Method method)
        {
            var step = new PlanningSession(rescheduler.Prepared, request with { Method = method });
            Assert.True(
                step.Repair(new RepairOptions(DisruptionChange.Changed), TestContext.Current.CancellationToken));
            var verdict = Checker.Check(railway, request.Scenario, step.Propose().Plan);
            Assert.Empty(verdict.Violations);
            return verdict.Cost;
        }
    }

    [Fact]
    public void Every_national_scenario_gets_a_plan_below_the_dispatchers()
    {
        var railway = RailwayFile.Read(Places.Shared("data/nl/railway.json.gz"));
        var rescheduler = new Rescheduler(railway);
        string[] files = Directory.GetFiles(Places.Shared("data/nl/scenarios"));

        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            var outcome = rescheduler.Solved(
                railway, Ask(ScenarioFile.Read(file, railway), 300) with { Workers = 2 }, file);
            Assert.InRange(outcome.Verdict!.Cost, outcome.LowerBound!.Value, outcome.DispatcherCost!.Value);
        });
    }
}
