using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Mathematics;
using NetTopologySuite.Operation.Distance;

namespace RailOps.Importing.Osm;

/// <summary>A track at which trains can stop for passengers, which is what a railway file calls a platform.</summary>
internal sealed class PlatformFace
{
    public string? Name { get; set; }

    /// <summary>In metres.</summary>
    public int? Length { get; set; }
}

/// <summary>Finds the tracks of a station that have a platform beside them, or a point at which trains stop.</summary>
internal sealed class PlatformFaces
{
    /// <summary>A station's platforms are within this many metres of its position.</summary>
    private const double Reach = 400;

    /// <summary>
    /// The most metres from the middle of a track to the edge of its platform, and to a platform that is drawn as a
    /// line down its middle.
    /// </summary>
    private const double ToEdge = 3.5, ToMiddle = 7;

    /// <summary>A shape that is beside a track for fewer metres belongs to a line that crosses it.</summary>
    private const double Shortest = 20;

    private readonly STRtree<PlatformShape> _index = new();

    public PlatformFaces(IEnumerable<PlatformShape> platforms)
    {
        foreach (var platform in platforms)
            _index.Insert(platform.Shape.EnvelopeInternal, platform);
    }

    public List<PlatformFace> At(StationArea area)
    {
        var bounds = new Envelope(area.Centre);
        bounds.ExpandBy(Reach);
        var own = _index.Query(bounds).Where(platform => area.Holds(platform.Shape.Centroid.Coordinate, Reach));
        var connected = area.Graph.Reach(area.Tracks, move => area.Holds(move.ExitPoint, Crossovers.Reach));
        Dictionary<Track, PlatformFace> faces = [];

        // A stop is on its own track, so its name is sure. An island's names are then left for its other side.
        foreach (var platform in own.OrderBy(platform => platform.Shape is not Point)
            .ThenBy(platform => platform.Tags.Names.Length))
        {
            var beside = TracksBeside(area.Graph, platform).Where(side => connected.Contains(side.Track));
            foreach (var (track, length) in beside)
            {
                var face = FaceOf(track);
                face.Length = length > (face.Length ?? 0) ? length : face.Length;
                face.Name ??= platform.Tags.Names is [var only] && platform.Shape is Point
                    ? only
                    : platform.Tags.Names.Except(faces.Values.Select(other => other.Name)).FirstOrDefault();
            }
        }

        // Points halfway along a platform make two tracks of it, which then have one name.
        var found = faces.Values.Distinct().OrderByDescending(face => face.Length).ToLookup(face => face.Name is null);
        return [.. found[false].DistinctBy(face => face.Name), .. found[true]];

        PlatformFace FaceOf(Track track)
        {
            if (faces.TryGetValue(track, out var known))
                return known;
            var face = new PlatformFace();
            foreach (var part in area.Graph.BetweenPoints(track))
                faces[part] = face;
            return face;
        }
    }

    private static IEnumerable<(Track Track, int? Length)> TracksBeside(TrackGraph graph, PlatformShape platform)
    {
        // The centroid of a curved platform may lie out on the tracks, so the search starts from its outline.
        var shape = platform.Shape;
        var middle = DistanceOp.NearestPoints(shape, shape.Centroid)[0];
        var near = graph.SpotsNear(middle, shape is Point ? 1 : 2 * ToMiddle)
            .FindAll(near => platform.Tags.Kinds.HasFlag(near.Spot.Track.Tags.Kind));
        if (near.Count == 0)
            return [];
        var nearest = near[0].Spot;
        if (shape is Point)
            return [(nearest.Track, null)];
        var along = nearest.Heading.Normalize();
        var offsets = Array.ConvertAll(shape.Coordinates, point => along.Dot(new Vector2D(point)));
        double length = offsets.Max() - offsets.Min();
        if (length < Shortest)
            return [];

        // Only the nearest track on either side can be at the platform.
        double widest = ((MultiLineString)shape).IsClosed || shape.NumGeometries > 1 ? ToEdge : ToMiddle;
        double aside = along.RotateByQuarterCircle(1).Dot(new Vector2D(nearest.Point, middle));
        var cut = CrossCut.OfStation(graph, nearest);
        return cut.Where(track => track.Aside < aside).TakeLast(1)
            .Concat(cut.Where(track => track.Aside >= aside).Take(1))
            .Where(track => shape.IsWithinDistance(new Point(track.Spot.Point), widest))
            .Select(track => (track.Track, (int?)Math.Round(length)));
    }
}
