using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;
using RailOps.Model;

namespace RailOps.Importing.Gtfs;

/// <summary>The line on the map that some trips follow. Its lengths are in kilometres.</summary>
internal sealed class Shape
{
    /// <summary>A station may stand so far from its tracks.</summary>
    private const double Beside = 0.4;

    private const double Rounding = 0.001;

    private readonly ShapePoint _origin;
    private readonly (double East, double North) _degree;
    private readonly Coordinate[] _points;
    private readonly double[] _along;
    private readonly IndexedFacetDistance _toLine;

    /// <param name="points">At least two.</param>
    public Shape(List<ShapePoint> points, IReadOnlyList<Station> stations)
    {
        _origin = points[points.Count / 2];
        _degree = Geography.Offset(_origin.Latitude - 0.5, 0, _origin.Latitude + 0.5, 1);
        _points = [.. points.Select(point => Flat(point.Latitude, point.Longitude))];
        _along = new double[_points.Length];
        for (int point = 1; point < _points.Length; point++)
            _along[point] = _along[point - 1] + _points[point - 1].Distance(_points[point]);
        var line = new LineString(_points);
        _toLine = new IndexedFacetDistance(line);
        var bounds = line.EnvelopeInternal.Copy();
        bounds.ExpandBy(Beside);
        foreach (var (number, station) in stations.Index())
        {
            var place = station is { Latitude: { } north, Longitude: { } east } ? Flat(north, east) : null;
            if (place is null || !bounds.Contains(place))
                continue;
            var nearest = _toLine.NearestLocations(new Point(place))[0];
            int segment = nearest.SegmentIndex;
            if (nearest.Coordinate.Distance(place) <= Beside)
                Stations[number] = _along[segment] + _points[segment].Distance(nearest.Coordinate);
        }
    }

    /// <summary>How far along it each station lies that is beside it. That station may be on another line.</summary>
    public Dictionary<int, double> Stations { get; } = [];

    public double DistanceTo((double Latitude, double Longitude) place) =>
        _toLine.Distance(new Point(Flat(place.Latitude, place.Longitude)));

    /// <summary>The position at a distance along it, or null if that is beyond one of its ends.</summary>
    public (double Latitude, double Longitude)? At(double along)
    {
        if (along < -Rounding || along > _along[^1] + Rounding)
            return null;
        int segment = SegmentAt(along);
        var line = new LineSegment(_points[segment], _points[segment + 1]);
        var place = line.PointAlong(line.Length > 0 ? Math.Clamp((along - _along[segment]) / line.Length, 0, 1) : 0);
        return (_origin.Latitude + (place.Y / _degree.North), _origin.Longitude + (place.X / _degree.East));
    }

    /// <summary>How many points it has from one distance along it to another.</summary>
    public int PointsBetween(double one, double other) => Math.Abs(SegmentAt(one) - SegmentAt(other));

    private int SegmentAt(double along)
    {
        int found = Array.BinarySearch(_along, along);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, _along.Length - 2);
    }

    private Coordinate Flat(double latitude, double longitude) => new(
        _degree.East * Math.IEEERemainder(longitude - _origin.Longitude, 360),
        _degree.North * (latitude - _origin.Latitude));
}
