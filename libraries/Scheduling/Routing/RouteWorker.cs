namespace RailOps.Scheduling;

/// <summary>One thread's graph of a route map, on which it inserts chains and anneals schedules.</summary>
internal sealed class RouteWorker
{
    /// <summary>For each square second of a wait. It decides between waits that the timetable's slack makes free.</summary>
    private const double Caution = 1e-3;

    private readonly Routes _routes;
    private readonly Pathfinder _pathfinder;
    private readonly Search _search;
    private readonly IMove[] _moves;

    /// <param name="tariffs">The map's own, or others in their place.</param>
    public RouteWorker(RouteMap map, Tariff[] tariffs, Dice dice)
    {
        (Dice, _routes) = (dice, new Routes(map, tariffs, dice));
        _pathfinder = new Pathfinder(_routes, dice);
        _search = new Search(Graph, _routes, dice) { Caution = Caution / (1L << (2 * map.Grain)) };
        int reach = (int)Math.Min(Activity.Forever / 4, (2 * map.TypicalSeconds) << map.Grain);
        IMove reverse = new ReverseOrder(), chain = new FreeChain(), mode = new ChangeMode();
        IMove one = new Reroute(_routes, _pathfinder, mostChains: 1), several = new Reroute(_routes, _pathfinder, mostChains: 4);
        _moves = [reverse, reverse, reverse, reverse, chain, chain, new FreePlace(reach), mode, mode, mode, one, several, several];
    }

    public Dice Dice { get; }

    public EventGraph Graph => _routes.Graph;

    /// <summary>Of the schedule that the last cooling ended with.</summary>
    public long Cost => _search.Cost;

    /// <summary>Each chain's way if it had every resource to itself. Null if one cannot keep its deadlines even so.</summary>
    public Routing? Alone(CancellationToken stop)
    {
        Array.Fill(_pathfinder.Ignored, true);
        var alone = Insert(null, Enumerable.Range(0, _routes.Map.Chains), stop);
        Array.Fill(_pathfinder.Ignored, false);
        return alone;
    }

    /// <summary>Adds the chains in turn, each in the gaps that are left. Null if one finds none.</summary>
    public Routing? Insert(Routing? others, IEnumerable<int> chains, CancellationToken stop)
    {
        if (!Resume(others ?? Routing.Empty(_routes.Map), stop))
            return null;
        foreach (int chain in chains)
        {
            if (stop.IsCancellationRequested || !_pathfinder.Route(_routes.Map.Entry(chain), _routes.Map.Exit(chain)))
                return null;
            Graph.Commit();
        }

        return _routes.Snapshot();
    }

    /// <summary>Settles the conflicts of these ways afresh, going back at dead ends. Null if the work does not suffice.</summary>
    public Routing? Settle(Routing ways, long work, CancellationToken stop) =>
        _routes.Load(ways) && _search.Build(Rule.Cheapest, noise: 2, work, stop) ? _routes.Snapshot() : null;

    /// <summary>The best schedule met while the tolerance for worse ones falls.</summary>
    /// <param name="floor">No schedule costs less.</param>
    /// <param name="progress">From 0 to 1, given the work done.</param>
    public Routing Cool(Routing start, double hot, long floor, Func<long, double> progress, CancellationToken stop)
    {
        if (!Resume(start, stop))
            return start;
        var best = start;
        long began = Graph.Work, saved = began;
        for (double done; _search.Cost > floor && !stop.IsCancellationRequested && (done = progress(Graph.Work - began)) < 1;)
        {
            long tolerance = Cooling.Tolerance(hot, done, Dice);
            if (!_search.Try(_moves[Dice.Next(_moves.Length)], _search.Cost + tolerance))
                continue;
            _search.Commit();
            if (_search.Cost < best.Cost && Graph.Work - saved > 2L * Graph.ActivityCount)
                (best, saved) = (_routes.Snapshot(), Graph.Work);
        }

        return _search.Cost <= best.Cost ? _routes.Snapshot() : best;
    }

    // Makes it the graph's schedule, with no event later.
    private bool Resume(Routing routing, CancellationToken stop) =>
        _routes.Load(routing) && _search.Build(Rule.Reference, 0, long.MaxValue / 2, stop);
}
