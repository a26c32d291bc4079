namespace RailOps.Scheduling;

/// <summary>
/// Runs jobs side by side on workers that are made when they are first needed, and charges a budget with their work.
/// </summary>
public sealed class WorkerPool<TWorker>(int size, Func<TWorker> create, Budget budget, int seed)
    where TWorker : class, IWorker
{
    private readonly TWorker?[] _workers = new TWorker?[size];

    /// <summary>Tells apart the random draws of pools with one seed.</summary>
    public int FirstStream { get; init; }

    /// <summary>What a run is charged besides the steps that its workers count.</summary>
    public double UnitsPerRun { get; init; } = 1;

    public int Size => size;

    public Budget Budget => budget;

    /// <summary>A worker for use between runs.</summary>
    public TWorker First => WorkerAt(0);

    /// <summary>The workers that have been made so far.</summary>
    public IEnumerable<TWorker> Workers => _workers.OfType<TWorker>();

    private int JobsStarted { get; set; }

    /// <summary>
    /// Runs the jobs and returns when all are done. Workers take them as they come free or, under a work limit, in
    /// turn.
    /// </summary>
    public void Run(params IReadOnlyList<Action<TWorker>> jobs)
    {
        int workers = Math.Min(jobs.Count, size);
        int taken = workers - 1;
        long steps = 0;
        Threads.SideBySide(workers, Work);
        JobsStarted += jobs.Count;
        budget.Charge(UnitsPerRun + ((double)steps / Budget.StepsPerUnit / Math.Max(1, workers)));

        void Work(int index)
        {
            for (int job = index; job < jobs.Count;
                job = budget.IsWork ? job + workers : Interlocked.Increment(ref taken))
            {
                var worker = WorkerAt(index);
                worker.Random.Seed(seed, FirstStream + JobsStarted + job);
                worker.Work = 0;
                jobs[job](worker);
                Interlocked.Add(ref steps, worker.Work);
            }
        }
    }

    private TWorker WorkerAt(int index) => _workers[index] ??= create();
}
