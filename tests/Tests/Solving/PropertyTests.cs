using System.Collections.Concurrent;
using RailOps.Rescheduling;
using RailOps.Synthetic;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

public sealed class PropertyTests
{
    private static readonly ConcurrentDictionary<Method, List<(Railway, Scenario, Outcome)>> Solved = [];

    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_gives_a_valid_plan(Method method) =>
        Assert.Contains(Solve(method), found => found.Outcome.Verdict!.Cost > 0);

    [Fact]
    public void The_referee_accepts_the_plans_at_the_same_cost()
    {
        Places.Shared("tools");
        var found = Solve(Method.Auto);

        var rulings = Referee.Judge(found.Select(c => (c.Railway, c.Scenario, c.Outcome.Plan!)));

        Assert.All(rulings, ruling => Assert.True(ruling.Valid, ruling.ToString()));
        Assert.Equal(
            found.Select(c => Math.Round(c.Outcome.Verdict!.Cost, 3)),
            rulings.Select(ruling => Math.Round(ruling.Cost, 3)));
    }

    [Fact]
    public void Auto_lies_between_the_lower_bound_and_both_baselines_and_uses_every_measure()
    {
        var found = Solve(Method.Auto).ConvertAll(c => c.Outcome);

        Assert.All(found, o =>
            Assert.InRange(o.Verdict!.Cost, o.LowerBound!.Value, Math.Min(o.DispatcherCost!.Value, o.WaitCost!.Value)));
        Assert.Contains(found, o => o.Verdict is { CancelledLegs: > 0, Turns: > 0 });
        Assert.Contains(found, o => o.Verdict!.PlatformChanges > 0);
        Assert.Contains(found, o => o.Verdict!.SkippedStops > 0);
        Assert.Contains(found, o => o.Plan!.Trains.Any(train => train.Calls.Any(call => call.Track is not null)));
        Assert.All(Enum.GetValues<ShuntDirection>(), way =>
            Assert.Contains(found, o => o.Plan!.Shunts.Any(shunt => shunt.Direction == way)));
    }

    [Fact]
    public void Wait_cancels_nothing() =>
        Assert.All(Solve(Method.Wait), found => Assert.Equal(0, found.Outcome.Verdict!.CancelledLegs));

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_undisturbed_day_is_left_alone(Method method)
    {
        foreach (var (railway, scenario, label) in Cases(small: 40, medium: 10))
        {
            var request = Ask(scenario with { Disruptions = [], Delays = [] }) with { Method = method };
            Assert.Equal("", new Rescheduler(railway).Solved(railway, request, label).Plan!.Text());
        }
    }

    [Fact]
    public void Auto_finds_the_optimum_that_the_whole_model_proves()
    {
        int proved = 0;
        int equal = 0;
        foreach (var (railway, drawn, label) in Cases(small: 40, medium: 0))
        {
            var scenario = drawn with { Policy = drawn.Policy.WithoutNewPaths() };
            var rescheduler = new Rescheduler(railway);
            var exact = rescheduler.Solved(railway, Ask(scenario, 2_000) with { Method = Method.WholeMilp }, label);
            double cost = rescheduler.Solved(railway, Ask(scenario, 300), label).Verdict!.Cost;
            Assert.True(cost >= exact.LowerBound - 1e-3, label);
            proved += exact.LowerBound >= exact.Verdict!.Cost - 1e-3 ? 1 : 0;
            equal += exact.LowerBound >= cost - 1e-3 ? 1 : 0;
        }

        Assert.InRange(proved, 25, 40);
        Assert.InRange(equal, 0.95 * proved, 40);
    }

    [Fact]
    public void Decisions_of_one_valid_plan_can_be_fixed_and_those_of_another_forbidden()
    {
        int pinned = 0;
        foreach (var (railway, scenario, label) in Cases(small: 80, medium: 6))
        {
            var rescheduler = new Rescheduler(railway);
            var possible = rescheduler.Solved(railway, Ask(scenario) with { Method = Method.Dispatcher }, label).Plan!;
            var best = rescheduler.Solved(railway, Ask(scenario, 10), label).Plan!;
            var witness = Day.Of(railway, scenario, possible);
            var request = Ask(scenario, 10)
                .Fixing(Decisions(railway, possible).Where((_, index) => index % 3 == 0))
                .Forbidding(Decisions(railway, best).Where(witness.Avoids).Where((_, index) => index % 2 == 0));

            var day = Day.Of(railway, scenario, rescheduler.Solved(railway, request, label).Plan!);

            Assert.All(request.Scenario.Pins, pin => Assert.True(day.Keeps(pin), $"{label}: {pin}"));
            pinned += request.Scenario.Pins.Count;
        }

        Assert.True(pinned > 100);
    }

    internal static IEnumerable<(Railway Railway, Scenario Scenario, string Label)> Cases(int small, int medium) =>
        Enumerable.Range(0, small).Select(seed => (seed, CaseSize.Small))
            .Concat(Enumerable.Range(0, medium).Select(seed => (seed, CaseSize.Medium)))
            .Select(c => (Case: RandomCase.Generate(c.seed, c.Item2), Label: $"{c.Item2} {c.seed}"))
            .Select(c => (c.Case.Railway, c.Case.Scenario, c.Label));

    private static List<(Railway Railway, Scenario Scenario, Outcome Outcome)> Solve(Method method) =>
        Solved.GetOrAdd(method, _ =>
        {
            var cases = method is Method.Milp or Method.WholeMilp
                ? Cases(small: 30, medium: 2)
                : Cases(small: 200, medium: 30);
            return [.. cases.Select(c =>
                (c.Railway, c.Scenario, new Rescheduler(c.Railway)
                    .Solved(c.Railway, Ask(c.Scenario, 20) with { Method = method }, c.Label)))];
        });
}
