namespace RailOps.Scheduling;

/// <summary>
/// Finds a first schedule. Chains that can wait outside take the gaps that are left, which always works. Only those
/// with deadlines can deadlock, as when they start on the line. So these come first and alone: they may miss their
/// deadlines, at a price, and are annealed until none does.
/// </summary>
internal sealed class RouteOpening
{
    private const long FirstWork = 200_000, MostWork = 50_000_000;

    /// <summary>The price of missing a deadline at all, in typical operations' worth of lateness.</summary>
    private const int Fine = 10;

    private readonly RouteMap _map;
    private readonly RouteWorker _strict, _lenient;
    private readonly ChosenWays _alone;
    private readonly int[] _pressed, _patient;

    public RouteOpening(RouteMap map, RouteWorker worker, ChosenWays alone)
    {
        _map = map;
        _strict = worker;
        _alone = alone;
        var lenient = Array.ConvertAll(map.TimeCosts, timeCost => timeCost.Latest >= Activity.Forever - 1
            ? TimeCost.Free
            : new TimeCost(int.MaxValue, [new Charge(timeCost.Latest + 1, Fine * map.TypicalSeconds, 1)], map.Grain));
        _lenient = new RouteWorker(map, lenient, worker.Random);

        // A chain that never leaves may shut the others out.
        var chains = Enumerable.Range(0, map.Chains)
            .OrderBy(chain => map.Exit(chain).Soonest - map.Entry(chain).Rest).ToList();
        var pressed = chains.Exists(Stays) ? [.. chains] : map.Nodes
            .Where(node =>
                lenient[node.TimeCost] != TimeCost.Free && (node.Previous is not [] || node.Mode.Resource >= 0))
            .Select(node => node.Chain).ToHashSet();
        _pressed = [.. chains.Where(pressed.Contains)];
        _patient = [.. chains.Except(pressed)];
    }

    /// <summary>Makes one attempt at a first solution. Returns null if it found nothing.</summary>
    /// <param name="number">Each attempt may take a quarter more work than the one before.</param>
    public ChosenWays? Attempt(int number, CancellationToken stop)
    {
        long work = (long)Math.Min(MostWork, FirstWork * Math.Pow(1.25, number + 1));
        var order = _pressed.OrderBy(Stays).ThenBy(_ => _lenient.Random.NextDouble()).ToList();
        if (_strict.Insert(null, [.. order, .. _patient], stop) is { } easy)
            return easy;
        var start = _lenient.Insert(null, order, stop)
            ?? _lenient.ResolveConflicts(_alone.Of(_map, _pressed.Contains), work, stop);
        _strict.Work += work;
        if (start is null || !_lenient.Load(start, stop))
            return null;
        var parameters = RouteWorker.Cooling(_map) with { Heat = Fine * _map.TypicalSeconds };
        new Annealer(_lenient.Search, _lenient.Moves, parameters, () => _lenient.Work, stop)
            .Cool(_lenient.Work + work, floor: 0);
        return _lenient.Search.Cost == 0 ? _strict.Insert(_lenient.Finish(), _patient, stop) : null;
    }

    private bool Stays(int chain) => _map.Exit(chain).Mode.Resource >= 0;
}
