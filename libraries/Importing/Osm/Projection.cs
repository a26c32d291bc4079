using NetTopologySuite.Geometries;

namespace RailOps.Importing.Osm;

/// <summary>
/// Lays the earth flat around a centre, in metres. It is the stereographic projection, which keeps all angles, and
/// makes lengths too long by under 1% within 1,200 km of the centre.
/// </summary>
internal sealed class Projection
{
    private const double Diameter = 2 * 6_371_000.0;

    private readonly double _longitude;
    private readonly (double Sin, double Cos) _latitude;

    /// <summary>Takes the middle of some positions for the centre, even if they lie on both sides of 180°.</summary>
    public Projection(IReadOnlyCollection<Position> positions)
    {
        _latitude = Math.SinCos(positions.Average(position => double.DegreesToRadians(position.Latitude)));
        _longitude = Math.Atan2(
            positions.Sum(position => Math.Sin(double.DegreesToRadians(position.Longitude))),
            positions.Sum(position => Math.Cos(double.DegreesToRadians(position.Longitude))));
    }

    public Coordinate ToPlane(Position position)
    {
        var north = Math.SinCos(double.DegreesToRadians(position.Latitude));
        var east = Math.SinCos(double.DegreesToRadians(position.Longitude) - _longitude);
        double nearness = 1 + (_latitude.Sin * north.Sin) + (_latitude.Cos * north.Cos * east.Cos);
        double scale = Diameter / Math.Max(nearness, 1e-9);
        return new(
            scale * north.Cos * east.Sin,
            scale * ((_latitude.Cos * north.Sin) - (_latitude.Sin * north.Cos * east.Cos)));
    }

    public Position ToEarth(Coordinate point)
    {
        double radius = Math.Max(double.Hypot(point.X, point.Y), 1e-9);
        var angle = Math.SinCos(2 * Math.Atan(radius / Diameter));
        double latitude = Math.Asin((angle.Cos * _latitude.Sin) + (point.Y * angle.Sin * _latitude.Cos / radius));
        double east = Math.Atan2(
            point.X * angle.Sin, (radius * _latitude.Cos * angle.Cos) - (point.Y * _latitude.Sin * angle.Sin));
        return new(
            double.RadiansToDegrees(latitude), Math.IEEERemainder(double.RadiansToDegrees(_longitude + east), 360));
    }
}

/// <summary>A place on the earth, in degrees.</summary>
internal readonly record struct Position(double Latitude, double Longitude);
