namespace RailOps.Scheduling;

/// <summary>
/// The one search loop. It opens, and then goes in rounds: every worker anneals the best solution or a restart, and
/// their results are combined. It knows a problem only through its workers' moves, its openings and its stopping rule.
/// </summary>
public sealed class Optimiser<TWorker, TSolution>(WorkerPool<TWorker> pool, SearchParameters parameters)
    where TWorker : class, ISearchWorker<TSolution>
    where TSolution : class, ISolution
{
    private const int MostKicks = 5;

    private readonly SearchParameters _parameters = parameters.Validated();
    private readonly Budget _budget = pool.Budget;
    private TSolution? _best;

    /// <summary>Makes a solution, or fails to.</summary>
    /// <param name="until">The budget's reading by which it should be done.</param>
    public delegate TSolution? Job(TWorker worker, double until);

    /// <summary>
    /// The ways to a first solution. Each worker tries one, and the next are tried only while there is none. The list
    /// may be endless.
    /// </summary>
    public required IEnumerable<Job> Openings { get; init; }

    /// <summary>Another solution to anneal, given the best.</summary>
    public Func<TWorker, TSolution, double, TSolution?>? Restart { get; init; }

    /// <summary>
    /// Whether the best solution is so poor that every worker but one should restart, however much annealing it gains.
    /// </summary>
    public Func<TSolution, bool> MustRestart { get; init; } = _ => false;

    /// <summary>
    /// Asked before each round, and told whether the last one stalled: other work for the first worker, or null.
    /// </summary>
    public Func<bool, Job?>? SideJob { get; init; }

    /// <summary>Sees each solution that would be the best so far, from any thread, and may refuse it.</summary>
    public Func<TSolution, TWorker, bool> Accept { get; init; } = (_, _) => true;

    /// <summary>Ends the search before its budget does. It is told whether the last round stalled.</summary>
    public Func<bool, bool> IsDone { get; init; } = _ => false;

    /// <summary>No solution costs less.</summary>
    public long Floor { get; init; } = long.MinValue;

    /// <summary>The best solution that was accepted; null if no opening gave one.</summary>
    public TSolution? Run()
    {
        Open();
        bool stalled = false;
        double length = _parameters.FirstRound;
        for (int round = 0; _best is { } start
            && (round == 0 || (MayGain(stalled) && _budget.Left > _parameters.ShortestRound)); round++)
        {
            // A round that would leave only a short one behind it takes all that is left.
            bool isLast = _budget.Left < Math.Max(length, _parameters.LastRound) + (length / 2);
            double until = _budget.Spent + (isLast ? _budget.Left : length);
            var sideJob = SideJob?.Invoke(stalled);
            bool othersRestart = MustRestart(start);
            var searches = Enumerable.Range(0, MayGain(stalled) ? pool.Size : 0).Select(index => (Job)((worker, end) =>
            {
                bool mustRestart = othersRestart && (index > 0 || (pool.Size == 1 && round % 2 == 1));
                bool restarts = mustRestart || (stalled && worker.Random.NextDouble() < _parameters.RestartShare);
                return Explore(worker, start, stalled || mustRestart, restarts, end);
            }));
            Merge(RunAll(sideJob is null ? [.. searches] : [sideJob, .. searches.Skip(1)], until));
            stalled = _best.Cost >= (1 - _parameters.LeastGain) * start.Cost;
            length = Math.Min(_parameters.LongestRound, length * _parameters.RoundGrowth);
        }

        return _best;
    }

    private bool MayGain(bool stalled) => _budget.Left > 0 && _best!.Cost > Floor && !IsDone(stalled);

    private void Open()
    {
        foreach (var openings in Openings.Chunk(pool.Size))
        {
            Job[] judged = Array.ConvertAll(
                openings, opening => (Job)((worker, until) => Accepted(opening(worker, until), worker)));
            _best = RunAll(judged, _budget.Limit).MinBy(solution => solution.Cost);
            if (_best is not null || _budget.Stop.IsCancellationRequested)
                return;
        }
    }

    private TSolution? Accepted(TSolution? solution, TWorker worker)
    {
        if (solution is null || !Accept(solution, worker))
            return null;
        _budget.Found();
        return solution;
    }

    private List<TSolution> RunAll(Job[] jobs, double until)
    {
        var results = new TSolution?[jobs.Length];
        pool.Run([.. jobs.Select((job, index) => (Action<TWorker>)(worker => results[index] = job(worker, until)))]);
        return [.. results.OfType<TSolution>()];
    }

    private void Merge(List<TSolution> results)
    {
        if (results.Count == 0)
            return;
        TSolution[] parents = [.. results.Prepend(_best!).OrderBy(parent => parent.Cost)];
        pool.Run(worker =>
        {
            bool combines = _parameters.CombinesWhenStopped || !_budget.Stop.IsCancellationRequested;
            var child = combines ? worker.Combine(parents[0], parents[1..], _budget.Stop) : parents[0];
            if (child.Cost < _best!.Cost || (_parameters.TakesEquals && child.Cost == _best.Cost))
                _best = Accepted(child, worker) ?? _best;
        });
    }

    // This is one worker's part of a round. It gives its cheapest solution even if that is dearer than the best, since
    // parts of it may be better.
    private TSolution? Explore(TWorker worker, TSolution best, bool stalled, bool restarts, double until)
    {
        TSolution? found = null;
        double shortest =
            Math.Min(_parameters.LongestCooling.Least, _parameters.LongestRestart?.Least ?? double.MaxValue);
        do
        {
            var restart = restarts && stalled ? Restart?.Invoke(worker, best, until) : null;
            if (Cool(worker, restart
                ?? best, isRestart: restart is not null, kicks: stalled && restart is null, until) is { } next)
            {
                found = found is null ? next : Combine(worker, found, next);
            }

            stalled = !(found?.Cost < best.Cost);
            best = stalled ? best : found!;
            worker.Work += _parameters.WorkPerCooling;
        }
        while (Spent(worker) + (shortest / 2) < until && best.Cost > Floor && !_budget.Stop.IsCancellationRequested);
        return found;
    }

    private TSolution Combine(TWorker worker, TSolution one, TSolution other) =>
        one.Cost <= other.Cost
            ? worker.Combine(one, [other], _budget.Stop)
            : worker.Combine(other, [one], _budget.Stop);

    private TSolution? Cool(TWorker worker, TSolution start, bool isRestart, bool kicks, double until)
    {
        var random = worker.Random;
        var length = isRestart ? _parameters.LongestRestart ?? _parameters.LongestCooling : _parameters.LongestCooling;
        until = Math.Min(until, Spent(worker) + length.Draw(random));
        if (!worker.Load(start, _budget.Stop))
            return isRestart ? start : null;

        var record = start;
        long recordedAt = worker.Work;
        var annealer = new Annealer(worker.Search, worker.Moves, _parameters, () => Spent(worker), _budget.Stop)
        {
            OnCommitted = _parameters.StepsBetweenRecords > 0 ? Record : null,
        };
        if (kicks && random.NextDouble() < _parameters.KickShare)
            annealer.Kick(random.Next(MostKicks) + 1, until);
        annealer.Cool(until, isRestart ? _parameters.RestartHeat.Draw(random) : 1, Floor);
        var last = worker.Finish();
        return _parameters.StepsBetweenRecords > 0 && !(last?.Cost <= record.Cost) ? record : last;

        void Record()
        {
            if (worker.Search.Cost >= record.Cost || worker.Work - recordedAt <= _parameters.StepsBetweenRecords)
                return;
            record = worker.Finish() ?? record;
            recordedAt = worker.Work;
        }
    }

    private double Spent(TWorker worker) => _budget.SpentAfter(worker.Work);
}
