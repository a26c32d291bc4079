using RailOps.Rescheduling;
using RailOps.Synthetic;
using RailOps.Tests.Fuzzing;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

/// <summary>Every case gets a plan, and the checker refuses none that the search offers on the way.</summary>
public sealed class LeverPropertyTests
{
    [Fact]
    public void Random_trouble_and_pins_on_the_sample_get_a_valid_plan()
    {
        var verdicts = SolveAll(30, (seed, random) =>
        {
            var scenario = new RandomScenario(random, WholeSample, CaseSize.Medium).Draw();
            var blockade = new Blockade("ash", "mar", scenario.Now, scenario.Now + random.Minutes(30, 120));
            List<Disruption> brief = [.. scenario.Disruptions.Where(one => one.End - one.Start < 4 * 3600).Take(1)];
            return (WholeSample, scenario with { Disruptions = seed % 2 == 0 ? [blockade, .. brief] : brief });
        });

        Assert.Contains(verdicts, verdict => verdict.Diversions > 0);
        Assert.Contains(verdicts, verdict => verdict.AddedStops > 0);
    }

    [Fact]
    public void Random_railways_with_portions_and_lengths_get_a_valid_plan()
    {
        var verdicts = SolveAll(200, WithPortions);

        Assert.All<Func<Verdict, int>>(
            [
                verdict => verdict.Diversions, verdict => verdict.EmptyRuns, verdict => verdict.AddedStops, verdict =>
                    verdict.Uncouplings,
            ],
            count => Assert.Contains(verdicts, verdict => count(verdict) > 0));
    }

    [Theory]
    [InlineData(Method.Dispatcher, 60)]
    [InlineData(Method.Wait, 60)]
    [InlineData(Method.Milp, 12)]
    public void The_other_methods_keep_to_portions_lengths_and_pins_too(Method method, int cases) =>
        Assert.Contains(SolveAll(cases, WithPortions, method: method), verdict => verdict.Cost > 0);

    [Fact]
    public void A_unit_that_leaves_service_anywhere_gets_a_valid_plan()
    {
        var verdicts = SolveAll(100, (seed, _) =>
        {
            var (railway, scenario) = Incidents.Generate((5 * seed) + 1 + (seed % 2), CaseSize.Small);
            var withdrawn = scenario.Disruptions.Select(one =>
                one is TrainFailure failure ? failure with { LeavesService = true } : one);
            return (railway, scenario with { Disruptions = [.. withdrawn] });
        }, pinned: false);

        Assert.Contains(verdicts, verdict => verdict.EmptyRuns > 0);
    }

    private static (Railway, Scenario) WithPortions(int seed, Random random)
    {
        var (railway, scenario) = RandomCase.Generate(seed, seed % 15 == 14 ? CaseSize.Medium : CaseSize.Small);
        return (RandomLevers.WithPortions(railway, random), scenario);
    }

    private static List<Verdict> SolveAll(
        int cases, Func<int, Random, (Railway, Scenario)> draw, bool pinned = true, Method method = Method.Auto)
    {
        List<Verdict> verdicts = [];
        List<string> faults = [];
        for (int seed = 0; seed < cases * Fuzzer.Times; seed++)
        {
            var random = RandomDraws.Seeded(~seed);
            var (railway, scenario) = draw(seed, random);
            var pin = pinned ? new RandomLevers(random, railway, scenario).Pin() : null;
            scenario = scenario with
            {
                Pins = pin is null ? [] : [pin],
                Policy = scenario.Policy with { UnservedMinute = random.OneOf(0, 0, 100) },
            };
            var request = Ask(scenario, 10) with { Method = method };
            var outcome = new Rescheduler(railway).Solve(request, TestContext.Current.CancellationToken);
            var verdict = outcome.Plan is null ? null : Checker.Check(railway, scenario, outcome.Plan);
            string? fault = verdict is null ? outcome.Failure!.Message
                : outcome.Rejections is [var first, ..] ? first
                : !verdict.Valid || verdict.Cost != outcome.Verdict!.Cost ? "the checker judges the plan otherwise"
                : outcome.LowerBound > verdict.Cost + 1e-3 ? $"the bound {outcome.LowerBound} is above {verdict.Cost}"
                : null;
            if (fault is null)
                verdicts.Add(verdict!);
            else
                faults.Add($"seed {seed} ({pin?.Describe(railway)}): {fault}");
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        return verdicts;
    }
}
