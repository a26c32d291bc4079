using RailOps.Formats;
using RailOps.Rescheduling.Zones;
using RailOps.Synthetic;

namespace RailOps.Tests.Live;

public class ZoningTests
{
    [Fact]
    public void Every_station_gets_a_zone_and_every_disrupted_area_stays_whole()
    {
        int divided = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            var (railway, scenario) = RandomCase.Generate(seed, CaseSize.Medium);
            var areas = scenario.Disruptions.Select(disruption => Zoning.AreaOf(railway, disruption)).ToList();
            int[] zones = Zoning.Split(railway, areas, 3);

            Assert.Equal(Enumerable.Range(1, zones.Max()), zones.Distinct());
            Assert.InRange(zones.Max(), 1, 3);
            Assert.All(areas, area => Assert.Single(area.Select(station => zones[station]).Distinct()));
            divided += areas.Count > 0 && zones.Max() > 1 ? 1 : 0;
        }

        Assert.NotEqual(0, divided);
    }

    [Fact]
    public void National_zones_are_balanced_and_few_legs_cross_their_borders()
    {
        var railway = RailwayFile.Read(Places.Shared("data/nl/railway.json.gz"));
        var rows = railway.Timetable.Rows;
        int[] zones = Zoning.Split(railway, [Zoning.AreaOf(railway, new Blockade("ddr", "zlw", default, default))], 4);

        Assert.Equal(4, zones.Max());
        Assert.All(rows.CountBy(row => zones[row.Station]), zone =>
            Assert.InRange((double)zone.Value / rows.Length, 0.21, 0.29));
        int crossing = rows.Zip(rows.Skip(1))
            .Count(leg => !leg.First.IsLast && zones[leg.First.Station] != zones[leg.Second.Station]);
        Assert.InRange((double)crossing / rows.Length, 0.001, 0.06);
    }
}
