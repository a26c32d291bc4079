using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// Gives a good plan of the trains its crews, and spends what is left of the budget on making the two cheaper together.
/// Every plan passes the checker here with its duties.
/// </summary>
/// <remarks>
/// Two workers run side by side. One changes the trains for the crews' sake. The other only cancels what cannot be
/// crewed, and has all its time for the duties. Which of them does better cannot be told beforehand.
/// </remarks>
/// <param name="request">Its starting plan is that of the trains.</param>
internal sealed class CrewedSearch(PreparedRailway railway, Request request, Budget budget)
{
    /// <summary>The share of a request's limit that the trains have to themselves.</summary>
    public const double TrainsShare = 0.6;

    /// <summary>
    /// From here on any change to the trains may break a duty, so it must gain this share of that price.
    /// </summary>
    private const double RiskOfChange = 0.05;

    private readonly Lock _lock = new();
    private readonly SearchLog _log = new(request, budget);
    private (CrewedPlan Plan, int Worker)? _best;
    private (Failure Failure, int Worker)? _failure;

    /// <summary>
    /// Without feedback only the second worker runs. That is the baseline against which feedback is measured.
    /// </summary>
    public bool FeedsBack { get; init; } = true;

    /// <param name="trains">The outcome whose plan the request starts from.</param>
    public Outcome Run(Outcome trains)
    {
        double risk = RiskOfChange * request.Scenario.Crews!.Rules.Costs.ChangedDuty;
        var start = new PlanningSession(railway, request with { ChangeCost = Math.Max(request.ChangeCost, risk) });
        if (!start.Repair(new RepairOptions(DisruptionChange.Unchanged), CancellationToken.None))
            return new Outcome { Failure = new Failure(Proved: false, [], start.Failure) };

        RunWorkers(start);
        var best = _best?.Plan;
        return new Outcome
        {
            Plan = best?.Plan,
            Verdict = best?.Verdict,
            Failure = best is null ? _failure?.Failure : null,

            // The bound knows nothing of the crews' cost.
            LowerBound = best?.Verdict.Crews!.Cost == 0 ? trains.LowerBound : null,
            BoundLeavesPathsOut = trains.BoundLeavesPathsOut,
            IsJammed = best?.Session.IsJammed() ?? false,
            History = _log.History,
            Bindings = best?.Bindings ?? [],
            Rejections = [.. trains.Rejections, .. _log.Rejections],
        };
    }

    private void RunWorkers(PlanningSession start)
    {
        int workers = FeedsBack ? 2 : 1;
        int threads = Math.Min(workers, Budgets.Workers(request, railway.Rows.Length));
        double share = Math.Max(0, budget.Left) * threads / workers;
        long? work = budget.IsWork ? (long)share : null;
        Threads.SideBySide(threads, thread =>
        {
            for (int number = thread; number < workers; number += threads)
                RunWorker(number);
        });

        void RunWorker(int number)
        {
            using var own = new Budget(TimeSpan.FromMilliseconds(share), work, budget.Stop);
            var worker = new CrewedWorker(own, (session, conclusion) => Offer(session, conclusion, number), budget.Stop)
            {
                FeedsBack = FeedsBack && number == 0,
                OwesPlan = number == 0,
            };
            worker.Run(start.Fork());
        }
    }

    // Of equal results the first worker's counts, so that the outcome does not depend on which thread is quicker.
    private CrewedPlan? Offer(PlanningSession session, Conclusion conclusion, int worker)
    {
        var plan = conclusion.Plan.Stated(railway.Railway);
        var verdict = Checker.Check(railway.Railway, request.Scenario, plan);
        lock (_lock)
        {
            if (verdict.Violations is [var violation, ..])
            {
                Refuse(conclusion, violation, worker);
                return null;
            }

            var crewed = new CrewedPlan(session, plan, verdict, conclusion.Bindings!);
            if (_best is { } best && (crewed.Cost, worker).CompareTo((best.Plan.Cost, best.Worker)) >= 0)
                return crewed;
            _best = (crewed, worker);
            _log.Found(verdict.Cost);
            return crewed;
        }
    }

    private void Refuse(Conclusion conclusion, Violation violation, int worker)
    {
        if (conclusion is { CrewGaps: [], BrokenCrewPins: [] })
            _log.Rejections.Add(violation.Message);
        string message = $"No plan was found that the crews can work: {violation.Message}.";
        if (_failure is not { } earlier || worker < earlier.Worker)
            _failure = (new Failure(Proved: false, violation.Trains, message), worker);
    }
}
