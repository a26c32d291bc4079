using RailOps.Scheduling;

namespace RailOps.Displib;

/// <summary>Solves a problem on the scheduling core. Only what the checker accepts comes back.</summary>
public sealed class Dispatch(Problem problem)
{
    private readonly Adapter _adapter = new(problem);

    public int Seed { get; init; }

    public int? Workers { get; init; }

    /// <summary>A limit on work. It replaces the time limit, and makes the solution repeatable.</summary>
    public long? WorkLimit { get; init; }

    /// <summary>Told the cost of the first solution, and of better ones.</summary>
    public Action<long>? Improved { get; init; }

    /// <summary>No solution costs less.</summary>
    public long LowerBound => _adapter.Map.Floor;

    /// <summary>Returns the best solution, or null if none was found.</summary>
    public DisplibSolution? Solve(TimeSpan timeLimit, CancellationToken stop)
    {
        int workers = Workers ?? (WorkLimit is null ? Environment.ProcessorCount : 2);
        using var budget = new Budget(timeLimit, WorkLimit, stop);
        var search = new RouteSearch(_adapter.Map, Seed, workers, budget)
        {
            Improved = routing => Improved?.Invoke(routing.Cost),
        };
        if (search.Run() is not { } found)
            return null;
        var solution = _adapter.SolutionOf(found);
        return SolutionChecker.Check(problem, solution).Violations is [var fault, ..]
            ? throw new InvalidOperationException($"The checker refused the search's solution: {fault}")
            : solution;
    }
}
