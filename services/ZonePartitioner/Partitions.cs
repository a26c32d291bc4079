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
}

/// <summary>The zones of a step. They are drawn again only when the timetable or the disrupted places change.</summary>
internal sealed class Partitions(ControlSettings settings)
{
    private readonly RecentCache<string, Partition> _drawn = new(4);

    public Task<Partition> OfAsync(Situation situation)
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
}
