using RailOps.Scheduling;

namespace RailOps.Ras;

/// <summary>A solution that the evaluator has accepted.</summary>
/// <param name="Draft">Before the repair, with every event as early as it may be.</param>
internal sealed record AcceptedSolution(WorkingDay Draft, Evaluation Evaluation) : ISolution
{
    /// <summary>The cost, in hundredths of a penny.</summary>
    public long Cost => (long)Math.Round(10_000 * Evaluation.Cost);
}

/// <summary>
/// The three stages as a worker of the optimiser: loading a solution may reroute its sets, annealing retimes it, and
/// finishing repairs it.
/// </summary>
internal sealed class RecoveryWorker(Incident incident, Rules rules, LineResources tracks, Rerouting rerouting)
    : ISearchWorker<AcceptedSolution>
{
    private Timeline? _timeline;
    private RetimingStage? _retiming;

    // Each draft has a graph of its own, whose count of work starts again.
    private long _earlierWork;

    public SeededRandom Random { get; } = new();

    public long Work
    {
        get => _earlierWork + (_timeline?.Graph.Work ?? 0);
        set => _earlierWork = value - (_timeline?.Graph.Work ?? 0);
    }

    public Search Search => _retiming!.Search;

    public MoveSet Moves => _retiming!.Moves;

    /// <summary>Why its last attempt came to nothing, if one has.</summary>
    public string? Failure { get; private set; }

    /// <summary>The timetable itself, if the incident leaves that valid.</summary>
    public AcceptedSolution? AsPlanned()
    {
        var planned = WorkingDay.AsPlanned(incident);
        return Judged(planned, planned);
    }

    public AcceptedSolution? Open(int attempt, CancellationToken stop)
    {
        if (rerouting.Run(WorkingDay.AsPlanned(incident), Random) is not { } draft)
        {
            Failure = "the courses cannot be given sets. Does REALIZED_SCHEDULE lack one that has run?";
            return null;
        }

        var (rule, expresses) = attempt % 2 == 0 ? (Rule.FirstCome, 0.7) : (Rule.Cheapest, 0.4);
        if (Lay(draft).ResolveConflicts(rule, expresses, stop))
            return Finish();
        Failure = "the conflicts between the trains could not be settled";
        return null;
    }

    /// <summary>Half the time the sets are rerouted first, by the delays that the solution has.</summary>
    public bool Load(AcceptedSolution solution, CancellationToken stop)
    {
        var rerouted = Random.Next(2) == 0 ? rerouting.Run(solution.Draft, Random) : null;
        return Lay(rerouted ?? solution.Draft)
            .ResolveConflicts(rerouted is null ? Rule.FollowGuide : Rule.Adapt, expresses: 0, stop);
    }

    public AcceptedSolution? Finish() => Judged(_timeline!.Snapshot(), new Repairing(incident, _timeline).Run());

    /// <summary>On one line everything depends on everything else, so there are no parts to take.</summary>
    public AcceptedSolution Combine(
        AcceptedSolution solution, IReadOnlyList<AcceptedSolution> others, CancellationToken stop) => solution;

    private RetimingStage Lay(WorkingDay draft)
    {
        _earlierWork = Work;
        _timeline = new Timeline(incident, tracks, draft);
        return _retiming = new RetimingStage(incident, _timeline, Random);
    }

    // Whichever rules are asked for, the solver keeps to the strict ones. The reference rules only differ in what may
    // be cancelled.
    private AcceptedSolution? Judged(WorkingDay draft, WorkingDay repaired)
    {
        var evaluation = Evaluator.Evaluate(incident, repaired.ToSolution(), Rules.Strict);
        Failure = evaluation.Valid ? Failure : evaluation.Day.Breaches[0].Message;
        return evaluation.Valid ? new(draft, evaluation with { Rules = rules }) : null;
    }
}
