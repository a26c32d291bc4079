namespace RailOps.Scheduling;

/// <summary>One thread's graph of a route map, on which it inserts chains and anneals schedules.</summary>
internal sealed class RouteWorker : ISearchWorker<ChosenWays>
{
    /// <summary>
    /// The price of each square second of a wait. It decides between waits that the timetable's slack makes free.
    /// </summary>
    private const double Caution = 1e-3;

    private readonly Routes _routes;
    private readonly Pathfinder _pathfinder;
    private RouteOpening? _opening;

    /// <param name="timeCosts">The map's own, or others in their place.</param>
    public RouteWorker(RouteMap map, TimeCost[] timeCosts, SeededRandom random)
    {
        Random = random;
        _routes = new Routes(map, timeCosts, random);
        _pathfinder = new Pathfinder(_routes, random);
        Search = new Search(Graph, _routes, random) { Caution = Caution / (1L << (2 * map.Grain)) };
        int reach = (int)Math.Min(Activity.Forever / 4, (2 * map.TypicalSeconds) << map.Grain);
        IMove reverse = new ReverseOrder();
        IMove chain = new FreeChain();
        IMove mode = new ChangeMode();
        IMove one = new Reroute(_routes, _pathfinder, mostChains: 1);
        IMove several = new Reroute(_routes, _pathfinder, mostChains: 4);
        Moves = new(
            [
                reverse, reverse, reverse, reverse, chain, chain, new FreePlace(reach), mode, mode, mode, one, several,
                several,
            ], []);
    }

    public SeededRandom Random { get; }

    public EventGraph Graph => _routes.Graph;

    public long Work
    {
        get => Graph.Work;
        set => Graph.Work = value;
    }

    public Search Search { get; }

    public MoveSet Moves { get; }

    /// <summary>The cost of the schedule that this worker finished last.</summary>
    public long LastCost { get; private set; } = -1;

    /// <summary>The cost of a best schedule to which one of its coolings has led back.</summary>
    public long ConvergedAt { get; set; } = -1;

    /// <summary>The schedule from which it starts over.</summary>
    public ChosenWays? First { get; set; }

    /// <summary>The settings that every cooling of the map has, whatever its heat and length.</summary>
    public static SearchParameters Cooling(RouteMap map) =>
        new()
        {
            Heat = 0,
            FirstRound = 1,
            LongestRound = 1,
            GreedyShare = 0.03,
            StepsBetweenRecords = 2L * map.Activities + 1,
        };

    /// <summary>Prepares an opening. Returns null if a chain cannot keep its deadlines even alone.</summary>
    public RouteOpening? Opening(CancellationToken stop) =>
        _opening ??= Alone(stop) is { } alone ? new RouteOpening(_routes.Map, this, alone) : null;

    /// <summary>
    /// Each chain's way if it had every resource to itself. Null if one cannot keep its deadlines even so.
    /// </summary>
    public ChosenWays? Alone(CancellationToken stop)
    {
        Array.Fill(_pathfinder.Ignored, true);
        var alone = Insert(null, Enumerable.Range(0, _routes.Map.Chains), stop);
        Array.Fill(_pathfinder.Ignored, false);
        return alone;
    }

    /// <summary>Adds the chains in turn, each in the gaps that are left. Null if one finds none.</summary>
    public ChosenWays? Insert(ChosenWays? others, IEnumerable<int> chains, CancellationToken stop)
    {
        if (!Load(others ?? ChosenWays.Empty(_routes.Map), stop))
            return null;
        foreach (int chain in chains)
        {
            if (stop.IsCancellationRequested || !_pathfinder.Route(_routes.Map.Entry(chain), _routes.Map.Exit(chain)))
                return null;
            Graph.Commit();
        }

        return _routes.Snapshot();
    }

    /// <summary>
    /// Settles the conflicts of these ways afresh, going back at dead ends. Null if the work does not suffice.
    /// </summary>
    public ChosenWays? ResolveConflicts(ChosenWays ways, long work, CancellationToken stop) =>
        _routes.Load(ways) && Search.Build(Rule.Cheapest, noise: 2, work, stop) ? _routes.Snapshot() : null;

    /// <summary>Makes it the graph's schedule, with no event later.</summary>
    public bool Load(ChosenWays solution, CancellationToken stop) =>
        _routes.Load(solution) && Search.Build(Rule.FollowGuide, 0, long.MaxValue / 2, stop);

    public ChosenWays Finish()
    {
        LastCost = Search.Cost;
        return _routes.Snapshot();
    }

    public ChosenWays Combine(ChosenWays solution, IReadOnlyList<ChosenWays> others, CancellationToken stop) =>
        others.Aggregate(solution, (one, other) => RouteCrossover.Of(_routes.Map, one, other));
}
