using RailOps.Importing.Evidence;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>
/// The pairs of consecutive stops of all trips on any date, and the patterns of stops that they make.
/// </summary>
internal sealed class Hops
{
    public Hops(IReadOnlyList<Trip> trips)
    {
        Patterns = [.. trips.DistinctBy(trip => string.Join(' ', trip.Times.Select(time => time.Stop.Station)))];
        PatternsAt = Patterns.Select(trip => trip.Times.Select(time => time.Stop.Station).ToArray())
            .SelectMany(pattern => pattern.Distinct().Select(station => (station, pattern)))
            .ToLookup(at => at.station, at => at.pattern);
        Dictionary<(int, int), List<int>> runs = [];
        foreach (var times in trips.Select(trip => trip.Times))
        {
            for (int call = 1; call < times.Count; call++)
            {
                var pair = Lines.Pair(times[call - 1].Stop.Station, times[call].Stop.Station);
                if (!runs.TryGetValue(pair, out var seconds))
                    runs[pair] = seconds = [];
                if (times[call - 1].Departure != StopTime.NoTime && times[call].Arrival != StopTime.NoTime)
                    seconds.Add(times[call].Arrival - times[call - 1].Departure);
            }
        }

        foreach (var (pair, seconds) in runs)
        {
            seconds.Sort();
            Seconds[pair] = seconds.Count == 0 ? 60 : seconds[seconds.Count / 2];
        }
    }

    /// <summary>One trip for each pattern of stops.</summary>
    public List<Trip> Patterns { get; }

    /// <summary>The stations of each pattern that has a station.</summary>
    public ILookup<int, int[]> PatternsAt { get; }

    /// <summary>The running time of each pair, which is the median over the trips that give both times.</summary>
    public Dictionary<(int, int), int> Seconds { get; } = [];

    /// <summary>The pairs as the sources of facts know them.</summary>
    public List<Hop> ByIds(List<Station> stations) =>
    [
        .. Patterns
            .SelectMany(trip => trip.Times.Zip(trip.Times.Skip(1), (from, to) =>
                (Pair: Lines.Pair(from.Stop.Station, to.Stop.Station), trip.Route.Mode)))
            .DistinctBy(hop => hop.Pair)
            .Select(hop => new Hop(stations[hop.Pair.Item1].Id, stations[hop.Pair.Item2].Id, hop.Mode)),
    ];
}
