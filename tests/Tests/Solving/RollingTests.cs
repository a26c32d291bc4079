using RailOps.Rescheduling;
using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;
using RailOps.Synthetic;

namespace RailOps.Tests.Solving;

public class RollingTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void A_plan_that_is_built_stretch_by_stretch_holds_for_the_whole_day_however_soon_its_work_ends(int units)
    {
        int built = 0;
        foreach (int seed in Enumerable.Range(0, 60))
        {
            var (railway, scenario) = RandomCase.Generate(seed, seed % 10 == 0 ? CaseSize.Medium : CaseSize.Small);
            (railway, scenario) = seed % 3 == 1 ? RandomMetro.Of((railway, scenario), seed) : (railway, scenario);
            railway = seed % 3 == 2 ? RandomDetail.Of(railway, seed) : railway;
            var schedule = new Schedule(new Instance(new Rescheduler(railway).Prepared, Solver.Ask(scenario)));
            using var budget = new Budget(schedule.Instance.Request, schedule.Instance.Rows.Length, default);

            var found = new Rolling(schedule, budget).Run(
                Dispatcher.Cut(schedule.Instance, schedule.Instance.Reference),
                Rule.Cheapest,
                units);

            Assert.Equal(int.MaxValue, schedule.Search.Repair.Sight);
            Assert.Empty(found is null ? [] : Checker.Check(railway, scenario, found.Draft.ToPlan(schedule.Instance.Prepared)).Violations);
            built += found is null ? 0 : 1;
        }

        Assert.InRange(built, 45, 60);
    }
}
