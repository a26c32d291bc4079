using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling;

/// <summary>The methods that <see cref="Method.Auto"/> is measured against: the two baselines and the papers' models.</summary>
internal static class Peers
{
    public static void Run(Session session)
    {
        var method = session.Instance.Request.Method;
        session.Crew.Run(
            schedule => Baseline(session, schedule, wait: method == Method.Wait, offer: true),
            schedule => Baseline(session, schedule, wait: method != Method.Wait, offer: false),
            _ => session.Bound());
        if ((session.Incumbent.Best?.Draft ?? session.Rescue()) is { } start && method is Method.Milp or Method.WholeMilp && !session.IsSolved)
            Milp(session, start, whole: method == Method.WholeMilp);
    }

    // The other baseline is only priced, for comparison.
    private static void Baseline(Session session, Schedule schedule, bool wait, bool offer)
    {
        var plan = wait ? Baselines.Wait(schedule, session.Budget.Stop) : Baselines.Dispatch(schedule, session.Budget.Stop);
        double? cost = offer ? session.Offer(plan) : plan is null ? null : session.Incumbent.Judge(plan.Draft)?.Verdict.Cost;
        if (wait)
            session.WaitCost = cost;
        else
            session.DispatcherCost = cost;
    }

    private static void Milp(Session session, Draft start, bool whole)
    {
        var (instance, stop) = (session.Instance, session.Budget.Stop);
        var budget = session.Budget.ForExact(session.Budget.Left, session.Budget.Workers);
        var result = whole
            ? ExactSolver.Solve(instance, start, Area.Whole(instance, start), Level.Meso, budget, Offer, stop)
            : BiLevel.Solve(instance, start, budget, Offer, stop);
        if (result.Draft is not null)
            Offer(result.Draft);
        if (result.Proves)
            session.RaiseLowerBound(result.Bound);

        void Offer(Draft draft) => session.Incumbent.Offer(draft);
    }
}
