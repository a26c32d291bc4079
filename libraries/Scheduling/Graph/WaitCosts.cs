namespace RailOps.Scheduling;

/// <summary>
/// Shares out among the orders in force what a schedule costs beyond its reference. A late event hands its cost back in
/// the proportions in which it got its lateness: from the event before it, from one that it waits for, and from the
/// order itself. In a queue the cost therefore ends up with the few orders that started it, and not with the many that
/// pass it on.
/// </summary>
public static class WaitCosts
{
    /// <summary>The arcs that add to the cost, and how much.</summary>
    public static List<(int Arc, double Cost)> Of(EventGraph graph)
    {
        var owed = LateEvents(graph);

        // An arrival and the departure after it may have the same time, and then the later has the higher number.
        long[] latestFirst = [.. owed.Keys.Select(id => -(((long)graph.EventAt(id).Time << 32) | (uint)id))];
        Array.Sort(latestFirst);
        List<(int, double)> costs = [];
        foreach (long key in latestFirst)
        {
            int id = (int)-key;
            ref readonly var point = ref graph.EventAt(id);
            double lateness = Lateness(graph, id);
            double brought = point.Previous < 0
                ? 0
                : Math.Max(0, graph.EventAt(point.Previous).Time + point.PreviousGap - point.GuideTime);
            HandBack(point.Previous, owed[id] * brought / lateness);
            var (holder, arc) = graph.HolderOf(id);
            if (arc < 0 || graph.ArcAt(arc).Kind != ArcKind.Order)
                continue;
            double forWaiting = owed[id] * (1 - (brought / lateness));
            double passedOn = forWaiting * Math.Min(1, Lateness(graph, holder) / lateness);
            HandBack(holder, passedOn);
            costs.Add((arc, forWaiting - passedOn));
        }

        graph.Work += 4L * latestFirst.Length;
        return costs;

        void HandBack(int id, double cost)
        {
            if (owed.ContainsKey(id))
                owed[id] += cost;
        }
    }

    private static Dictionary<int, double> LateEvents(EventGraph graph)
    {
        graph.RefreshOccupancy();
        Dictionary<int, double> costs = [];
        foreach (int activity in graph.Touched.Members)
        {
            foreach (int id in (ReadOnlySpan<int>)[graph.ActivityAt(activity).From, graph.ActivityAt(activity).To])
            {
                if (id >= 0 && Lateness(graph, id) > 0)
                {
                    costs[id] = graph.CostAt(id, graph.EventAt(id).Time)
                        - graph.CostAt(id, graph.EventAt(id).GuideTime);
                }
            }
        }

        return costs;
    }

    private static int Lateness(EventGraph graph, int id) =>
        Math.Max(0, graph.EventAt(id).Time - graph.EventAt(id).GuideTime);
}
