using RailOps.Formats;

namespace RailOps.Importing.Gtfs;

/// <summary>Reads the lines of shapes.txt.</summary>
internal static class ShapeTable
{
    private const int MostPoints = 10_000_000;

    /// <summary>
    /// The points of each wanted shape, in order. A shape with a row that makes no sense is left out.
    /// </summary>
    public static Dictionary<string, List<ShapePoint>> Read(GtfsFiles files, HashSet<string> wanted, Warnings warnings)
    {
        Dictionary<string, List<ShapePoint>> shapes = [];
        using var table = wanted.Count == 0
            ? null
            : files.Open("shapes", "shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence");
        if (table is null)
            return shapes;
        int id = table.Column("shape_id");
        int latitude = table.Column("shape_pt_lat");
        int longitude = table.Column("shape_pt_lon");
        int sequence = table.Column("shape_pt_sequence");
        for (int kept = 0; table.Next();)
        {
            string shape = table[id];
            if (!wanted.Contains(shape))
                continue;
            if (++kept > MostPoints)
            {
                warnings.Add(table, $"the shapes are left out, as those of trains have over {MostPoints:#,0} points");
                return [];
            }

            if ((Number(sequence), Number(latitude), Number(longitude))
                is ({ } place, >= -90 and <= 90 and { } north, >= -180 and <= 180 and { } east))
            {
                if (!shapes.TryGetValue(shape, out var points))
                    shapes[shape] = points = [];
                points.Add(new(place, north, east));
            }
            else
            {
                warnings.Add(table, "a shape is left out, as one of its points has no number or position", shape);
                wanted.Remove(shape);
                shapes.Remove(shape);
            }
        }

        foreach (var points in shapes.Values)
            points.Sort((one, other) => one.Sequence.CompareTo(other.Sequence));
        return shapes;

        double? Number(int column) => Table.NumberIn(table.AsWritten(column));
    }
}

internal readonly record struct ShapePoint(double Sequence, double Latitude, double Longitude);
