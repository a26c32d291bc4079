using System.ComponentModel;

namespace RailOps.Model;

/// <summary>Distances, shortest ways, and the times at which a train passes the stations along one.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Geography
{
    private const double KilometresPerDegree = 111.2;

    /// <summary>The offset as the crow flies. Over a section's length the earth's curve hardly changes it.</summary>
    public static (double East, double North) Offset(
        double latitude, double longitude, double toLatitude, double toLongitude) =>
            (
                KilometresPerDegree
                    * Math.IEEERemainder(toLongitude - longitude, 360)
                    * Math.Cos(double.DegreesToRadians((latitude + toLatitude) / 2)),
                KilometresPerDegree * (toLatitude - latitude));

    /// <summary>The offset between two stations, or null unless both have a position.</summary>
    public static (double East, double North)? Offset(Station from, Station to) =>
        (from.Latitude, from.Longitude, to.Latitude, to.Longitude) is ({ } a, { } b, { } c, { } d)
            ? Offset(a, b, c, d)
            : null;

    public static double? Kilometres(Station from, Station to) =>
        Offset(from, to) is var (east, north) ? double.Hypot(east, north) : null;

    /// <summary>The shortest way, with both ends included. It is null if there is none within the length.</summary>
    public static List<TStation>? ShortestWay<TStation>(
        Func<TStation, IEnumerable<(TStation Station, double Length)>> onward, TStation from, TStation to,
        double longest)
        where TStation : IEquatable<TStation>
    {
        var reachedFrom = new Dictionary<TStation, TStation>();
        var frontier = new PriorityQueue<(TStation Here, TStation Before), double>([((from, from), 0)]);
        while (frontier.TryDequeue(out var step, out double length) && length <= longest)
        {
            if (!reachedFrom.TryAdd(step.Here, step.Before))
                continue;
            if (step.Here.Equals(to))
            {
                List<TStation> way = [to];
                while (!way[^1].Equals(from))
                    way.Add(reachedFrom[way[^1]]);
                way.Reverse();
                return way;
            }

            foreach (var (there, further) in onward(step.Here))
                frontier.Enqueue((there, step.Here), length + further);
        }

        return null;
    }

    /// <summary>When a train at an even speed is at the end of each of these lengths.</summary>
    public static int[] PassingTimes(int departure, int arrival, IReadOnlyList<double> lengths)
    {
        double whole = lengths.Sum();
        double covered = 0;
        return
        [
            .. lengths.Select(
                (length, index) =>
                    departure
                    + (int)Math.Round((arrival - departure)
                        * (whole > 0 ? (covered += length) / whole : (index + 1.0) / lengths.Count))),
        ];
    }
}
