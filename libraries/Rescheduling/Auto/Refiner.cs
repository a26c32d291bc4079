using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// Re-solves part of the best plan exactly: a small neighbourhood of it or, if the railway is tiny, all of it.
/// </summary>
internal sealed class Refiner(SolveContext context)
{
    private const int MostCallsWhole = 150;
    private const int NeighbourhoodCalls = 100;

    private readonly bool _whole = context.Instance.Rows.Length <= MostCallsWhole;

    /// <summary>The share of one worker's stalled rounds that it deserves.</summary>
    public double Share => _whole ? 0.7 : 0.15;

    /// <summary>
    /// What it finds goes to the incumbent as it is, since the event graph would time it afresh and might do worse.
    /// </summary>
    public Candidate? Run(Schedule schedule, double until)
    {
        var instance = context.Instance;
        var budget = context.Budget;
        var best = context.Incumbent.Best!;
        double units = until - budget.Spent;
        var area = _whole
            ? Area.Whole(instance, best.Draft)
            : Area.Around(instance, best.Draft, new Random(schedule.Random.Next(int.MaxValue)), NeighbourhoodCalls);
        var share = budget.ForExact(units, 1, instance.Request.Seed);
        var result = ExactSolver.Solve(instance, best.Draft, area, Level.Meso, share, null, budget.Stop);
        schedule.Graph.Work += (long)((1 + (result.Work * Budgets.UnitsPerDeterministicSecond)) * Budget.StepsPerUnit);
        if (result.Proves)
            context.RaiseLowerBound(result.Bound);
        if (result.Draft is null || result.Cost >= best.Verdict.Cost)
            return null;

        // The model knows nothing of the price of changes, so with one only the graph can say whether this is better.
        if (instance.Request.ChangeCost == 0)
            context.OfferExact(result.Draft, schedule);
        return schedule.ResolveConflicts(result.Draft, Rule.FollowGuide, budget.Stop);
    }
}
