using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Rescheduling.Zones;
using RailOps.Storage;

namespace RailOps.ZonePartitioner;

/// <param name="Disrupted">The zones that hold a disruption, open or in its transition period.</param>
internal sealed record Partition(ZoneMap Map, IReadOnlySet<int> Disrupted)
{
    public int Count { get; } = Map.Zones.DefaultIfEmpty().Max();

    /// <summary>The whole railway as one place.</summary>
    public static Partition Undivided(Situation situation) => new(
        new ZoneMap { Zones = { situation.Day.Railway.Stations.Select(_ => ZoneJob.WholeRailway) } },
        situation.Disruptions.Count > 0 ? [ZoneJob.WholeRailway] : new HashSet<int>());
}

/// <summary>The zones of a step. They are drawn again only when the timetable or the disrupted places change.</summary>
internal sealed class Partitions(ControlSettings settings)
{
    private readonly RecentCache<string, Partition> _drawn = new(4);
    private volatile Drawing? _latest;

    /// <summary>The zones that were last asked for, if those are of the same timetable. Otherwise new ones.</summary>
    public Task<Partition> LatestAsync(Situation situation) =>
        _latest is { Zones.IsFaulted: false } latest && latest.Timetable == situation.Day.Timetable.Id
            ? latest.Zones
            : OfAsync(situation);

    public Task<Partition> OfAsync(Situation situation)
    {
        var zones = DrawAsync(situation);
        _latest = new Drawing(situation.Day.Timetable.Id, zones);
        return zones;
    }

    private Task<Partition> DrawAsync(Situation situation)
    {
        var timetable = situation.Day.Timetable;
        var disruptions = situation.Scenario.Disruptions;

        // A failed train may be one that the day has and its timetable has not.
        var areas = disruptions.Select(disruption => Zoning.AreaOf(situation.Day.Railway, disruption)).ToList();
        return _drawn.GetAsync(
            $"{timetable.Id} {string.Join(' ', areas.Select(area => string.Join(',', area.Order())).Order())}", () =>
            {
                using var activity = Telemetry.Start("draw zones");
                int[] zones = Zoning.Split(timetable.Railway, areas, settings.Zones);
                return Task.FromResult(
                    new Partition(
                        new ZoneMap { Zones = { zones } }, areas.Select(area => zones[area.First()]).ToHashSet()));
            });
    }

    private sealed record Drawing(string Timetable, Task<Partition> Zones);
}
