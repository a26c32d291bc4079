namespace RailOps.ZonePartitioner;

/// <summary>The work that one line of search gets at each level; 0 for no job there.</summary>
internal sealed record ZoneShare(int Zone, long Macro, long Meso, bool Afresh = false);

/// <summary>
/// Shares an iteration's work out among the zones, by how much there is to decide in each. A disrupted zone gets both levels.
/// The others get the macro level while there is a disruption anywhere, since units may then change trains, and otherwise the meso.
/// </summary>
internal static class JobShares
{
    /// <summary>A disruption counts for this many decisions, besides the orders and platforms that it upsets.</summary>
    private const double Disruption = 60;

    private const double MacroShare = 0.7;

    /// <summary>Disrupted zones first, then the busiest. A zone with nothing to decide gets no job.</summary>
    /// <param name="load">By station.</param>
    /// <param name="afresh">Whether disrupted zones get a second line of search, from cuts that are chosen anew.</param>
    /// <param name="hasEmptyRuns">Then a mere delay may call for another unit as well.</param>
    public static List<ZoneShare> Of(double[] load, Partition partition, double work, bool afresh, bool hasEmptyRuns = false)
    {
        var zones = load.Index().AggregateBy(station => partition.Map.Zones[station.Index], 0.0, (sum, station) => sum + station.Item)
            .Select(zone => (Zone: zone.Key, Disrupted: partition.Disrupted.Contains(zone.Key), Load: zone.Value))
            .Select(zone => zone with { Load = zone.Load + (zone.Disrupted ? Disruption : 0) })
            .Where(zone => zone.Load > 0)
            .OrderByDescending(zone => (zone.Disrupted, zone.Load))
            .ToList();
        double perDecision = work / zones.Sum(zone => zone.Load);
        return [.. zones.SelectMany(zone => Shares(zone.Zone, zone.Disrupted, zone.Load * perDecision))];

        IEnumerable<ZoneShare> Shares(int zone, bool disrupted, double units)
        {
            if (!disrupted)
                return [partition.Disrupted.Count > 0 || hasEmptyRuns ? new(zone, Whole(units), 0) : new(zone, 0, Whole(units))];
            var share = new ZoneShare(zone, Whole(units * MacroShare), Whole(units * (1 - MacroShare)));
            return afresh ? [share with { Afresh = true }, share] : [share];
        }
    }

    private static long Whole(double units) => Math.Max(1, (long)units);
}
