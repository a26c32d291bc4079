using System.ComponentModel;
using Google.OrTools.Sat;
using RailOps.Model;
using RailOps.Rescheduling.Exact;

namespace RailOps.Rescheduling.Zones;

/// <summary>
/// Splits a network into zones, after Cavone and others (2022): few constraints across borders, about the same work in
/// each, and every disrupted area whole. The same input gives the same zones.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Zoning
{
    // A new disruption cannot wait for the paper's model, so this many clusters of stations are split, one border at a
    // time.
    private const int Clusters = 24;

    /// <summary>
    /// A side may miss its share of the work by this much. Each call beyond that costs as much as a leg across the
    /// border.
    /// </summary>
    private const double Tolerance = 0.02;

    /// <summary>
    /// A disrupted area reaches this many turning stations back along each line, which is as far as cuts usually go.
    /// </summary>
    private const int TurningStations = 3;

    private static readonly ExactBudget Budget = new(null, 0.05, 1, 0);

    /// <summary>
    /// Each station's zone, counted from 1 in the order of the zones' first stations. A small network may get fewer.
    /// </summary>
    public static int[] Split(Railway railway, IEnumerable<HashSet<StationIndex>> areas, int zones)
    {
        int[] areaOf = [.. Enumerable.Range(0, railway.Stations.Count)];
        foreach (var area in areas)
        {
            var joined = area.Select(station => areaOf[station]).ToHashSet();
            areaOf = Array.ConvertAll(areaOf, label => joined.Contains(label) ? joined.Min() : label);
        }

        int[] zoneOf = new int[railway.Stations.Count];
        foreach (var (index, zone) in Split(Traffic.Of(railway).Regroup(areaOf), zones)
            .OrderBy(zone => zone.Min()).Index())
        {
            zone.ForEach(station => zoneOf[station] = index + 1);
        }

        return zoneOf;
    }

    /// <summary>The disrupted stations, and those around them where trains may have to turn.</summary>
    public static HashSet<StationIndex> AreaOf(Railway railway, Disruption disruption)
    {
        var network = railway.Network;
        disruption = disruption.Closure(railway);
        List<StationIndex> heart = disruption is LineDisruption line
            ? line.Stations(network)
            : [network.Find(((StationDisruption)disruption).Station, "")];
        HashSet<StationIndex> area = [.. heart];
        var frontier =
            new Queue<(StationIndex Station, int Turns)>(
                heart.Select(station => (station, disruption is LineDisruption ? Turns(station) : 0)));
        while (frontier.TryDequeue(out var here))
        {
            foreach (var (there, _) in here.Turns < TurningStations ? network.Neighbours(here.Station) : [])
            {
                if (area.Add(there))
                    frontier.Enqueue((there, here.Turns + Turns(there)));
            }
        }

        return area;

        int Turns(StationIndex station) => railway.Stations[station].CanTurn ? 1 : 0;
    }

    private static IEnumerable<List<int>> Split(Traffic traffic, int zones)
    {
        zones = Math.Min(zones, traffic.Clusters.Count);
        if (zones <= 1)
            return zones == 0 ? [] : [[.. traffic.Clusters.SelectMany(cluster => cluster.Stations)]];

        var first = FirstPart(traffic.Coarsen(Clusters), (double)(zones / 2) / zones);
        return [.. Split(Side(true), zones / 2), .. Split(Side(false), zones - (zones / 2))];

        Traffic Side(bool side) =>
            traffic.Regroup(
                [
                    .. traffic.Clusters.Select((cluster, index) =>
                        first.Contains(cluster.Stations[0]) == side ? index : -1),
                ]);
    }

    /// <summary>The stations on one side of the best border that leaves about that share of the work there.</summary>
    private static HashSet<int> FirstPart(Traffic traffic, double share)
    {
        var model = new CpModel();
        BoolVar[] isFirst = [.. traffic.Clusters.Select(_ => model.NewBoolVar(""))];
        var cost = LinearExpr.NewBuilder();
        foreach (var (one, other, legs) in traffic.Links)
        {
            var crossed = model.NewBoolVar("");
            model.Add(crossed >= isFirst[one] - isFirst[other]);
            model.Add(crossed >= isFirst[other] - isFirst[one]);
            cost.AddTerm(crossed, legs);
        }

        var excess = LinearExpr.WeightedSum(isFirst, traffic.Clusters.Select(cluster => cluster.Work))
            - (long)(share * traffic.Work);
        var imbalance = model.NewIntVar(0, traffic.Work, "");
        model.Add(imbalance >= excess - (long)(Tolerance * traffic.Work));
        model.Add(imbalance >= -excess - (long)(Tolerance * traffic.Work));
        model.AddLinearConstraint(LinearExpr.Sum(isFirst), 1, isFirst.Length - 1);
        model.Minimize(cost.Add(imbalance));

        var solution = CpSat.Solve(
            model.Model, CpSat.Brisk + " linearization_level:0", Budget, null, CancellationToken.None).Solution;
        return [.. traffic.Clusters
            .Where((_, index) => solution.Count > 0 ? solution[isFirst[index].Index] == 1 : index == 0)
            .SelectMany(cluster => cluster.Stations)];
    }
}
