using System.Text.RegularExpressions;

namespace RailOps.Importing.Gtfs;

/// <summary>
/// GTFS gives a mode only to a whole route, so feeds have other ways to mark the bus that stands in for a train.
/// </summary>
internal static partial class BusMarks
{
    /// <summary>The extended route type of a rail replacement bus.</summary>
    public const int RouteType = 714;

    // SEV is the German abbreviation, which Austrian and Swiss feeds use too.
    private const string Word = "(bus|sev)";

    /// <summary>Whether a short name or a platform's code is one such as "Bus", "BUS 12" or "SEV3".</summary>
    public static bool IsInCode(string code) => Code().IsMatch(code) || IsInText(code);

    /// <summary>
    /// Whether a headsign or a long name says so, as "Greenport (Bus)" does. A train may go to "Central Bus Station".
    /// </summary>
    public static bool IsInText(string text) => Remark().IsMatch(text);

    [GeneratedRegex($@"^{Word}(\P{{L}}|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Code();

    [GeneratedRegex(
        $@"^{Word}$|[(\[]{Word}[)\]]|replacement (bus|coach)|(rail|bus) replacement|bus bridge|ersatzverkehr|ersatzbus",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Remark();
}
