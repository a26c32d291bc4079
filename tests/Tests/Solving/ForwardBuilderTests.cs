using RailOps.Rescheduling;
using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;
using RailOps.Synthetic;

namespace RailOps.Tests.Solving;

public class ForwardBuilderTests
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
            var instance = new Instance(new Rescheduler(railway).Prepared, Solver.Ask(scenario));
            var worker = new RailwayWorker(instance);

            if (!Build(worker, units))
                continue;

            built++;
            Assert.Equal(int.MaxValue, worker.Search.Repair.Sight);
            Assert.Empty(
                Checker
                    .Check(railway, scenario, worker.Schedule.Snapshot().Draft.ToPlan(instance.Prepared)).Violations);
        }

        Assert.InRange(built, 45, 60);
    }

    private static bool Build(RailwayWorker worker, int units)
    {
        var schedule = worker.Schedule;
        var instance = worker.Schedule.Instance;
        schedule.Planner.Load(Reconciliation.OfTimetable(instance), CutAssumptions.Usual, cutsObstructed: true);
        schedule.Planner.Improve(work: 100_000, default);
        if (schedule.Planner.Plan.ToDraft() is not { } cuts || schedule.CostWithoutConflicts(cuts, default) is null)
            return false;

        var parameters = RailwayParameters.Of(instance, units);
        var annealer = new Annealer(worker.Search, worker.MovesForBuilding(), parameters, Spent, default);
        var builder = new ForwardBuilder(worker.Search, annealer, parameters, Spent);
        return builder.Run(
            () => schedule.Resume(Rule.KeepOrder, default), (instance.Now, instance.Now + 3600), Spent() + units);

        double Spent() => (double)worker.Work / Budget.StepsPerUnit;
    }
}
