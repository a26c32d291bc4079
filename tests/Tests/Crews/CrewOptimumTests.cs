using RailOps.Rescheduling;
using RailOps.Rescheduling.Crewing;
using RailOps.Synthetic;
using RailOps.Tests.Fuzzing;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Crews;

public sealed class CrewOptimumTests
{
    [Fact]
    public void The_checker_prices_the_exact_model_s_duties_alike_and_the_repair_is_nearly_always_as_cheap()
    {
        var cases = CrewRepairCase.From(0, PlanTrains).Take(10 * Fuzzer.Times).ToList();
        List<string> misses = [];
        foreach (var drawn in cases)
        {
            var exact = new ExactCrewRepair(drawn.Day).Solve(work: 10)!;
            var verdict = drawn.Judge(exact.Duties, exact.Open);
            Assert.True(exact.IsProved && verdict.Valid, $"{drawn.Seed}: {string.Join("; ", verdict.Violations)}");
            Assert.Equal(exact.Cost, verdict.Crews!.Cost, precision: 3);

            var repaired = CrewRepair.Of(
                drawn.Day, new CrewRequest { MayWait = false }, TestContext.Current.CancellationToken);
            double? optimum = drawn.CostOf(exact.Duties, exact.Open);
            var open = repaired.Open.ConvertAll(work => new RoleLegs(work.Role, work.Legs));
            double? cost = drawn.CostOf(repaired.Duties, open);
            Assert.True(cost >= optimum, $"{drawn.Seed}: the repair costs {cost}, and the optimum {optimum}");
            if (cost > optimum)
                misses.Add($"{drawn.Seed}: {cost} for {optimum}");
        }

        Assert.True(misses.Count <= cases.Count / 10, string.Join('\n', misses));
    }

    private static Plan PlanTrains(Railway railway, Scenario scenario) =>
        new Rescheduler(railway).Solved(railway, Ask(scenario, 20)).Plan!;
}
