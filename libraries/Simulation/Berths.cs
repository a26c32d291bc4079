using RailOps.Feeds.NetworkRail;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Simulation;

/// <summary>
/// The berths of a simulated describer: one at each platform, and one on each track for each direction.
/// </summary>
public static class Berths
{
    public const string Area = "RO";

    public static string AtPlatform(Railway railway, StationIndex station, string? platform) =>
        $"S{station}P{railway.Stations[station].Platforms.Select(known => known.Id).ToList().IndexOf(platform!) + 1}";

    public static string OnTrack(int from, StationIndex to, int track) => $"S{from}S{to}T{track}";

    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void WriteMap(string path, Railway railway) =>
        CsvOutput.Write(path, Rows(railway).Prepend(BerthMap.Columns));

    private static IEnumerable<string?[]> Rows(Railway railway)
    {
        foreach (var (number, station) in railway.Stations.Index())
        {
            foreach (string? platform in station.Platforms.Select(known => known.Id).DefaultIfEmpty())
            {
                string berth = AtPlatform(railway, new StationIndex(number), platform);
                yield return [Area, null, berth, station.Id, "arrival", platform, null, "0"];
                foreach (var (next, section) in railway.Network.Neighbours(new StationIndex(number)))
                {
                    for (int track = 1; track <= railway.Sections[section].Tracks; track++)
                    {
                        yield return
                        [
                            Area, berth, OnTrack(number, next, track), station.Id, "departure", platform, $"{track}",
                            "0",
                        ];
                    }
                }
            }
        }
    }
}
