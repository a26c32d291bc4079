using RailOps.Formats;
using RailOps.Tests.Formats;
using static RailOps.Tests.Importing.TinyGtfs;

namespace RailOps.Tests.Importing;

public sealed class ImportPropertyTests
{
    private static readonly (string Table, string Column, string Mark)[] BusMarks =
    [
        ("trips", "trip_route_type", "3"), ("trips", "trip_headsign", "Dock (Bus)"), ("trips", "route_id", "Z"),
        ("stop_times", "track", "BUS"),
    ];

    // The same trains are written down twice: plainly, and with all that GTFS lets a feed add without meaning other
    // trains.
    [Fact]
    public void A_timetable_is_the_same_railway_however_its_feed_puts_it()
    {
        foreach (var random in Enumerable.Range(0, 60).Select(seed => new Random(seed)))
        {
            using TinyGtfs plain = new();
            using TinyGtfs dressed = new();
            dressed.Add("routes", "Z,N,Z,3\n").Add("stops", "B1x,Bjørk,60,10.1,0,B,1AB\nB1y,Bjørk,60,10.1,4,B1,\n");
            dressed.Add("transfers", "from_trip_id,to_trip_id,transfer_type\n");
            var trips = Enumerable.Range(0, random.Next(2, 9))
                .Select(index => (Id: $"t{index}", Calls: Draw(random, index))).ToList();
            foreach (var (id, calls) in trips)
            {
                plain.Run(id, calls);
                dressed.Run(
                    id,
                    [.. calls.Select(call => call.Replace("B1", random.GetItems<string>(["B1", "B1x", "B1y"], 1)[0]))]);
            }

            foreach (var (id, calls) in trips)
                Dress(dressed, random, id, calls);
            foreach (var train in plain.Import().Trains.Where(train => train.Next is not null))
                dressed.Add("transfers", $"{train.Id},{train.Next},{random.Next(4, 6)}\n");

            var feed = dressed.Read();
            var railway = Tiny.ReadRailway(Tiny.Written(RailwayFile.Write, feed.Require(Monday).Railway));

            Assert.Equal(Meaning(plain.Import()), Meaning(railway));
            Assert.Empty(feed.Warnings.All);
            Assert.True(Checker.Check(railway, new Scenario(default), new Plan()).Valid);
            var listed = railway.Trains.SelectMany(train => train.Listings()).Select(train => train.Id)
                .Concat(railway.OtherTrips);
            var rows = dressed.Files["trips"].Split('\n')[1..^1].Select(row => row.Split(','));
            Assert.Equal(
                rows.Where(row => !railway.OtherRoutes.Contains(row[0])).Select(row => row[2]).Order(), listed.Order());
        }
    }

    private static void Dress(TinyGtfs feed, Random random, string id, string[] calls)
    {
        for (int copy = random.Next(3); copy > 0; copy--)
            feed.Run($"{id}copy{copy}", calls);
        if (random.Next(2) == 0)
        {
            var (table, column, mark) = random.GetItems(BusMarks, 1)[0];
            feed.Run($"{id}bus", Draw(random, random.Next(9))).Set(table, column, mark, $"{id}bus");
        }

        feed.Set("stop_times", "pickup_type", random.GetItems<string>(["", "0", "1", "2", "3"], 1)[0], id);
        feed.Set("stop_times", "timepoint", $"{random.Next(2)}", id);
        feed.Add("transfers", $"{id},out,{random.Next(4)}\n");
    }

    // Each index has a time of its own, so that no two of them are one train by chance.
    private static string[] Draw(Random random, int index)
    {
        string[] line = random.Next(2) == 0 ? ["A", "B1", "C", "D"] : ["D", "C", "B2", "A"];
        int first = random.Next(3);
        int last = random.Next(first + 1, 4);
        var leaves = ServiceTime.At(10, (20 * index) + random.Next(15));
        var stops = Enumerable.Range(first, last - first + 1)
            .Where(stop => stop == first || stop == last || random.Next(3) > 0);
        return [.. stops.Select(stop => $"{line[stop]} {leaves + (540 * (stop - first))}")];
    }

    private static string[] Meaning(Railway railway) =>
    [
        .. railway.Sections.Select(section => $"{section.From} {section.To} {section.Tracks}"),
        .. railway.Stations.Select(station =>
            $"{station.Id} {station.CanTurn} {string.Join(' ', station.Platforms.Select(one => one.Id))}"),
        .. railway.Trains.Select(train =>
            $"{train.Id} {Calls(train)} {string.Concat(train.Calls.Select(call => call.Platform))} {train.Next}"),
    ];
}
