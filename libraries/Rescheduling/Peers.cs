using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;

namespace RailOps.Rescheduling;

/// <summary>The methods that <see cref="Method.Auto"/> is measured against: the two baselines and the papers' models.</summary>
internal static class Peers
{
    public static void Run(Inquiry inquiry)
    {
        var method = inquiry.Instance.Request.Method;
        Action<RailwayWorker> dispatch = worker => inquiry.Dispatch(worker.Schedule, compete: method != Method.Wait);
        Action<RailwayWorker> wait = worker => inquiry.Wait(worker.Schedule, compete: method == Method.Wait);
        inquiry.Pool.Run(method == Method.Wait ? wait : dispatch, method == Method.Wait ? dispatch : wait, _ => inquiry.Bound());
        var start = inquiry.Incumbent.Best?.Draft ?? inquiry.Rescue(inquiry.Pool.First.Schedule);
        if (start is not null && method is Method.Milp or Method.WholeMilp && !inquiry.IsSolved)
            Milp(inquiry, start, whole: method == Method.WholeMilp);
    }

    private static void Milp(Inquiry inquiry, Draft start, bool whole)
    {
        var (instance, stop) = (inquiry.Instance, inquiry.Budget.Stop);

        // CP-SAT cannot be stopped while it loads a large model, which takes over a second.
        double units = Math.Max(inquiry.Budget.Left / 2, inquiry.Budget.Left - 1_500);
        var budget = inquiry.Budget.ForExact(units, inquiry.Pool.Size, instance.Request.Seed);
        var result = whole
            ? ExactSolver.Solve(instance, start, Area.Whole(instance, start), Level.Meso, budget, Offer, stop)
            : BiLevel.Solve(instance, start, budget, Offer, stop);
        if (result.Draft is not null)
            Offer(result.Draft);
        if (result.Proves)
            inquiry.RaiseLowerBound(result.Bound);

        void Offer(Draft draft) => inquiry.OfferExact(draft, inquiry.Pool.First.Schedule);
    }
}
