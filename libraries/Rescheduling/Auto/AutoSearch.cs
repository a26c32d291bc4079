using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;
using Job = RailOps.Scheduling.Optimiser<
    RailOps.Rescheduling.Solving.RailwayWorker, RailOps.Rescheduling.Meso.Candidate>.Job;

namespace RailOps.Rescheduling.Auto;

/// <summary><see cref="Method.Auto"/>: what the optimiser is given to answer a request.</summary>
internal sealed class AutoSearch
{
    /// <summary>
    /// The baselines may take this share of the budget, or so many units if that is more. In a jam they would take far
    /// more.
    /// </summary>
    private const double BaselineShare = 0.1, BaselineUnits = 40;

    private readonly SolveContext _context;
    private readonly Instance _instance;
    private readonly Budget _budget;
    private readonly SearchParameters _parameters;
    private readonly Openings _openings;
    private readonly Refiner _refiner;
    private readonly JamWatch _jamWatch;
    private readonly SeededRandom _random = new();
    private int _rounds;

    public AutoSearch(SolveContext context)
    {
        var request = context.Instance.Request;
        _context = context;
        _instance = context.Instance;
        _budget = context.Budget;
        _parameters = RailwayParameters.Of(_instance, _budget.Limit);
        _openings = new Openings(_instance, _budget, _parameters);
        _refiner = new Refiner(context);
        _jamWatch = new JamWatch(
            _budget, _budget.IsWork ? request.JammedWorkLimit : request.JammedTimeLimit?.TotalMilliseconds);
        _random.Seed(request.Seed, -1);
    }

    public void Run() => new Optimiser<RailwayWorker, Candidate>(_context.Pool, _parameters)
    {
        Openings =
        [
            .. _openings.SideBySide(_context.Pool.Size).Select(AfterReference), .. _openings.LastResorts(),
            _openings.AtAnyCost, Rescue,
        ],
        Restart = (worker, best, until) =>
            _jamWatch.IsJammed ? _openings.Afresh(worker, _budget.Limit) : _openings.Restart(worker, best, until),
        MustRestart = best => _jamWatch.IsJammed || _openings.LosesDuty(best.Draft),
        SideJob = SideJob,
        Accept = Accept,
        IsDone = _ => _context.IsSolved || _context.Incumbent.Best is { Score: 0, Changes: 0 },
    }.Run();

    // Asking whether the plan in force still holds also warms the checker, which the first new plan is about to need.
    private Job AfterReference(Job opening, int number) => (worker, until) =>
    {
        if (number == 0)
            _context.Incumbent.Offer(_instance.StartingPlan, rank: 0);
        return opening(worker, until);
    };

    private Candidate? Rescue(RailwayWorker worker, double until) =>
        (_context.Incumbent.Best?.Draft ?? _context.Rescue(worker.Schedule)) is { } valid
            ? worker.Schedule.ResolveConflicts(valid, Rule.FollowGuide, _budget.Stop)
            : null;

    private bool Accept(Candidate candidate, RailwayWorker worker)
    {
        // The limit must have moved before a first plan lets the clock stop the search.
        if (_rounds == 0 || _jamWatch.IsJammed)
            _jamWatch.See(candidate, worker.Schedule);
        return _context.Offered(candidate) is not null;
    }

    private Job? SideJob(bool stalled)
    {
        if (_rounds++ == 0)
            return (worker, _) => BoundAndBaselines(worker.Schedule);
        bool refines = stalled && !_jamWatch.IsJammed && _random.NextDouble() < _refiner.Share;
        return refines ? (worker, until) => _refiner.Run(worker.Schedule, until) : null;
    }

    // The plan is compared with the lower bound and the baselines.
    private Candidate? BoundAndBaselines(Schedule schedule)
    {
        _context.Bound();
        if (_instance.Request.Start is not null)
            return null;
        double units = Math.Max(BaselineUnits, BaselineShare * _budget.Limit);
        var baselines =
            schedule.Within<Candidate?[]>(units, () => [_context.Dispatch(schedule), _context.Wait(schedule)]);
        return baselines.OfType<Candidate>().MinBy(baseline => baseline.Estimate);
    }
}
