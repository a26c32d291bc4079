using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;
using Job = RailOps.Scheduling.Optimiser<
    RailOps.Rescheduling.Solving.RailwayWorker, RailOps.Rescheduling.Meso.Candidate>.Job;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// The first plan of a step: the announced one, mended for what has happened since. The answer to a new disruption is
/// dear to take back, so it is searched for as long as it is jammed or, if its cuts did not fit at once, gains fast.
/// </summary>
internal sealed class StepOpening
{
    /// <summary>A round gains fast if it takes this share off the cost.</summary>
    private const double FastGain = 0.015;

    /// <summary>A round ends in laying the plan out twice, so it must not be much shorter than this.</summary>
    private const double FirstRound = 80;

    private static readonly ExactBudget ForRescue = new(TimeSpan.FromSeconds(3), 1, 1, 0);

    private readonly WorkerPool<RailwayWorker> _pool;
    private readonly Instance _instance;
    private readonly Budget _budget;
    private readonly SearchParameters _parameters;
    private readonly Openings _openings;
    private readonly JamWatch _jamWatch;

    public StepOpening(Instance instance, WorkerPool<RailwayWorker> pool)
    {
        _pool = pool;
        _instance = instance;
        _budget = pool.Budget;
        _parameters = RailwayParameters.Of(instance, _budget.Limit) with
        {
            LeastGain = FastGain,
            FirstRound = FirstRound,
        };
        _openings = new Openings(instance, _budget, _parameters);
        _jamWatch = new JamWatch(_budget, jammedLimit: null);
    }

    /// <summary>Whether the suggestion has turned out cheaper than the announced plan.</summary>
    public bool TookSuggestion { get; private set; }

    /// <summary>
    /// Whether a step only mends the announced plan, since there is no change to answer or its method cannot.
    /// </summary>
    public static bool OnlyMends(DisruptionChange change, Method method) =>
        change == DisruptionChange.Unchanged || method is Method.Dispatcher or Method.Wait;

    public Candidate? Find(RepairOptions options)
    {
        bool answers = !OnlyMends(options.Change, _instance.Request.Method);
        bool searches = answers && _instance.Request.Method == Method.Auto;
        Job[] usual = answers ? [.. Answers(options.Change)] : [(worker, _) => Mend(worker)];
        if (options.Suggestion is { } suggestion && usual[0] is var first)
            usual[0] = (worker, until) => Adopt(worker.Schedule, suggestion.Trains, rival: first(worker, until));
        IEnumerable<Job> slow = options.Exhaustive ? [_openings.AtAnyCost, Rescue] : [];
        return new Optimiser<RailwayWorker, Candidate>(_pool, _parameters)
        {
            Openings = [.. usual, .. _openings.LastResorts(), .. slow],
            Restart = (worker, _, _) => _jamWatch.IsJammed ? _openings.Afresh(worker, _budget.Limit) : null,
            MustRestart = _ => _jamWatch.IsJammed,
            Accept = (plan, worker) =>
            {
                // Looking takes work. If only the quicker of two openings were looked at, runs would not repeat.
                if (searches)
                    _jamWatch.See(plan, worker.Schedule);
                return true;
            },
            IsDone = stalled =>
                !searches || (!_jamWatch.IsJammed && (stalled || _openings.FittedAtOnce || options.IsOverdue())),
        }.Run();
    }

    // The announced plan may be a jam that has lost its cause, and its orders would keep that jam alive.
    private IEnumerable<Job> Answers(DisruptionChange change) => change == DisruptionChange.Eased
        ? [.. _openings.SideBySide(1), (worker, until) => _openings.FromTimetable(worker, CutStrategy.Usual, until)]
        : _openings.SideBySide(_pool.Size);

    private Candidate? Mend(RailwayWorker worker) => _instance.Request.Method switch
    {
        Method.Dispatcher => Baselines.Dispatch(worker.Schedule, Unrouted(_openings.Start), _budget.Stop),
        Method.Wait => Baselines.Wait(worker.Schedule, Unrouted(_openings.Start), _budget.Stop),
        _ => _openings.AsBefore(worker, rival: null) ?? _openings.Planned(worker, CutStrategy.Usual, _budget.Limit),
    };

    // The baselines never take a change of platform back, so each step they choose afresh those that notice still
    // leaves open.
    private Draft Unrouted(Draft announced)
    {
        var draft = announced.Copy();
        int openAfter = Math.Max(_instance.Now, Math.Max(_instance.Notice.PlatformFrom, _instance.Notice.OrderFrom));
        foreach (var row in announced.ChangedRows(_instance.IsOver))
        {
            var call = announced[row];
            var planned = _instance.Prepared.Timetabled[row];
            if ((call.Arrives ? call.Arrival : call.Departure) > openAfter)
                draft[row] = call with { Platform = planned.Platform, Track = planned.Track };
        }

        return draft;
    }

    private Candidate? Adopt(Schedule schedule, Draft suggestion, Candidate? rival)
    {
        var fitted = Reconciliation.Of(_instance, suggestion);
        if (!schedule.Lay(fitted))
            fitted = WithUnitsPlaced(schedule.Planner, fitted);
        var best = rival;
        foreach (var rule in fitted is null ? [] : (Rule[])[Rule.FollowGuide, Rule.Adapt])
            best = schedule.Rival(best, fitted!, rule, _budget.Stop);
        TookSuggestion = !ReferenceEquals(best, rival);
        return best;
    }

    // Trains have moved on since the suggestion was made, so some of its units may have to be found other work.
    private Draft? WithUnitsPlaced(CutPlanner planner, Draft draft)
    {
        planner.Load(draft, CutAssumptions.Usual, cutsObstructed: false);
        planner.Improve(work: 0, _budget.Stop);
        return planner.Plan.ToDraft();
    }

    // While notice is asked for, the step has a cheaper way out, which is to waive it.
    private Candidate? Rescue(RailwayWorker worker, double until)
    {
        if (_instance.Notice.IsAsked)
            return null;
        var valid = Infeasibility
            .Diagnose(_instance, RailwayWorker.SuspectsOf(_pool.Workers), ForRescue, _budget.Stop).Draft;
        return valid is null ? null : worker.Schedule.ResolveConflicts(valid, Rule.FollowGuide, _budget.Stop);
    }
}
