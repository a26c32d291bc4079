namespace RailOps.ZonePartitioner;

/// <summary>The work that one zone gets at each level; 0 for no job there.</summary>
internal sealed record ZoneShare(int Zone, long Macro, long Meso)
{
    /// <summary>
    /// Whether it is sent only because a worker is free, so that it is no reason to start more workers.
    /// </summary>
    public bool IsSpare { get; init; }
}

/// <summary>
/// Shares an iteration's work out among the zones, by how much there is to decide in each. A disrupted zone gets both
/// levels. The others get the macro level while there is a disruption anywhere, since units may then change trains, and
/// otherwise the meso.
/// </summary>
internal static class JobShares
{
    /// <summary>A disruption counts for this many decisions, besides the orders and platforms that it upsets.</summary>
    private const double Disruption = 60;

    private const double MacroShare = 0.7;

    /// <summary>Disrupted zones first, then the busiest. A zone with nothing to decide gets no job.</summary>
    /// <param name="load">By station.</param>
    /// <param name="hasEmptyRuns">Then a mere delay may call for another unit as well.</param>
    public static List<ZoneShare> Of(double[] load, Partition partition, double work, bool hasEmptyRuns = false)
    {
        var zones = load.Index()
            .AggregateBy(station => partition.Map.Zones[station.Index], 0.0, (sum, station) => sum + station.Item)
            .Select(zone => (Zone: zone.Key, Disrupted: partition.Disrupted.Contains(zone.Key), Load: zone.Value))
            .Select(zone => zone with { Load = zone.Load + (zone.Disrupted ? Disruption : 0) })
            .Where(zone => zone.Load > 0)
            .OrderByDescending(zone => (zone.Disrupted, zone.Load))
            .ToList();
        double perDecision = work / zones.Sum(zone => zone.Load);
        return zones.ConvertAll(zone => ShareOf(zone.Zone, zone.Disrupted, zone.Load * perDecision));

        ZoneShare ShareOf(int zone, bool disrupted, double units) =>
            disrupted ? new(zone, Whole(units * MacroShare), Whole(units * (1 - MacroShare)))
            : partition.Disrupted.Count > 0 || hasEmptyRuns ? new(zone, Whole(units), 0)
            : new(zone, 0, Whole(units));
    }

    private static long Whole(double units) => Math.Max(1, (long)units);
}
