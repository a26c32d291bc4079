using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Benchmarks.Hard;

/// <summary>Blockades, lines with one track left and closed stations, drawn where the trains are.</summary>
internal static class RandomIncidents
{
    /// <summary>
    /// So many for each railway, from 07:00 to 17:00 and one to three hours long. Their scenarios go into the folder.
    /// </summary>
    public static IEnumerable<HardCase> Draw(int count, int seed, string folder)
    {
        var random = new Random(seed);
        foreach (string name in HardCase.RailwayNames)
        {
            string path = HardCase.RailwayPath(name);
            var railway = RailwayFile.Read(path);
            var legs = railway.Trains.SelectMany(train => train.Calls.Zip(train.Calls.Skip(1))).ToList();
            for (int number = 0; number < count; number++)
            {
                var (from, to) = legs[random.Next(legs.Count)];
                var start = ServiceTime.At(random.Next(7, 17), random.Next(60));
                int minutes = 30 * random.Next(2, 7);
                var end = start + (60 * minutes);
                var (kind, disruption) = KindOf(number, from.Station, to.Station, start, end);
                yield return HardCase.Write($"{name}-{kind}-{minutes}", path, disruption, folder);
            }
        }
    }

    private static (string Name, Disruption Disruption) KindOf(
        int number, string from, string to, ServiceTime start, ServiceTime end) =>
            (number % 4) switch
            {
                2 => ($"{from}-closed", new StationClosure(from, start, end)),
                3 => ($"{from}-{to}-one-track", new Blockade(from, to, start, end) { TracksLeft = 1 }),
                _ => ($"{from}-{to}", new Blockade(from, to, start, end)),
            };
}
