namespace RailOps.Scheduling;

/// <summary>The ways that the chains of a map take. By activity: its operation, or -1, and when that starts.</summary>
public sealed record ChosenWays(int[] Operations, int[] Starts, long Cost) : ISolution
{
    public static ChosenWays Empty(RouteMap map) =>
        new([.. Enumerable.Repeat(-1, map.Activities)], new int[map.Activities], 0);

    /// <summary>Returns the ways of these chains only.</summary>
    public ChosenWays Of(RouteMap map, Func<int, bool> chains) => Empty(map).With(map, this, chains);

    /// <summary>Returns a copy that has another's ways for some chains.</summary>
    public ChosenWays With(RouteMap map, ChosenWays other, Func<int, bool> chains)
    {
        var operations = Operations.ToArray();
        var starts = Starts.ToArray();
        var cost = Cost;
        foreach (int chain in Enumerable.Range(0, map.Chains).Where(chains))
        {
            var range = map.ActivitiesOf(chain);
            other.Operations.AsSpan(range).CopyTo(operations.AsSpan(range));
            other.Starts.AsSpan(range).CopyTo(starts.AsSpan(range));
            cost += other.CostOf(map, chain) - CostOf(map, chain);
        }

        return new(operations, starts, cost);
    }

    public long CostOf(RouteMap map, int chain) =>
        Steps(map, chain).Sum(step => map.TimeCosts[step.Node.TimeCost].At(step.Start));

    public IEnumerable<(RouteMap.Node Node, int Start)> Steps(RouteMap map, int chain) =>
        Operations[map.ActivitiesOf(chain)].Zip(Starts[map.ActivitiesOf(chain)]).Where(step => step.First >= 0)
            .Select(step => (map.Nodes[step.First], step.Second));
}
