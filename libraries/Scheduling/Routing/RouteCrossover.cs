namespace RailOps.Scheduling;

/// <summary>
/// Takes the better parts of two schedules. Chains go together where the way of one in the first is in conflict with
/// the way of another in the second. Each such group can come from either, whatever the other groups do.
/// </summary>
internal static class RouteCrossover
{
    public static ChosenWays Of(RouteMap map, ChosenWays one, ChosenWays other)
    {
        int[] group = [.. Enumerable.Range(0, map.Chains)];
        foreach (var uses in Uses(map, one, 0).Concat(Uses(map, other, 1)).GroupBy(use => use.Resource))
        {
            List<Use> open = [];
            foreach (var use in uses.OrderBy(use => use.From))
            {
                open.RemoveAll(earlier => earlier.Until <= use.From);
                foreach (var earlier in open.Where(earlier => earlier.Parent != use.Parent))
                    group[Root(earlier.Chain)] = Root(use.Chain);
                open.Add(use);
            }
        }

        long[] gain = new long[map.Chains];
        for (int chain = 0; chain < map.Chains; chain++)
            gain[Root(chain)] += one.CostOf(map, chain) - other.CostOf(map, chain);
        return one.With(map, other, chain => gain[Root(chain)] >= 0);

        int Root(int chain)
        {
            while (group[chain] != chain)
                chain = group[chain] = group[group[chain]];
            return chain;
        }
    }

    private static IEnumerable<Use> Uses(RouteMap map, ChosenWays routing, int parent)
    {
        for (int chain = 0; chain < map.Chains; chain++)
        {
            int end = 2 * Activity.Forever;
            foreach (var (node, start) in routing.Steps(map, chain).Reverse())
            {
                foreach (var claim in node.Mode.Resource < 0 ? [] : map.Resources[node.Mode.Resource].Claims!)
                    yield return new Use(claim.Resource, start - claim.Lead, end + claim.Tail, chain, parent);
                end = start;
            }
        }
    }

    private readonly record struct Use(int Resource, int From, int Until, int Chain, int Parent);
}
