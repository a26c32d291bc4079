using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// Finds the way that two stations name, and the others that might be meant. A way lists its stations, with both ends.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Ways
{
    /// <summary>A grid has more equal ways than anyone can read, so the search stops at this many.</summary>
    public const int MostRivals = 6;

    /// <summary>
    /// Ways that differ by less than this, in kilometres, differ only in how their sums were rounded.
    /// </summary>
    private const double SameLength = 1e-6;

    /// <summary>
    /// The way with the fewest sections, or null if there is none.
    /// Of equal ways it is the first that a breadth-first search finds, taking sections in file order.
    /// </summary>
    public static List<StationIndex>? Fewest(Network network, StationIndex from, StationIndex to) =>
        AllFewest(network, from, to).FirstOrDefault();

    /// <summary>
    /// The ways that a person may mean by two stations: those with the fewest sections, and then the shortest if that
    /// is another. Neighbours mean their own section, since no third station could name it.
    /// </summary>
    public static List<List<StationIndex>> Rivals(Network network, StationIndex from, StationIndex to)
    {
        List<List<StationIndex>> rivals = [.. AllFewest(network, from, to).Take(MostRivals)];
        if (rivals is [] or [{ Count: <= 2 }])
            return rivals;
        if (Shortest(network, from, to) is not { } shortest)
            return rivals;

        // A comparison with an unknown length is false, so a way that lacks its km is never called the longer.
        bool isShorter = Kilometres(network, shortest) + SameLength < Kilometres(network, rivals[0]);
        if (isShorter && !rivals.Exists(shortest.SequenceEqual))
            rivals.Add(shortest);
        return rivals;
    }

    /// <summary>The length of the way, or null unless every section on it has a length.</summary>
    public static double? Kilometres(Network network, List<StationIndex> way)
    {
        double? total = 0;
        foreach (var section in way.Zip(way.Skip(1), network.SectionBetween))
            total += network.Sections[section].Kilometres;
        return total;
    }

    /// <summary>The names of its stations, as people read them.</summary>
    public static string Text(Network network, IEnumerable<StationIndex> way) =>
        string.Join(" – ", way.Select(station => network.Stations[station].Name));

    private static List<StationIndex>? Shortest(Network network, StationIndex from, StationIndex to)
    {
        return Geography.ShortestWay(MeasuredSectionsFrom, from, to, double.MaxValue);

        IEnumerable<(StationIndex Station, double Length)> MeasuredSectionsFrom(StationIndex station) =>
            from next in network.Neighbours(station)
            let length = network.Sections[next.Section].Kilometres
            where length is not null
            select (next.Station, length.Value);
    }

    private static IEnumerable<List<StationIndex>> AllFewest(Network network, StationIndex from, StationIndex to)
    {
        // For each station, this holds how many sections away it is, and the stations from which it is reached with
        // that many.
        var reached = new Dictionary<StationIndex, (int Sections, List<StationIndex> From)> { [from] = (0, []) };
        var frontier = new Queue<StationIndex>([from]);
        while (frontier.TryDequeue(out StationIndex here) && here != to)
        {
            int sections = reached[here].Sections + 1;
            foreach (var (there, _) in network.Neighbours(here))
            {
                if (reached.TryAdd(there, (sections, [])))
                    frontier.Enqueue(there);
                if (reached[there].Sections == sections)
                    reached[there].From.Add(here);
            }
        }

        if (!reached.TryGetValue(to, out var end))
            yield break;

        // Going back from the end, each station has its fixed place in the way, so one array serves for all of them.
        StationIndex[] way = new StationIndex[end.Sections + 1];
        var open = new Stack<StationIndex>([to]);
        while (open.TryPop(out StationIndex station))
        {
            way[reached[station].Sections] = station;
            if (station == from)
                yield return [.. way];
            foreach (var before in Enumerable.Reverse(reached[station].From))
                open.Push(before);
        }
    }
}
