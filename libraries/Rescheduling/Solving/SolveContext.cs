using RailOps.Model;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Solving;

/// <summary>One call of the rescheduler: what its methods share, and what they have found.</summary>
internal sealed class SolveContext
{
    private IReadOnlyList<TrainIndex> _provedAtFault = [];
    private double? _dispatcherCost;
    private double? _waitCost;

    public SolveContext(Instance instance, Budget budget, Func<RailwayWorker> createWorker)
    {
        Instance = instance;
        Budget = budget;
        int workers = Budgets.Workers(instance.Request, instance.Rows.Length);
        Pool = new(workers, createWorker, budget, instance.Request.Seed);
        Incumbent = new Incumbent(instance, budget);
    }

    public Instance Instance { get; }

    public Budget Budget { get; }

    public WorkerPool<RailwayWorker> Pool { get; }

    public Incumbent Incumbent { get; }

    public double? LowerBound { get; private set; }

    /// <summary>No plan is cheaper than the best, and no price on changes could make a dearer one better.</summary>
    public bool IsSolved =>
        Incumbent.Best is { } best && Instance.Request.ChangeCost == 0 && best.Verdict.Cost <= LowerBound + 1e-6;

    private IReadOnlyList<TrainIndex> Suspects => RailwayWorker.SuspectsOf(Pool.Workers);

    /// <summary>The candidate, if the checker accepts it.</summary>
    public Candidate? Offered(Candidate? candidate, int rank = int.MaxValue) =>
        CostOf(candidate, rank) is null ? null : candidate;

    /// <summary>
    /// The exact models know no blocking times, portions or added stops, and make no new path. Where a plan may need
    /// any of these, the event graph first fits their plan to that.
    /// </summary>
    public Accepted? OfferExact(Draft draft, Schedule schedule)
    {
        bool needsFitting = Instance.Prepared.Signalling is not null || !Instance.Prepared.Timetable.Formations.IsEmpty
            || Instance.Policy.UnservedMinute > 0
            || Instance.Request.Scenario.Pins.Any(pin =>
                pin.Decision is Diversion or EmptyMove or AddedStop or LinePattern)
            || Instance.Request.Scenario.Disruptions.Any(one => one is TrainFailure { LeavesService: true });
        if (!needsFitting)
            return Incumbent.Offer(draft);
        var fitted = schedule.ResolveConflicts(draft, Rule.FollowGuide, CancellationToken.None);
        return fitted is null ? null : Incumbent.Offer(fitted.Draft, fitted.Reversals);
    }

    /// <param name="compete">Whether the baseline may be the answer, or is only priced.</param>
    public Candidate? Dispatch(Schedule schedule, bool compete = true)
    {
        var plan = Baselines.Dispatch(schedule, Instance.StartingPlan, Budget.Stop);
        _dispatcherCost = CostOf(plan, compete ? 1 : null);
        return _dispatcherCost is null ? null : plan;
    }

    /// <inheritdoc cref="Dispatch"/>
    public Candidate? Wait(Schedule schedule, bool compete = true)
    {
        var plan = Baselines.Wait(schedule, Instance.StartingPlan, Budget.Stop);
        _waitCost = CostOf(plan, compete ? 3 : null);
        return _waitCost is null ? null : plan;
    }

    public void RaiseLowerBound(double bound) =>
        LowerBound = double.IsFinite(bound) ? Math.Max(LowerBound ?? 0, bound) : LowerBound;

    /// <summary>
    /// Asks the exact model for a plan, or for a proof that there is none. It is called when the baselines have found
    /// no plan.
    /// </summary>
    public Draft? Rescue(Schedule schedule)
    {
        if (Budget.Stop.IsCancellationRequested)
            return null;
        var budget = Budget.ForExact(Budget.Limit + Budget.Overtime - Budget.Spent, Pool.Size, Instance.Request.Seed);
        var diagnosis = Infeasibility.Diagnose(Instance, Suspects, budget, Budget.Stop);
        _provedAtFault = diagnosis.Trains;
        return diagnosis.Draft is null ? null : OfferExact(diagnosis.Draft, schedule)?.Draft;
    }

    /// <summary>Works out the lower bound. Under a time limit it takes no more than a tenth of the time.</summary>
    public void Bound() => RaiseLowerBound(Bounding.LowerBound.Of(
        Instance, null, Bounding.LowerBound.UsualWork,
        Budget.IsWork ? null : TimeSpan.FromMilliseconds(Budget.Limit / 10), Budget.Stop));

    public Outcome Conclude()
    {
        var best = Incumbent.Best;
        return new Outcome
        {
            Plan = best?.Plan,
            Verdict = best?.Verdict,
            Failure = best is null ? Failure() : null,
            LowerBound = best is null || LowerBound is null
                ? null
                : Math.Min(Math.Round(LowerBound.Value, 3), best.Verdict.Cost),
            DispatcherCost = _dispatcherCost,
            WaitCost = _waitCost,
            IsJammed = best is not null && Jam.Is(Pool.First.Schedule, best.Draft, Prices.Of(best.Score)),
            History = Incumbent.Log.History,
            Bindings = best is null ? [] : new Bindings(Pool.First.Schedule).Of(best.Draft),
            Rejections = Incumbent.Log.Rejections,
        };
    }

    private double? CostOf(Candidate? candidate, int? rank)
    {
        if (candidate is null)
            return null;
        var accepted = rank is null
            ? Incumbent.Judge(candidate.Draft)
            : Incumbent.Offer(candidate.Draft, candidate.Reversals, rank.Value);
        return accepted?.Verdict.Cost;
    }

    private Failure Failure()
    {
        var proved = Instance.Pins.Contradicted.Count > 0 ? [.. Instance.Pins.Contradicted] : _provedAtFault;
        string[] trains =
            [.. (proved.Count > 0 ? proved : Suspects).Select(train => Instance.Prepared.Railway.Trains[train].Id)];
        string named = $"{(trains.Length == 1 ? "train" : "trains")} {string.Join(", ", trains)}";
        string message = Instance.Pins.Contradicted.Count > 0
            ? $"No valid plan exists: what is past, committed, fixed or forbidden for {named} contradicts itself."
            : proved.Count > 0
                ? $"No valid plan exists: {named} cannot keep to the rules, whatever the other trains do."
            : trains.Length > 0 ? $"No valid plan was found, though one may exist. The search was stuck at {named}."
            : "The search was stopped before it had a valid plan.";
        return new Failure(proved.Count > 0, trains, message);
    }
}
