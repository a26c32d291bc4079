namespace RailOps.Scheduling;

/// <summary>A schedule as it is handed from one worker to another.</summary>
public interface ISolution
{
    long Cost { get; }
}

/// <summary>The moves to draw from, each listed as many times as it is likely.</summary>
/// <param name="Small">Those that are judged as soon as they have been repaired.</param>
/// <param name="Large">
/// Those that upset well-tuned orders, and so have their surroundings tuned before the verdict.
/// </param>
public sealed record MoveSet(IMove[] Small, IMove[] Large)
{
    /// <summary>Called for each move that is kept, while the graph's trail still holds it.</summary>
    public Action? OnKept { get; init; }
}

/// <summary>All that a <see cref="WorkerPool{TWorker}"/> needs of one thread's state.</summary>
public interface IWorker
{
    SeededRandom Random { get; }

    /// <summary>The steps that it has taken in its present job.</summary>
    long Work { get; set; }
}

/// <summary>
/// One thread's event graph of a problem, as the <see cref="Optimiser{TWorker, TSolution}"/> uses it.
/// </summary>
public interface ISearchWorker<TSolution> : IWorker
    where TSolution : class, ISolution
{
    /// <summary>The search on the schedule that was loaded last.</summary>
    Search Search { get; }

    MoveSet Moves { get; }

    /// <summary>
    /// Makes a solution the schedule to improve. False if it was stopped, or the graph cannot hold it.
    /// </summary>
    bool Load(TSolution solution, CancellationToken stop);

    /// <summary>The schedule as it stands; null if the problem's own rules refuse it.</summary>
    TSolution? Finish();

    /// <summary>The first solution with every part in which another is cheaper. It may be the first as it is.</summary>
    TSolution Combine(TSolution solution, IReadOnlyList<TSolution> others, CancellationToken stop);
}
