using RailOps.Formats;
using RailOps.Importing.Evidence;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Gtfs;

/// <summary>Tells from the trips' shapes which stations trains pass between two stops.</summary>
internal sealed class ShapeWays(GtfsFiles files, List<Trip> trips, Warnings warnings) : IFactSource
{
    /// <summary>A shape whose points are more kilometres apart may just be drawn straight from stop to stop.</summary>
    private const double Coarsest = 1.5;

    /// <summary>
    /// A shape that is so many times as long as the straight line, and so many kilometres more, comes to one of the
    /// stops twice.
    /// </summary>
    private const double Roundabout = 3, Margin = 1;

    /// <summary>
    /// A station that is nearer to a stop along the shape, in kilometres, is not between it and the next.
    /// </summary>
    private const double Level = 0.06;

    private readonly Dictionary<string, List<ShapePoint>> _points =
        ShapeTable.Read(files, [.. trips.Select(trip => trip.Shape).Except([""])], warnings);

    public void AddWays(IReadOnlyList<Station> stations, IReadOnlyCollection<Hop> hops, Facts facts)
    {
        var shapes = Shapes(stations);
        var uses = Uses();
        var drawn = uses.OrderByDescending(use => use.Value).Select(use => use.Key)
            .Where(use => shapes.TryGetValue(use.Shape, out var shape) && Shows(shape, use, stations)).ToList();
        var ownShapes = drawn.SelectMany(use => (int[])[use.From, use.To], (use, station) => (station, use.Shape))
            .Select(own => (own.station, shape: shapes[own.Shape])).Distinct()
            .ToLookup(own => own.station, own => own.shape);
        var passedStations = new PassedStations(
            stations, ownShapes, [.. uses.Keys.Select(use => (use.From, use.To))],
            [.. trips.SelectMany(trip => trip.Times.Skip(1).SkipLast(1)).Select(time => time.Stop.Station)]);
        var passed = shapes.Values.Distinct().ToDictionary(shape => shape, passedStations.Of);

        // Each pair of stops takes the way of its most used shape. The trips of another may keep a way of their own.
        foreach (var hop in drawn.GroupBy(use => (use.From, use.To)))
        {
            string[] usual = WayOf(hop.First());
            facts.AddWay(usual, Basis.Read, Why(hop.First()), doubt: 0.05);
            foreach (var use in hop.Skip(1))
            {
                if (WayOf(use) is var way && way.Except(usual).Any() && usual.Except(way).Any())
                    facts.AddWayOfShape(use.Shape, way, Why(use));
            }
        }

        static string Why(Use use) => $"Shape {Names.Quote(use.Shape)} of the trips runs that way.";

        string[] WayOf(Use use)
        {
            var along = shapes[use.Shape].Stations;
            var (first, last) = along[use.From] < along[use.To] ? (use.From, use.To) : (use.To, use.From);
            var between = passed[shapes[use.Shape]]
                .Where(station => along[station] > along[first] + Level && along[station] < along[last] - Level);
            return [.. between.Prepend(first).Append(last).Select(station => stations[station].Id)];
        }
    }

    // The result says whether the shape shows how the line runs between the two stops.
    private static bool Shows(Shape shape, Use use, IReadOnlyList<Station> stations)
    {
        var along = shape.Stations;
        if (!along.TryGetValue(use.From, out double start) || !along.TryGetValue(use.To, out double end))
            return false;
        double length = Math.Abs(end - start);
        return length <= Coarsest * shape.PointsBetween(start, end)
            && length <= Margin + (Roundabout * Geography.Kilometres(stations[use.From], stations[use.To]));
    }

    // Many feeds repeat one line under an id for each timetable period.
    private Dictionary<string, Shape> Shapes(IReadOnlyList<Station> stations)
    {
        var samePoints = EqualityComparer<List<ShapePoint>>.Create(
            (one, other) => one!.SequenceEqual(other!),
            points => HashCode.Combine(points.Count, points[0], points[^1]));
        Dictionary<string, Shape> shapes = [];
        foreach (var alike in _points.Where(shape => shape.Value.Count > 1).GroupBy(shape => shape.Value, samePoints))
        {
            var shape = new Shape(alike.Key, stations);
            foreach (var (id, _) in alike)
                shapes[id] = shape;
        }

        return shapes;
    }

    // The result counts the trips of each use.
    private Dictionary<Use, int> Uses()
    {
        Dictionary<Use, int> uses = [];
        foreach (var trip in trips)
        {
            for (int call = 1; call < trip.Times.Count; call++)
            {
                int one = trip.Times[call - 1].Stop.Station;
                int other = trip.Times[call].Stop.Station;
                var use = new Use(Math.Min(one, other), Math.Max(one, other), trip.Shape);
                uses[use] = uses.GetValueOrDefault(use) + 1;
            }
        }

        return uses;
    }

    /// <summary>Two consecutive stops of a trip, the lower number first, and the id of that trip's shape.</summary>
    private readonly record struct Use(int From, int To, string Shape);
}
