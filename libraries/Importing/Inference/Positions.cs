using RailOps.Model;

namespace RailOps.Importing.Inference;

internal static class Positions
{
    /// <summary>
    /// No train is this fast, whatever the rounding of its times. The speed is in kilometres a second, and the slack in
    /// kilometres.
    /// </summary>
    private const double Fastest = 0.2, Slack = 20;

    /// <summary>
    /// Drops the position of a station that no train could get to in its time, as when latitude and longitude are
    /// swapped.
    /// </summary>
    public static void DropImpossible(List<Station> stations, Dictionary<(int, int), int> seconds, Action<Station> tell)
    {
        var hops = seconds.SelectMany(hop => (int[])[hop.Key.Item1, hop.Key.Item2], (hop, station) => (station, hop))
            .ToLookup(end => end.station, end => end.hop);
        foreach (var from in hops.OrderByDescending(from => from.Count()))
        {
            if (!from.All(hop =>
                Geography.Kilometres(stations[hop.Key.Item1], stations[hop.Key.Item2]) > Slack + (Fastest * hop.Value)))
            {
                continue;
            }

            tell(stations[from.Key]);
            stations[from.Key] = stations[from.Key] with { Latitude = null, Longitude = null };
        }
    }
}
