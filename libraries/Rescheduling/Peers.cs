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
        Action<Schedule> dispatch = schedule => session.Dispatch(schedule, compete: method != Method.Wait);
        Action<Schedule> wait = schedule => session.Wait(schedule, compete: method == Method.Wait);
        session.Crew.Run(method == Method.Wait ? wait : dispatch, method == Method.Wait ? dispatch : wait, _ => session.Bound());
        if ((session.Incumbent.Best?.Draft ?? session.Rescue()) is { } start && method is Method.Milp or Method.WholeMilp && !session.IsSolved)
            Milp(session, start, whole: method == Method.WholeMilp);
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
