using RailOps.Model;
using RailOps.Rescheduling.Crewing;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// Gives a good plan of the trains its crews, and spends what is left of the budget on making the two cheaper together.
/// Every plan passes the checker here with its duties.
/// </summary>
/// <param name="request">Its starting plan is that of the trains.</param>
internal sealed class CrewedSearch(PreparedRailway railway, Request request, Budget budget)
{
    /// <summary>The share of a request's limit that the trains have to themselves.</summary>
    public const double TrainsShare = 0.6;

    /// <summary>
    /// From here on any change to the trains may break a duty, so it must gain this share of that price.
    /// </summary>
    private const double RiskOfChange = 0.05;

    /// <summary>
    /// The share of the budget left that is given to the trains in one go, and the fewest units that pay.
    /// </summary>
    private const double SearchShare = 0.25, LeastSearch = 100;

    /// <summary>The crews and the trains take turns until neither has gained so many times in a row.</summary>
    private const int FruitlessTurns = 4;

    private readonly List<Progress> _history = [];
    private readonly List<string> _rejections = [];
    private (PlanningSession Session, Conclusion Conclusion, Plan Plan, Verdict Verdict)? _best;
    private Failure? _failure;
    private int _turns;

    /// <summary>
    /// Without feedback the trains stay as they are, and only what cannot be crewed is cancelled. That is the baseline
    /// against which feedback is measured.
    /// </summary>
    public bool FeedsBack { get; init; } = true;

    /// <param name="trains">The outcome whose plan the request starts from.</param>
    public Outcome Run(Outcome trains)
    {
        double risk = RiskOfChange * request.Scenario.Crews!.Rules.Costs.ChangedDuty;
        var start = new PlanningSession(railway, request with { ChangeCost = Math.Max(request.ChangeCost, risk) });
        if (!start.Repair(new RepairOptions(DisruptionChange.Unchanged), CancellationToken.None))
            return new Outcome { Failure = new Failure(Proved: false, [], start.Failure) };

        // What a wait costs is only estimated until the trains are planned again, so it may turn out the dearer way.
        var first = request.Start!.Duties is [_, ..] given ? given : null;
        if (Crew(start.Fork(), first, mayWait: FeedsBack) && (HasTime || _best is null))
            Crew(start.Fork(), first, mayWait: false);
        for (int fruitless = 0; fruitless < FruitlessTurns && HasTime && _best is { } best && Total > 0;)
        {
            double before = Total;
            Crew(best.Session.Fork(), best.Plan.Duties, mayWait: FeedsBack);
            if (FeedsBack && request.Method == Method.Auto)
                SearchTrains();
            fruitless = Total < before ? 0 : fruitless + 1;
        }

        return new Outcome
        {
            Plan = _best?.Plan,
            Verdict = _best?.Verdict,
            Failure = _best is null ? _failure : null,

            // The bound knows nothing of the crews' cost.
            LowerBound = _best?.Verdict.Crews!.Cost == 0 ? trains.LowerBound : null,
            IsJammed = _best?.Session.IsJammed() ?? false,
            History = _history,
            Bindings = _best?.Conclusion.Bindings ?? [],
            Rejections = [.. trains.Rejections, .. _rejections],
        };
    }

    private bool HasTime => budget.Left > LeastSearch;

    private double Total => _best is { } best ? TotalOf(best.Verdict) : double.MaxValue;

    private static double TotalOf(Verdict verdict) => verdict.Cost + verdict.Crews!.Cost;

    private void SearchTrains()
    {
        var (session, _, plan, _) = _best!.Value;
        double units = Math.Max(LeastSearch, SearchShare * budget.Left);
        if (2 * units > budget.Left)
            return;
        session = session.Fork();
        double before = session.Cost;
        var task = ZoneTask.Everywhere(session.Instance, (long)units) with { Stream = ++_turns };
        session.Improve(task, budget.Stop);
        budget.Charge(units);
        if (session.Cost < before && HasTime)
            Crew(session, plan.Duties, mayWait: true);
    }

    // This returns whether some train was asked to wait.
    private bool Crew(PlanningSession session, IReadOnlyList<ChangedDuty>? duties, bool mayWait)
    {
        var asked = new CrewRequest
        {
            Start = duties,
            MayWait = mayWait,
            Work = Math.Max(0, budget.Left) / 2,
            IsOverdue = () => budget.Left <= 0,
            Seed = request.Seed + ++_turns,
        };

        // Until there is a valid plan, not even the caller can stop the rounds.
        var stop = _best is null ? CancellationToken.None : budget.Stop;
        var rounds = new CrewRounds(session, asked, stop);
        var conclusion = rounds.Run();
        budget.Charge(rounds.Work);
        if (!stop.IsCancellationRequested)
            Offer(session, conclusion);
        return rounds.HasWaited;
    }

    private void Offer(PlanningSession session, Conclusion conclusion)
    {
        var plan = conclusion.Plan.Stated(railway.Railway);
        var verdict = Checker.Check(railway.Railway, request.Scenario, plan);
        if (verdict.Violations is [var violation, ..])
        {
            if (conclusion is { CrewGaps: [], BrokenCrewPins: [] })
                _rejections.Add(violation.Message);
            string message = $"No plan was found that the crews can work: {violation.Message}.";
            _failure ??= new Failure(Proved: false, violation.Trains, message);
            return;
        }

        if (Total <= TotalOf(verdict))
            return;
        _best = (session, conclusion, plan, verdict);
        _history.Add(new Progress(budget.Elapsed, verdict.Cost));
        budget.Found();
        request.OnProgress?.Invoke(_history[^1]);
    }
}
