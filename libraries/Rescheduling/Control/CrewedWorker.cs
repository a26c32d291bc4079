using RailOps.Model;
using RailOps.Rescheduling.Crewing;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// One worker of a <see cref="CrewedSearch"/>. It fits crews to the trains, and goes on from its own best plan.
/// </summary>
/// <param name="budget">Is this worker's alone.</param>
/// <param name="offer">Has the checker judge a plan. The result is null if that refuses it.</param>
/// <param name="stop">Once it is set, no further plan is wanted.</param>
internal sealed class CrewedWorker(
    Budget budget, Func<PlanningSession, Conclusion, CrewedPlan?> offer, CancellationToken stop)
{
    /// <summary>
    /// The share of the budget left that is given to the trains in one go, and the fewest units that pay.
    /// </summary>
    private const double SearchShare = 0.25, LeastSearch = 100;

    /// <summary>The crews and the trains take turns until neither has gained so many times in a row.</summary>
    private const int FruitlessTurns = 4;

    private CrewedPlan? _best;
    private int _turns;

    /// <summary>Without feedback the trains stay as they are, and only what cannot be crewed is cancelled.</summary>
    public required bool FeedsBack { get; init; }

    /// <summary>Whether it makes its first plan whatever the time, and even if it is told to stop.</summary>
    public required bool OwesPlan { get; init; }

    private bool HasTime => budget.Left > LeastSearch;

    /// <param name="start">Has a plan of the trains.</param>
    public void Run(PlanningSession start)
    {
        var request = start.Instance.Request;
        var given = request.Start!.Duties is [_, ..] duties ? duties : null;
        Crew(start, given);
        for (int fruitless = 0; fruitless < FruitlessTurns && HasTime && _best is { Cost: > 0 } before;)
        {
            Crew(before.Session, before.Plan.Duties);
            if (FeedsBack)
                ReleaseWaits(request.Holds);
            if (FeedsBack && request.Method == Method.Auto)
                SearchTrains();
            fruitless = _best.Cost < before.Cost ? 0 : fruitless + 1;
        }
    }

    // Since a train was asked to wait, it may have been given to somebody who is there sooner.
    private void ReleaseWaits(IReadOnlyList<Hold> otherHolds)
    {
        var instance = _best!.Session.Instance;
        if (!HasTime || !instance.Request.Holds.Any(hold => hold.Cause == Constraint.Crew))
            return;
        var session = _best.Session.Fork();
        var trains = session.Best.Draft.ToPlan(instance.Prepared);
        session.Apply(instance.Prepared, instance.Request with { Start = trains, Holds = otherHolds });
        if (session.Repair(new RepairOptions(DisruptionChange.Unchanged) { Exhaustive = false }, stop))
            Crew(session, _best.Plan.Duties, improves: false);
    }

    private void SearchTrains()
    {
        double units = Math.Max(LeastSearch, SearchShare * budget.Left);
        if (2 * units > budget.Left)
            return;
        var session = _best!.Session.Fork();
        double before = session.Cost;
        session.Improve(ZoneTask.Everywhere(session.Instance, (long)units) with { Stream = ++_turns }, stop);
        budget.Charge(units);
        if (session.Cost < before && HasTime)
            Crew(session, _best.Plan.Duties);
    }

    private void Crew(PlanningSession session, IReadOnlyList<ChangedDuty>? duties, bool improves = true)
    {
        var asked = new CrewRequest
        {
            Start = duties,
            MayWait = FeedsBack,
            Improves = improves,
            Work = Math.Max(0, budget.Left) / 2,
            IsOverdue = () => budget.Left <= 0,
            Seed = session.Instance.Request.Seed + ++_turns,
        };
        var stopRounds = OwesPlan && _best is null ? CancellationToken.None : stop;
        var rounds = new CrewRounds(session, asked, stopRounds);
        var conclusion = rounds.Run();
        budget.Charge(rounds.Work);
        if (stopRounds.IsCancellationRequested || offer(rounds.Session, conclusion) is not { } plan)
            return;
        if (_best is null || plan.Cost < _best.Cost)
            _best = plan;
    }
}
