using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>A zone's task by <see cref="Method.Auto"/>: the optimiser on one worker, from the plan in hand.</summary>
internal static class ZoneSearch
{
    /// <summary>A short cooling of a plan that is already good needs less heat.</summary>
    private const double Heat = 0.5;

    /// <summary>A round ends in laying the plan out twice, so a short task is best done in one.</summary>
    private const double FirstRound = 150;

    /// <summary>Keeps the random draws of one task apart from those of the next.</summary>
    private const int StreamsPerTask = 1_000;

    public static Candidate Run(RailwayWorker worker, Budget budget, ZoneTask task, Candidate start)
    {
        var instance = worker.Schedule.Instance;

        // The work of loading a plan depends on what the worker held before, so it must not count if runs are to
        // repeat.
        if (!worker.Load(start, budget.Stop))
            return start;
        var loaded = start with { Estimate = worker.Search.Cost };
        worker.Horizon = task.Horizon;
        worker.KeepsUnits = task.Level == Level.Meso;
        var usual = RailwayParameters.Of(instance, budget.Limit);
        var parameters = usual with { Heat = usual.Heat * Heat, FirstRound = FirstRound };
        var pool = new WorkerPool<RailwayWorker>(1, () => worker, budget, instance.Request.Seed)
        {
            FirstStream = task.Stream * StreamsPerTask,
        };
        var openings = new Openings(instance, budget, parameters);
        bool whole = task.Level == Level.Macro && Array.TrueForAll(task.Stations, owned => owned);
        var optimiser = new Optimiser<RailwayWorker, Candidate>(pool, parameters)
        {
            Openings = [(_, _) => loaded],
            Restart = whole ? openings.Restart : null,
        };
        var found = optimiser.Run() ?? loaded;

        // The frozen trains' waits are no part of the smaller problem, and nor is what they cost.
        var frozenWaits = start.Waits.Where(wait => instance.IsSettled[instance.Rows[wait.Second].Train]);
        return found with
        {
            Estimate = start.Estimate - (loaded.Estimate - found.Estimate),
            Waits = [.. found.Waits.Union(frozenWaits)],
        };
    }
}
