using NetTopologySuite.Geometries;
using NetTopologySuite.Mathematics;

namespace RailOps.Importing.Osm;

/// <summary>A track where a line drawn across the railway meets it.</summary>
/// <param name="Aside">Metres to the left of the track that the cut was made from.</param>
/// <param name="UsualDirection">1 or -1 for the two ways along the railway, or 0 if the map names none.</param>
internal readonly record struct CutTrack(Spot Spot, double Aside, int UsualDirection)
{
    public Track Track => Spot.Track;
}

/// <summary>Finds the tracks that lie side by side at a point.</summary>
internal static class CrossCut
{
    /// <summary>Tracks further apart than this many metres belong to different lines.</summary>
    private const double GapInLine = 25;

    /// <summary>In a station there are platforms and buildings between the tracks.</summary>
    private const double GapInStation = 60;

    /// <summary>Two tracks of one line have at most a platform between them.</summary>
    private const double GapAtPlatform = 16;

    private const double HalfWidth = 200;

    /// <summary>A track at more than this many degrees to another crosses it, or is leaving it.</summary>
    private const double Parallel = 25;

    /// <summary>Tracks nearer than this many metres are one, as at points.</summary>
    private const double Overlapping = 1.5;

    /// <summary>
    /// The running tracks of the line. Those of another gauge are left out, and so are those for freight unless the
    /// train is on one. A slow track beside a double line for twice its speed is taken for a siding that lacks its tag.
    /// </summary>
    public static List<CutTrack> OfLine(TrackGraph graph, Spot spot)
    {
        var own = spot.Track.Tags;
        var tracks = Abreast(graph, spot, GapInLine, tags =>
            tags.Use == TrackUse.Running && tags.Kind == own.Kind && (own.IsForFreight || !tags.IsForFreight));
        int? lineSpeed = tracks.Select(track => track.Track.Tags.Speed).OrderDescending().ElementAtOrDefault(1);
        tracks.RemoveAll(track => track.Track.Tags is { IsSlow: true } tags && 2 * tags.Speed <= lineSpeed);
        return [.. tracks.Where((track, index) => index == 0 || track.Aside - tracks[index - 1].Aside > Overlapping)];
    }

    /// <summary>Every track on which a train can pass a station or a junction at this point.</summary>
    public static List<CutTrack> OfStation(TrackGraph graph, Spot spot) =>
        Abreast(graph, spot, GapInStation, _ => true);

    /// <summary>The tracks that lie close together with this one.</summary>
    public static List<CutTrack> Adjoining(TrackGraph graph, Spot spot) =>
        Abreast(graph, spot, GapAtPlatform, _ => true);

    // The result runs from right to left, as far as no gap is wider than the given one.
    private static List<CutTrack> Abreast(TrackGraph graph, Spot spot, double gap, Func<TrackTags, bool> counts)
    {
        var centre = spot.Point;
        var along = spot.Heading.Normalize();
        var across = along.RotateByQuarterCircle(1);
        var half = across.Multiply(HalfWidth);
        var cut = new LineSegment(half.Negate().Translate(centre), half.Translate(centre));
        List<CutTrack> met = counts(spot.Track.Tags) ? [new(spot, 0, spot.Track.Tags.UsualDirection)] : [];
        foreach (var track in graph.Around(centre, HalfWidth).Where(track => track != spot.Track && counts(track.Tags)))
        {
            foreach (var (point, heading) in Crossings(track, cut))
            {
                double alike = along.Dot(heading.Normalize());
                if (Math.Abs(alike) < Math.Cos(double.DegreesToRadians(Parallel)))
                    continue;
                double aside = across.Dot(new Vector2D(centre, point));
                met.Add(new(track.NearestTo(point), aside, Math.Sign(alike) * track.Tags.UsualDirection));
            }
        }

        var right = Near(met.Where(track => track.Aside < 0), gap);
        var left = Near(met.Where(track => track.Aside >= 0), gap);
        return [.. right.Reverse(), .. left];
    }

    private static IEnumerable<CutTrack> Near(IEnumerable<CutTrack> side, double gap)
    {
        double reached = 0;
        foreach (var track in side.OrderBy(track => Math.Abs(track.Aside)))
        {
            if (Math.Abs(track.Aside) - reached > gap)
                yield break;
            reached = Math.Abs(track.Aside);
            yield return track;
        }
    }

    private static IEnumerable<(Coordinate Point, Vector2D Heading)> Crossings(Track track, LineSegment cut)
    {
        var points = track.Line.Coordinates;
        for (int next = 1; next < points.Length; next++)
        {
            var from = points[next - 1];
            var to = points[next];
            if (Envelope.Intersects(from, to, cut.P0, cut.P1) && !from.Equals2D(to)
                && cut.Intersection(new(from, to)) is { } point)
            {
                yield return (point, new(from, to));
            }
        }
    }
}
