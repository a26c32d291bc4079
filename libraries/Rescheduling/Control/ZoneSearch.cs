using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>A zone's task by <see cref="Method.Auto"/>: one cooling, with changes of cuts and turns only at the macro level.</summary>
internal static class ZoneSearch
{
    private const double Heat = 0.5;

    public static Candidate Run(Schedule schedule, Budget budget, ZoneTask task, Candidate start)
    {
        var from = (task.Afresh ? Modelled(schedule, budget, task, start) : null) ?? start;
        if (!schedule.Build(from.Draft, Rule.Reference, 0, budget.Stop))
            return start;
        (schedule.Graph.Work, schedule.Graph.Scope) = (0, task.ScopeIn(schedule.Instance));
        new Annealing(schedule, budget).Cool(task.Work, recast: task.Level == Level.Macro, Heat);
        new Tidying(schedule).Run(task.Work * Budget.StepsPerUnit / 10);
        schedule.Graph.Scope = null;
        var found = schedule.Snapshot();
        if (task.Level == Level.Meso)
            return found;

        // The meso level goes on from here, and is not to inherit what the cooling spoilt.
        new Crossover(schedule, found, start).Run(ZoneMerge.Work);
        return schedule.Search.Cost < found.Estimate ? schedule.Snapshot() : found;
    }

    // From the timetable, since the cuts in hand hide the obstructions. Trains that it links as before keep their decisions.
    private static Candidate? Modelled(Schedule schedule, Budget budget, ZoneTask task, Candidate start)
    {
        var instance = schedule.Instance;
        var uncut = Reconciliation.Of(instance, Uncut(instance, task, start.Draft));
        var outlook = instance.Reference.ChangedRows().TrueForAll(row => instance.Reference[row].Departs || instance.Rows[row].IsLast)
            ? Outlook.Usual
            : Outlook.Any(schedule.Dice);
        var cuts =
            CutModel.Solve(instance, uncut, outlook, budget.ForExact(4 * task.Work, 1), budget.Stop, row => task.Owns(instance, row));

        // Where turning units crowd a station, keeping the old orders is a jam that reaches far beyond the zone.
        return cuts is null ? null : schedule.Rival(schedule.Settle(cuts, Rule.Cheapest, budget.Stop), cuts, Rule.Adapt, budget.Stop);
    }

    private static Draft Uncut(Instance instance, ZoneTask task, Draft plan)
    {
        var recast = new Recast(instance, row => plan[row]);
        foreach (int row in plan.ChangedRows().Where(row => task.Owns(instance, row)))
        {
            if (!instance.Rows[row].IsLast && !plan[row].Departs)
                recast.SetRunning(row, row + 1, runs: true);
        }

        return recast.ApplyTo(plan.Copy());
    }
}
