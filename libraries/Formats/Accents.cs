using System.Text;

namespace RailOps.Formats;

/// <summary>
/// Text copied from a Mac's file names or from a PDF can have a letter and its accent as two characters. This joins them, for the
/// Latin alphabets of Europe. <see cref="string.Normalize()"/> cannot, as it does nothing without ICU, which RailOps does not load.
/// </summary>
internal static class Accents
{
    private static readonly Dictionary<char, (string Bare, string Accented)> Letters = new()
    {
        ['\u0300'] = ("aeiou", "àèìòù"),
        ['\u0301'] = ("aeiouyclnrsz", "áéíóúýćĺńŕśź"),
        ['\u0302'] = ("aeioucghjswy", "âêîôûĉĝĥĵŝŵŷ"),
        ['\u0303'] = ("anoiu", "ãñõĩũ"),
        ['\u0304'] = ("aeiou", "āēīōū"),
        ['\u0306'] = ("aegiou", "ăĕğĭŏŭ"),
        ['\u0307'] = ("cegz", "ċėġż"),
        ['\u0308'] = ("aeiouy", "äëïöüÿ"),
        ['\u030A'] = ("au", "åů"),
        ['\u030B'] = ("ou", "őű"),
        ['\u030C'] = ("cdelnrstz", "čďěľňřšťž"),
        ['\u0326'] = ("st", "șț"),
        ['\u0327'] = ("cgklnrst", "çģķļņŗşţ"),
        ['\u0328'] = ("aeiu", "ąęįų"),
    };

    /// <summary>A joined letter is in lower case.</summary>
    public static string Join(string text)
    {
        var joined = new StringBuilder(text.Length);
        foreach (char next in text)
        {
            if (joined.Length > 0 && Letters.TryGetValue(next, out var letters)
                && letters.Bare.IndexOf(char.ToLowerInvariant(joined[^1]), StringComparison.Ordinal) is >= 0 and var at)
            {
                joined[^1] = letters.Accented[at];
            }
            else
            {
                joined.Append(next);
            }
        }

        return joined.ToString();
    }
}
