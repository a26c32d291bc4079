namespace RailOps.Scheduling;

/// <summary>
/// Shares out among the orders in force what a schedule costs beyond its reference. Each late event is held back by one other, so the
/// late events form trees. An order is charged with the seconds that it adds, at the price of every event that hangs on it. In a queue that
/// falls on the few orders that started it, and not on the many that pass it on.
/// </summary>
internal static class WaitCosts
{
    /// <summary>The arcs that add to the cost, and how much.</summary>
    public static List<(int Arc, long Cost)> Of(EventGraph graph)
    {
        graph.RefreshOccupancy();
        Dictionary<int, long> weights = [];
        foreach (int activity in graph.Touched.Members)
        {
            foreach (int id in (ReadOnlySpan<int>)[graph.ActivityAt(activity).From, graph.ActivityAt(activity).To])
            {
                if (id >= 0 && Lateness(id) > 0)
                    weights[id] = graph.EventAt(id).Weight;
            }
        }

        // An arrival and the departure after it may have the same time, and then the later has the higher number.
        long[] latestFirst = [.. weights.Keys.Select(id => -(((long)graph.EventAt(id).Time << 32) | (uint)id))];
        Array.Sort(latestFirst);
        List<(int, long)> costs = [];
        foreach (long key in latestFirst)
        {
            int id = (int)-key;
            var (holder, arc) = graph.HolderOf(id);
            if (holder < 0)
                continue;
            if (weights.ContainsKey(holder))
                weights[holder] += weights[id];
            if (arc >= 0 && graph.ArcAt(arc).Kind == ArcKind.Order && Lateness(id) > Lateness(holder))
                costs.Add((arc, weights[id] * (Lateness(id) - Lateness(holder))));
        }

        graph.Work += 4L * latestFirst.Length;
        return costs;

        int Lateness(int id) => Math.Max(0, graph.EventAt(id).Time - graph.EventAt(id).Reference);
    }
}
