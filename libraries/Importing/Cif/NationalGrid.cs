using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace RailOps.Importing.Cif;

/// <summary>The Ordnance Survey's grid, in which the list of stations gives positions.</summary>
internal static class NationalGrid
{
    // The list counts in hundreds of metres, from these numbers.
    private const int EastingZero = 10_000, NorthingZero = 60_000, MetresPerUnit = 100;

    // Places that are nowhere, such as the end of a through ticket, are put in the North Sea beyond this.
    private const int FurthestEast = 700_000;

    private const string Epsg27700 = """
        PROJCS["British National Grid",
            GEOGCS["OSGB 1936",
                DATUM["OSGB_1936", SPHEROID["Airy 1830", 6377563.396, 299.3249646],
                    TOWGS84[446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489]],
                PRIMEM["Greenwich", 0], UNIT["degree", 0.0174532925199433]],
            PROJECTION["Transverse_Mercator"],
            PARAMETER["latitude_of_origin", 49], PARAMETER["central_meridian", -2],
            PARAMETER["scale_factor", 0.9996012717],
            PARAMETER["false_easting", 400000], PARAMETER["false_northing", -100000],
            UNIT["metre", 1]]
        """;

    private static readonly MathTransform ToDegrees = new CoordinateTransformationFactory()
        .CreateFromCoordinateSystems(
            new CoordinateSystemFactory().CreateFromWkt(Epsg27700.ReplaceLineEndings(" ")),
            GeographicCoordinateSystem.WGS84)
        .MathTransform;

    /// <summary>Null for a station that has no position in Britain.</summary>
    public static (double Latitude, double Longitude)? PositionOf(int? easting, int? northing)
    {
        if ((easting - EastingZero) * MetresPerUnit is not (> 0 and < FurthestEast and int east)
            || (northing - NorthingZero) * MetresPerUnit is not (> 0 and int north))
        {
            return null;
        }

        var (longitude, latitude) = ToDegrees.Transform(east, north);
        return (Math.Round(latitude, 4), Math.Round(longitude, 4));
    }
}
