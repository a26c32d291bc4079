using System.Text.RegularExpressions;
using RailOps.Importing.Timetables;

namespace RailOps.Importing.Inference;

/// <summary>
/// Tells the platform that each of a station's stops lies on. Feeds give a stop of its own to each part of a platform
/// at which short trains stand, such as 3AB, and these parts are one track, which is closed or taken as a whole.
/// </summary>
internal sealed partial class Sectors
{
    private readonly HashSet<string> _divided;
    private readonly string[] _known;

    /// <param name="stops">All of the station's, whether trains use them or not.</param>
    /// <param name="known">
    /// The platforms that a person has named. Each is one of its own, whatever it is called.
    /// </param>
    public Sectors(IEnumerable<Stop> stops, string[] known)
    {
        // Where only 3a and 3b exist, each has room for a train. Sectors show in the bare number, or in a part of
        // several letters.
        var codes = stops.Select(stop => stop.PlatformCode).Concat(known);
        _divided = [.. codes.Where(code => Part().Match(code).Groups["sector"].Length != 1).Select(WholeOf)];
        _known = known;
    }

    /// <summary>3 for 3AB, 3 A-C, 3a or 3 Nord. Any other code is its own whole.</summary>
    public static string WholeOf(string code) =>
        Part().Match(code) is { Success: true } part ? part.Groups["whole"].Value : code;

    /// <summary>What the feed calls the stop's platform or sector.</summary>
    public static string CodeOf(Stop stop) =>
        stop.Platform.PlatformCode == "" ? stop.Platform.Id : stop.Platform.PlatformCode;

    public string PlatformOf(Stop stop)
    {
        string code = CodeOf(stop);
        string whole = WholeOf(stop.Platform.PlatformCode);
        return whole != "" && _divided.Contains(whole) && !_known.Contains(code) ? whole : code;
    }

    [GeneratedRegex(@"^(?<whole>\D{0,12}\d{1,4})[ ./-]?(?<sector>\p{L}{1,8}( ?[-–/] ?\p{L})?)$")]
    private static partial Regex Part();
}
