using Job = RailOps.Scheduling.Optimiser<RailOps.Scheduling.RouteWorker, RailOps.Scheduling.ChosenWays>.Job;

namespace RailOps.Scheduling;

/// <summary>
/// What the optimiser is given to schedule a route map. Short rounds suit small or loosely coupled maps, and give an
/// early answer on the others. Where coolings only lead back to the best schedule, workers start over from the first
/// one instead, many times.
/// </summary>
public sealed class RouteSearch(RouteMap map, int seed, int workers, Budget budget)
{
    /// <summary>The least work for each activity in a cooling that starts over.</summary>
    private const double WorkPerActivity = 500;

    private readonly Lock _lock = new();
    private long _cheapest = long.MaxValue;
    private bool _hopeless;

    /// <summary>Told of the first schedule, and of each that is better.</summary>
    public Action<ChosenWays>? Improved { get; init; }

    /// <summary>Returns the best solution, or null if none was found.</summary>
    public ChosenWays? Run()
    {
        var pool = new WorkerPool<RouteWorker>(
            workers, () => new RouteWorker(map, map.TimeCosts, new SeededRandom()), budget, seed)
        {
            // One unit is a whole search of a small map, so all overheads go by the map's size.
            UnitsPerRun = 0,
        };
        int size = Math.Max(1, map.Activities);
        double shortest = WorkPerActivity * size / Budget.StepsPerUnit;
        double limit = Math.Max(1, budget.Limit);
        var parameters = RouteWorker.Cooling(map) with
        {
            // The heat is about what a wait for one to four operations costs.
            Heat = new Spread(1, 4) * map.TypicalWait,
            WorkPerCooling = size,
            FirstRound = limit / 256,
            RoundGrowth = 1.15,
            LongestRound = limit / 8,
            LastRound = limit / 2,
            ShortestRound = limit / 256,
            TakesEquals = true,
            CombinesWhenStopped = true,
            RestartShare = 0.5,
            LongestRestart = new Spread(1, 16) * shortest,

            // A narrow valley is lost for good once the schedule has been hot, so these coolings may start far colder.
            RestartHeat = new Spread(1.0 / 64, 1),
        };
        return new Optimiser<RouteWorker, ChosenWays>(pool, parameters)
        {
            Openings = Openings(),
            Restart = StartOver,
            Accept = Accept,
            Floor = map.Floor,
        }.Run();
    }

    // Each attempt is a little longer than the last.
    private IEnumerable<Job> Openings()
    {
        for (int attempt = 0; !_hopeless && (attempt == 0 || !budget.IsWork || budget.Left > 0); attempt++)
        {
            int number = attempt;
            for (int worker = 0; worker < workers; worker++)
                yield return (worker, _) => Open(worker, number);
        }
    }

    private ChosenWays? Open(RouteWorker worker, int attempt)
    {
        if (worker.Opening(budget.Stop) is { } opening)
            return worker.First = opening.Attempt(attempt, budget.Stop);
        _hopeless = true;
        return null;
    }

    private ChosenWays? StartOver(RouteWorker worker, ChosenWays best, double until)
    {
        worker.First ??= best;
        if (worker.LastCost == best.Cost)
            worker.ConvergedAt = best.Cost;
        return worker.ConvergedAt == best.Cost ? worker.First : null;
    }

    private bool Accept(ChosenWays routing, RouteWorker worker)
    {
        lock (_lock)
        {
            if (routing.Cost < _cheapest)
                Improved?.Invoke(routing);
            _cheapest = Math.Min(_cheapest, routing.Cost);
        }

        return true;
    }
}
