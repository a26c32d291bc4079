using NetTopologySuite.Geometries;
using NetTopologySuite.LinearReferencing;
using NetTopologySuite.Mathematics;

namespace RailOps.Importing.Osm;

/// <summary>A piece of track with the same tags throughout, which meets others only at its ends.</summary>
internal sealed class Track(TrackTags tags, long firstNode, long lastNode, LineString line)
{
    /// <summary>
    /// A heading is taken over this many metres either way, as single nodes are seldom placed exactly.
    /// </summary>
    private const double Smoothing = 10;

    private readonly LengthIndexedLine _measured = new(line);

    public TrackTags Tags => tags;

    public long FirstNode => firstNode;

    public long LastNode => lastNode;

    public LineString Line => line;

    public double Length { get; } = line.Length;

    public Coordinate PointAt(double offset) => _measured.ExtractPoint(Math.Clamp(offset, 0, Length));

    /// <summary>Points the way that the track is drawn.</summary>
    public Vector2D HeadingAt(double offset) => new(PointAt(offset - Smoothing), PointAt(offset + Smoothing));

    public Spot NearestTo(Coordinate point) => new(this, _measured.Project(point));
}

/// <summary>A point on a track, so many metres from its first node.</summary>
internal readonly record struct Spot(Track Track, double Offset)
{
    public Coordinate Point => Track.PointAt(Offset);

    public Vector2D Heading => Track.HeadingAt(Offset);
}

/// <summary>A track, run in one of its two directions.</summary>
internal readonly record struct Move(Track Track, bool IsForward)
{
    public Move Reversed => this with { IsForward = !IsForward };

    public Spot Entry => new(Track, IsForward ? 0 : Track.Length);

    public Spot Exit => Reversed.Entry;

    public long EntryNode => IsForward ? Track.FirstNode : Track.LastNode;

    public long ExitNode => Reversed.EntryNode;

    public Coordinate ExitPoint => Track.Line.GetCoordinateN(IsForward ? Track.Line.NumPoints - 1 : 0);

    public Vector2D EntryHeading => IsForward ? Entry.Heading : Entry.Heading.Negate();

    public static Move[] Both(Track track) => [new(track, true), new(track, false)];
}
