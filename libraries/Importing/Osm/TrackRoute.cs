using NetTopologySuite.Geometries;

namespace RailOps.Importing.Osm;

/// <summary>A part of one track, run from one offset to another.</summary>
internal readonly record struct RoutePart(Track Track, double From, double To)
{
    public double Length => Math.Abs(To - From);

    /// <summary>The nearest offset that is on this part.</summary>
    public double Within(double offset) => Math.Clamp(offset, Math.Min(From, To), Math.Max(From, To));

    public Spot At(double metres) => new(Track, From + Math.CopySign(Math.Clamp(metres, 0, Length), To - From));
}

/// <summary>The tracks that a train runs over from one point to another.</summary>
internal sealed class TrackRoute(List<RoutePart> parts)
{
    public IReadOnlyList<RoutePart> Parts => parts;

    public double Length { get; } = parts.Sum(part => part.Length);

    public TrackRoute Reversed() =>
        new([.. Enumerable.Reverse(parts).Select(part => new RoutePart(part.Track, part.To, part.From))]);

    /// <summary>The point so many metres from the start.</summary>
    public Spot At(double metres)
    {
        foreach (var part in parts)
        {
            if (metres <= part.Length)
                return part.At(metres);
            metres -= part.Length;
        }

        return new(parts[^1].Track, parts[^1].To);
    }

    /// <summary>The stretch between two distances from the start, which must both be on the route.</summary>
    public TrackRoute Between(double start, double end)
    {
        List<RoutePart> kept = [];
        double passed = 0;
        foreach (var part in parts)
        {
            if (passed <= end && passed + part.Length >= start)
                kept.Add(new(part.Track, part.At(start - passed).Offset, part.At(end - passed).Offset));
            passed += part.Length;
        }

        return new(kept);
    }

    /// <summary>How many metres a point is from the nearest of the route's tracks.</summary>
    public double DistanceTo(Coordinate point) =>
        parts.Min(part => part.Track.PointAt(part.Within(part.Track.NearestTo(point).Offset)).Distance(point));
}
