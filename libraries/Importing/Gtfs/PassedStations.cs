using RailOps.Model;

namespace RailOps.Importing.Gtfs;

/// <summary>
/// Tells the stations that a shape runs through from those of other lines that it crosses, or runs beside or under.
/// </summary>
/// <param name="ownShapes">The shapes of the trips that stop at each station.</param>
/// <param name="hops">The pairs of consecutive stops, the lower number first.</param>
/// <param name="runThrough">The stations at which some train stops on its way.</param>
internal sealed class PassedStations(
    IReadOnlyList<Station> stations, ILookup<int, Shape> ownShapes, HashSet<(int, int)> hops, HashSet<int> runThrough)
{
    /// <summary>Two shapes that are so close, in kilometres, are drawn on the same track, line or corridor.</summary>
    private const double SameTrack = 0.015, SameLine = 0.06, SameCorridor = 0.15;

    /// <summary>
    /// How far to each side of a station two shapes are compared. Lines that cross have parted by then.
    /// </summary>
    private const double Reach = 0.3;

    /// <summary>
    /// A stub beside a line has at most so many stations. No more shapes than the second are compared.
    /// </summary>
    private const int LongestStub = 3, MostCompared = 8;

    private readonly HashSet<int> _served = [.. hops.SelectMany(hop => (int[])[hop.Item1, hop.Item2])];

    /// <summary>In the order of the shape.</summary>
    public List<int> Of(Shape shape)
    {
        var near = shape.Stations.OrderBy(station => station.Value)
            .Select(station => (Station: station.Key, Gap: Gap(shape, station.Key)))
            .Where(station => double.IsFinite(station.Gap)).ToList();
        var served = near.FindAll(one => _served.Contains(one.Station));
        HashSet<int> apart = [.. Stubs(served), .. Strangers(served.ConvertAll(one => one.Station))];
        return [.. near.Select(one => one.Station).Where(station => !apart.Contains(station))];
    }

    // The result is how far the shape strays from the track of the trains that stop there. It is infinite for a
    // station on another line.
    private double Gap(Shape shape, int station)
    {
        if (!ownShapes.Contains(station))
        {
            double distance = shape.DistanceTo((stations[station].Latitude!.Value, stations[station].Longitude!.Value));
            return distance <= SameCorridor ? distance : double.PositiveInfinity;
        }

        double least = ownShapes[station].Contains(shape) ? 0 : double.PositiveInfinity;
        foreach (var own in ownShapes[station].Take(MostCompared).TakeWhile(_ => least > SameTrack))
            least = Math.Min(least, GapTo(own));
        return least;

        double GapTo(Shape own)
        {
            double along = own.Stations[station];
            if (DistanceAt(own, along) is not [<= SameCorridor and var here])
                return double.PositiveInfinity;
            double[] sides = [.. DistanceAt(own, along - Reach), .. DistanceAt(own, along + Reach)];

            // At a junction or a terminus the two have only one side in common.
            bool runsAlong = (here <= SameLine && sides.Any(side => side <= SameLine))
                || sides is [<= SameCorridor, <= SameCorridor];
            return runsAlong ? sides.Append(here).Max() : double.PositiveInfinity;
        }

        double[] DistanceAt(Shape own, double along) => own.At(along) is { } place ? [shape.DistanceTo(place)] : [];
    }

    // A short line that is drawn beside the shape, and ends there, has tracks of its own.
    private IEnumerable<int> Stubs(List<(int Station, double Gap)> near)
    {
        for (int first = 0; first < near.Count; first++)
        {
            var beside = near.Skip(first).TakeWhile(one => one.Gap > SameTrack).Select(one => one.Station).ToList();
            bool isStub = beside.Count <= LongestStub && !beside.TrueForAll(runThrough.Contains);
            foreach (int station in isStub ? beside : [])
                yield return station;
            first += beside.Count;
        }
    }

    // A station from which no train runs to the ones next to it on the shape belongs to another line.
    private IEnumerable<int> Strangers(List<int> near) => near.Where((station, index) =>
        !near[Math.Max(0, index - 2)..Math.Min(near.Count, index + 3)]
            .Exists(other => hops.Contains((Math.Min(station, other), Math.Max(station, other)))));
}
