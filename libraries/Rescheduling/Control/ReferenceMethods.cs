using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// The methods that <see cref="Method.Auto"/> is measured against: the two baselines and the papers' models.
/// </summary>
internal static class ReferenceMethods
{
    public static void Run(SolveContext context)
    {
        var method = context.Instance.Request.Method;
        Action<RailwayWorker> dispatch = worker => context.Dispatch(worker.Schedule, compete: method != Method.Wait);
        Action<RailwayWorker> wait = worker => context.Wait(worker.Schedule, compete: method == Method.Wait);
        context.Pool.Run(
            method == Method.Wait ? wait : dispatch, method == Method.Wait ? dispatch : wait, _ => context.Bound());
        var start = context.Incumbent.Best?.Draft ?? context.Rescue(context.Pool.First.Schedule);
        if (start is not null && method is Method.Milp or Method.WholeMilp && !context.IsSolved)
            Milp(context, start, whole: method == Method.WholeMilp);
    }

    private static void Milp(SolveContext context, Draft start, bool whole)
    {
        var instance = context.Instance;
        var stop = context.Budget.Stop;

        // CP-SAT cannot be stopped while it loads a large model, which takes over a second.
        double units = Math.Max(context.Budget.Left / 2, context.Budget.Left - 1_500);
        var budget = context.Budget.ForExact(units, context.Pool.Size, instance.Request.Seed);
        var result = whole
            ? ExactSolver.Solve(instance, start, Area.Whole(instance, start), Level.Meso, budget, Offer, stop)
            : BiLevel.Solve(instance, start, budget, Offer, stop);
        if (result.Draft is not null)
            Offer(result.Draft);
        if (result.Proves)
            context.RaiseLowerBound(result.Bound);

        void Offer(Draft draft) => context.OfferExact(draft, context.Pool.First.Schedule);
    }
}
