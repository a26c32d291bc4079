using RailOps.Scheduling;
using Job = RailOps.Scheduling.Optimiser<RailOps.Ras.RecoveryWorker, RailOps.Ras.AcceptedSolution>.Job;

namespace RailOps.Ras;

/// <summary>
/// Reroutes, retimes and repairs, again and again: each rerouting goes by the delays that the last retiming found. Only
/// what the evaluator accepts comes back.
/// </summary>
public sealed class Recovery(Incident incident, Rules rules)
{
    /// <summary>The length of the first round and of the longest, in units for each call.</summary>
    private const double FirstRound = 0.02, LongestRound = 0.1;

    /// <summary>The number of attempts for each worker.</summary>
    private const int Attempts = 8;

    private readonly LineResources _tracks = new(incident);
    private readonly Rerouting _rerouting = new(incident, rules);
    private readonly Lock _lock = new();
    private AcceptedSolution? _cheapest;

    public int Seed { get; init; }

    public int? Workers { get; init; }

    /// <summary>A limit on work. It replaces the time limit, and makes the solution repeatable.</summary>
    public long? WorkLimit { get; init; }

    /// <summary>Told the cost of the first solution, and of better ones.</summary>
    public Action<double>? Improved { get; init; }

    /// <summary>Why the last attempt came to nothing.</summary>
    public string Failure { get; private set; } = "it was stopped";

    /// <summary>
    /// Returns the best solution, or null if none was found. It goes on past its limit until it has tried every
    /// opening.
    /// </summary>
    public Evaluation? Solve(TimeSpan timeLimit, CancellationToken stop)
    {
        using var budget = new Budget(timeLimit, WorkLimit, stop);
        int workers = Workers ?? (WorkLimit is null ? Environment.ProcessorCount : 2);
        var pool = new WorkerPool<RecoveryWorker>(
            workers, () => new(incident, rules, _tracks, _rerouting), budget, Seed);
        int calls = Math.Max(1, incident.Courses.Sum(course => course.Calls.Length));
        var parameters = new SearchParameters
        {
            Heat = new Spread(20, 600) * Terms.Pound,
            GreedyShare = 0.03,
            WorkPerMove = incident.Courses.Count / 4,
            FirstRound = FirstRound * calls,
            RoundGrowth = 1.15,
            LongestRound = LongestRound * calls,
        };
        _cheapest = null;
        var planned = pool.First.AsPlanned();
        var attempts = Enumerable.Range(0, Attempts * workers)
            .Select(job => Opening(attempt: (job / workers) + (job % workers)));
        var best = new Optimiser<RecoveryWorker, AcceptedSolution>(pool, parameters)
        {
            Openings = planned is null ? attempts : [(_, _) => planned],
            Accept = (found, _) => Accept(found, budget),
            IsDone = _ => _cheapest?.Cost == 0,
        }.Run();
        Failure = pool.Workers.Select(worker => worker.Failure)
            .FirstOrDefault(failure => failure is not null) ?? Failure;
        return best?.Evaluation;

        Job Opening(int attempt) => (worker, _) => worker.Open(attempt, budget.Stop);
    }

    private bool Accept(AcceptedSolution found, Budget budget)
    {
        lock (_lock)
        {
            // The last round's repair and evaluation take about half as long as the opening did.
            if (_cheapest is null && !budget.IsWork)
                budget.EndAt(budget.Limit - Math.Min(budget.Spent / 2, 1_000));
            if (_cheapest is not null && found.Cost >= _cheapest.Cost)
                return true;
            _cheapest = found;
            Improved?.Invoke(found.Evaluation.Cost);
            return true;
        }
    }
}
