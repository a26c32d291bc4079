using System.Numerics;
using RailOps.Scheduling;

namespace RailOps.Displib;

/// <summary>
/// Puts a problem in the scheduling core's terms. Each unit of time is split into many ticks, and a resource changes
/// hands no sooner than a tick after it was left. That orders simultaneous events, and keeps two trains from swapping
/// places.
/// </summary>
internal sealed class Adapter
{
    private const int FinestGrain = 10;

    /// <summary>The horizon is at least this many times what a schedule is expected to need.</summary>
    private const int Room = 3;

    private readonly Dictionary<string, int> _parts = [];
    private readonly Dictionary<string, int> _footprints = [];
    private readonly List<Resource> _resources = [];
    private readonly List<TimeCost> _timeCosts = [TimeCost.Free];
    private readonly int _grain;

    public Adapter(Problem problem)
    {
        _grain = Math.Clamp(BitOperations.Log2((ulong)(Activity.Forever / (Room * Span(problem)))), 1, FinestGrain);
        var costs = problem.Objective.ToLookup(cost => (cost.Train, cost.Operation));
        var chains = problem.Trains.Select((operations, train) => operations.Select((one, index) =>
            new Operation(
                ResourceOf(one), Ticks(one.Duration), Ticks(one.Earliest), TimeCostOf(one, costs[(train, index)]),
                one.Successors))
            .ToArray()).ToList();
        Map = new RouteMap(chains, [.. _resources], [.. _timeCosts], _grain);
    }

    public RouteMap Map { get; }

    public DisplibSolution SolutionOf(ChosenWays routing) => new(routing.Cost, [
        .. from activity in Enumerable.Range(0, Map.Activities)
           where routing.Operations[activity] >= 0
           orderby routing.Starts[activity]
           let train = Map.Nodes[routing.Operations[activity]].Chain
           select new Start(
               routing.Starts[activity] >> _grain, train, routing.Operations[activity] - Map.Entry(train).Mode.Tag)]);

    // The span reaches to the latest lower bound, and then on for as long as the busiest resource needs to serve every
    // operation that may use it.
    private static long Span(Problem problem)
    {
        var operations = problem.Trains.SelectMany(train => train);
        var busy = operations.SelectMany(
            one => one.Resources, (one, usage) => (usage.Resource, Time: (long)one.Duration + usage.Release));
        return 1L + operations.Select(one => one.Earliest).DefaultIfEmpty().Max()
            + problem.Trains.Select(train => train.Sum(one => (long)one.Duration)).DefaultIfEmpty().Max()
            + busy.GroupBy(use => use.Resource, (_, uses) => uses.Sum(use => use.Time)).DefaultIfEmpty().Max();
    }

    private int Ticks(long time) => (int)Math.Min(time << _grain, Activity.Forever);

    private int ResourceOf(TrainOperation operation)
    {
        if (operation.Resources is [])
            return -1;
        Claim[] claims =
        [
            .. operation.Resources
                .GroupBy(usage => Numbered(_parts, usage.Resource, null), usage => Math.Max(1, Ticks(usage.Release)))
                .Select(tails => new Claim(tails.Key, 0, tails.Max()))
                .OrderBy(claim => claim.Resource),
        ];
        return Numbered(
            _footprints, string.Join(' ', claims.Select(claim => $"{claim.Resource}+{claim.Tail}")), claims);
    }

    private int Numbered(Dictionary<string, int> known, string name, Claim[]? claims)
    {
        if (known.TryAdd(name, _resources.Count))
            _resources.Add(new Resource(0, 0) { Claims = claims });
        return known[name];
    }

    private int TimeCostOf(TrainOperation operation, IEnumerable<DelayCost> costs)
    {
        Charge[] charges =
            [.. costs.Select(cost => new Charge(Ticks(cost.Threshold), cost.Increment, cost.Coefficient))];
        if (charges is [] && operation.Latest is null)
            return 0;
        _timeCosts.Add(
            new TimeCost(operation.Latest is { } latest ? Ticks(latest + 1L) - 1 : int.MaxValue, charges, _grain));
        return _timeCosts.Count - 1;
    }
}
