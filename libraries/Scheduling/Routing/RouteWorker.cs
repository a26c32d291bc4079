namespace RailOps.Scheduling;

/// <summary>One thread's graph of a route map: it finds a first schedule, and anneals one.</summary>
internal sealed class RouteWorker
{
    public static double P(string name, double usual) => Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text) : usual;

    private const long WorkPerActivity = 2_000;

    private readonly RouteMap _map;
    private readonly Routes _routes;
    private readonly Pathfinder _pathfinder;
    private readonly Search _search;
    private readonly Dice _dice = new();
    private readonly IMove[] _moves;
    public readonly long[,] Stats = new long[8, 4];

    public RouteWorker(RouteMap map, int seed, int stream)
    {
        _dice.Seed(seed, stream);
        (_map, _routes) = (map, new Routes(map, _dice));
        _pathfinder = new Pathfinder(_routes, _dice);
        _search = new Search(_routes.Graph, _routes, _dice) { Caution = P("CAUTION", 1e-3) / (1L << (2 * map.Grain)) };
        _moves = [new ReverseOrder(), new FreeChain(), new FreePlace(), new ChangeMode(), new Reroute(_routes, _pathfinder, 1), new Reroute(_routes, _pathfinder, (int)P("CHAINS", 4))];
    }

    private EventGraph Graph => _routes.Graph;

    /// <summary>Each chain's way if it had every resource to itself. Null if one cannot keep its deadlines even so.</summary>
    public Routing? Alone()
    {
        Array.Fill(_pathfinder.Ignored, true);
        bool possible = _routes.Load(Only(null, _ => false)) && Enumerable.Range(0, _map.Chains).All(Insert);
        Array.Fill(_pathfinder.Ignored, false);
        return possible ? _routes.Snapshot() : null;
    }

    /// <summary>
    /// Settles the chains that cannot wait outside, with noise and going back at dead ends. The others then take the gaps that are left,
    /// which always works. Null if this attempt found no way.
    /// </summary>
    public Routing? Open(Routing alone, int attempt, CancellationToken stop)
    {
        bool[] pressed = new bool[_map.Chains];
        foreach (var node in _map.Nodes)
        {
            bool due = _map.Tariffs[node.Tariff].Latest < Activity.Forever;
            pressed[node.Chain] |= node.Previous is [] ? due && node.Mode.Resource >= 0 : due || (node.Next is [] && node.Mode.Resource >= 0);
        }

        var start = Only(alone, chain => pressed[chain]);
        long work = WorkPerActivity * start.Operations.Count(tag => tag >= 0) * (1 + (attempt / 20));
        if (!_routes.Load(start) || !_search.Build(attempt % 2 == 0 ? Rule.Cheapest : Rule.FirstCome, attempt < 2 ? 0 : 2, work, stop))
            return null;
        var rest = Enumerable.Range(0, _map.Chains).Where(chain => !pressed[chain]).OrderBy(chain => _map.Exit(chain).Soonest - _map.Entry(chain).Rest);
        return rest.All(chain => !stop.IsCancellationRequested && Insert(chain)) ? _routes.Snapshot() : null;
    }

    /// <summary>The best schedule met while the tolerance for worse ones falls from hot to cold.</summary>
    /// <param name="progress">From 0 to 1, given the work done.</param>
    public Routing Cool(Routing start, double hot, double cold, Func<long, double> progress, long floor)
    {
        if (!_routes.Load(start) || !_search.Build(Rule.Reference, 0, long.MaxValue / 2, default))
            return start;
        var best = start;
        long began = Graph.Work, saved = began;
        int[] mix = [.. (Environment.GetEnvironmentVariable("MIX") ?? "0000112333455").Select(c => c - '0')];
        for (double done; _search.Cost > floor && (done = progress(Graph.Work - began)) < 1;)
        {
            double tolerance = done > 0.97 ? 0 : hot * Math.Pow(cold / hot, done) * -Math.Log(1 - _dice.NextDouble());
            int kind = mix[_dice.Next(mix.Length)];
            long cost = _search.Cost, work = Graph.Work;
            bool kept = _search.Try(_moves[kind], _search.Cost + (long)tolerance);
            Stats[kind, 0]++;
            Stats[kind, 1] += Graph.Work - work;
            if (!kept)
                continue;
            Stats[kind, 2] += _search.Cost != cost ? 1 : 0;
            Stats[kind, 3] += Math.Max(0, cost - _search.Cost);
            _search.Commit();
            if (_search.Cost < best.Cost && Graph.Work - saved > 2L * _map.Activities)
                (best, saved) = (_routes.Snapshot(), Graph.Work);
        }

        return _search.Cost <= best.Cost ? _routes.Snapshot() : best;
    }

    private bool Insert(int chain)
    {
        bool possible = _pathfinder.Route(_map.Entry(chain), _map.Exit(chain));
        Graph.Commit();
        return possible;
    }

    private Routing Only(Routing? routing, Func<int, bool> keeps) => new(
        [.. Enumerable.Range(0, _map.Activities).Select(id => routing?.Operations[id] is >= 0 and int tag && keeps(_map.Nodes[tag].Chain) ? tag : -1)],
        routing?.Starts ?? [],
        0);
}
