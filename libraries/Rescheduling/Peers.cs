using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling;

/// <summary>The methods that <see cref="Method.Auto"/> is measured against: the two baselines and the papers' models.</summary>
internal static class Peers
{
    public static void Run(Inquiry inquiry)
    {
        var method = inquiry.Instance.Request.Method;
        Action<Schedule> dispatch = schedule => inquiry.Dispatch(schedule, compete: method != Method.Wait);
        Action<Schedule> wait = schedule => inquiry.Wait(schedule, compete: method == Method.Wait);
        inquiry.Crew.Run(method == Method.Wait ? wait : dispatch, method == Method.Wait ? dispatch : wait, _ => inquiry.Bound());
        var start = inquiry.Incumbent.Best?.Draft ?? inquiry.Rescue();
        if (start is not null && method is Method.Milp or Method.WholeMilp && !inquiry.IsSolved)
            Milp(inquiry, start, whole: method == Method.WholeMilp);
    }

    private static void Milp(Inquiry inquiry, Draft start, bool whole)
    {
        var (instance, stop) = (inquiry.Instance, inquiry.Budget.Stop);

        // CP-SAT cannot be stopped while it loads a large model, which takes over a second.
        double units = Math.Max(inquiry.Budget.Left / 2, inquiry.Budget.Left - 1_500);
        var budget = inquiry.Budget.ForExact(units, inquiry.Budget.Workers);
        var result = whole
            ? ExactSolver.Solve(instance, start, Area.Whole(instance, start), Level.Meso, budget, Offer, stop)
            : BiLevel.Solve(instance, start, budget, Offer, stop);
        if (result.Draft is not null)
            Offer(result.Draft);
        if (result.Proves)
            inquiry.RaiseLowerBound(result.Bound);

        void Offer(Draft draft) => inquiry.OfferExact(draft, inquiry.Crew.First);
    }
}
