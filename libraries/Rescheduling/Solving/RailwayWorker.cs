using RailOps.Model;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Moves;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Solving;

/// <summary>A schedule with the railway's moves, as a worker of the optimiser.</summary>
internal sealed class RailwayWorker : ISearchWorker<Candidate>
{
    private const long TidyingWork = 20 * Budget.StepsPerUnit;
    private const long CrossingWork = 100 * Budget.StepsPerUnit;

    private readonly FollowCycle _followCycle;
    private readonly MoveSet _allMoves;
    private readonly MoveSet _ordersOnly;

    /// <param name="earlier">A worker that is no longer needed. This one takes its graph over.</param>
    public RailwayWorker(Instance instance, RailwayWorker? earlier = null)
    {
        Schedule = new Schedule(instance, earlier?.Schedule);
        _followCycle = new FollowCycle(Schedule);
        IMove[] small = Search.GapPenalties is [] ? Search.LocalMoves : [.. Search.LocalMoves, Schedule.Regulation];
        if (Schedule.Unserved is { } addStop)
            small = [.. small, addStop, addStop];
        _allMoves = new MoveSet(small, UnitMove.All(Schedule, _followCycle));
        _ordersOnly = new MoveSet(small, []);
    }

    public Schedule Schedule { get; }

    public SeededRandom Random => Schedule.Random;

    public long Work
    {
        get => Schedule.Graph.Work;
        set => Schedule.Graph.Work = value;
    }

    public Search Search => Schedule.Search;

    /// <summary>If given, its coolings start their moves before this time.</summary>
    public int? Horizon { get; set; }

    /// <summary>Whether they must keep the cancellations and links.</summary>
    public bool KeepsUnits { get; set; }

    public MoveSet Moves => KeepsUnits ? _ordersOnly : _allMoves;

    /// <summary>The trains at which the builds of these workers have failed.</summary>
    public static TrainIndex[] SuspectsOf(IEnumerable<RailwayWorker> workers) =>
        [.. workers.SelectMany(worker => worker.Schedule.Suspects).Distinct().Order()];

    /// <summary>
    /// The moves for a schedule that is settled only in part. The cut planner must hold its cuts, and is the only one
    /// to change them, since it sees what a unit that is left standing would do to the rest of the day.
    /// </summary>
    public MoveSet MovesForBuilding()
    {
        _followCycle.StartFrom(null);
        return _allMoves with { Large = [_followCycle] };
    }

    public bool Load(Candidate solution, CancellationToken stop)
    {
        Search.Horizon = null;
        if (!Schedule.Build(solution.Draft, Rule.FollowGuide, 0, stop))
            return false;
        Search.Horizon = Horizon;
        _followCycle.StartFrom(solution.Draft);
        return true;
    }

    public Candidate Finish()
    {
        new NeedlessChanges(Schedule).Run(Math.Min(TidyingWork, Budget.StepsPerUnit + (Work / 10)));
        Search.Horizon = null;
        return Schedule.Snapshot();
    }

    // A donor at twice the cost is jammed, and differs everywhere.
    public Candidate Combine(Candidate solution, IReadOnlyList<Candidate> others, CancellationToken stop)
    {
        var donors = others.Where(donor => donor.Estimate / 2 < solution.Estimate).ToList();
        if (donors.Count == 0 || !Schedule.Build(solution.Draft, Rule.FollowGuide, 0, stop))
            return solution;
        foreach (var donor in donors)
            new Crossover(Schedule, Schedule.Snapshot(), donor).Run(CrossingWork / (donors.Count + 1));
        return Search.Cost < solution.Estimate ? Schedule.Snapshot() : solution;
    }
}
