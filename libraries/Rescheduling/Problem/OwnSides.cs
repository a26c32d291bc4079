using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// At a halt with neither a crossover nor a place to turn, a train can only come to the platforms of its own track. The
/// railway leaves the others open to it for single-line working, so they are taken away here and given back for that.
/// </summary>
internal static class OwnSides
{
    /// <summary>Leaves each train the platforms that the timetable uses for its direction.</summary>
    public static void Keep(PreparedRailway railway, PagedArray<CallFacts> facts)
    {
        for (var station = StationIndex.First; station < railway.Railway.Stations.Count; station++)
        {
            foreach (var side in ThroughCalls(railway, station).GroupBy(row => railway.Rows[row.Previous].Station))
            {
                var usual = side.Where(row => !railway.TrainOf(row).IsUnfitted)
                    .Aggregate(default(PlatformSet), (all, row) => all | PlatformSet.Of(railway.Calls[row].Platform));
                foreach (var row in side.Where(row => !(usual & facts[row].ArrivalPlatforms).IsEmpty))
                {
                    var own = usual | PlatformSet.Of(railway.Calls[row].Platform);
                    facts.Edit(row).ArrivalPlatforms &= own;
                    facts.Edit(row).DeparturePlatforms &= own;
                }
            }
        }
    }

    /// <summary>Gives back all platforms where one is closed or cut off, and where a pin names one.</summary>
    public static void Lift(
        PreparedRailway railway, Scenario scenario, PlatformOutage[][] closed, PagedArray<CallFacts> facts)
    {
        var pinned = scenario.Pins.Select(pin => pin.Decision switch
        {
            PlatformUse use => use.Station,
            LinePattern { Platform: not null } pattern => pattern.Station,
            _ => null,
        }).ToHashSet();
        for (var station = StationIndex.First; station < closed.Length; station++)
        {
            if (closed[station].Length == 0 && !pinned.Contains(railway.Railway.Stations[station].Id))
                continue;
            foreach (var row in ThroughCalls(railway, station))
            {
                facts.Edit(row).ArrivalPlatforms = railway.Calls[row].Reachable;
                facts.Edit(row).DeparturePlatforms = railway.Calls[row].Leavable;
            }
        }
    }

    private static IEnumerable<CallIndex> ThroughCalls(PreparedRailway railway, StationIndex station) =>
        railway.Railway.Stations[station] is { Crossover: false, CanTurn: false, Platforms.Count: > 1 }
            ? railway.RowsAt[station].Where(row => railway.Rows[row] is { IsFirst: false, IsLast: false }
                && railway.TrackCount(railway.Rows[row].Section) > 1)
            : [];
}
