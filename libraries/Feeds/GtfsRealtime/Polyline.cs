using System.Text;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>
/// The encoded polyline of a shape. Each coordinate is the change from the point before, in hundred-thousandths of a
/// degree with the sign in its lowest bit. It is written five bits to a character, the lowest first.
/// </summary>
internal static class Polyline
{
    private const double PerDegree = 1e5;
    private const int BitsPerCharacter = 5, MoreFollows = 1 << BitsPerCharacter, FirstCharacter = '?';

    public static string Encode(IEnumerable<(double Latitude, double Longitude)> points)
    {
        var text = new StringBuilder();
        int latitude = 0;
        int longitude = 0;
        foreach (var point in points)
        {
            Append(point.Latitude, ref latitude);
            Append(point.Longitude, ref longitude);
        }

        return text.ToString();

        void Append(double degrees, ref int last)
        {
            int change = (int)Math.Round(degrees * PerDegree) - last;
            last += change;
            int bits = change < 0 ? ~(change << 1) : change << 1;
            for (; bits >= MoreFollows; bits >>= BitsPerCharacter)
                text.Append((char)(FirstCharacter + MoreFollows + (bits % MoreFollows)));
            text.Append((char)(FirstCharacter + bits));
        }
    }

    /// <summary>The points, or null unless the text is a line of two or more.</summary>
    public static List<(double Latitude, double Longitude)>? Decode(string text)
    {
        List<double> degrees = [];
        int bits = 0;
        int shift = 0;
        foreach (int part in text.Select(character => character - FirstCharacter))
        {
            if (part is < 0 or >= 2 * MoreFollows || shift > 5 * BitsPerCharacter)
                return null;
            bits |= (part % MoreFollows) << shift;
            shift += BitsPerCharacter;
            if (part >= MoreFollows)
                continue;
            int change = bits % 2 == 1 ? ~(bits >> 1) : bits >> 1;
            degrees.Add((degrees.Count < 2 ? 0 : degrees[^2]) + (change / PerDegree));
            (bits, shift) = (0, 0);
        }

        bool isWhole = shift == 0 && degrees.Count % 2 == 0 && degrees.Count >= 4;
        return isWhole ? [.. degrees.Chunk(2).Select(point => (point[0], point[1]))] : null;
    }
}
