using System.Globalization;
using RailOps.Formats;
using RailOps.Importing.Timetables;

namespace RailOps.Importing.Gtfs;

/// <summary>Which routes to import. With no agencies it is all, and with no types rail and metro.</summary>
/// <param name="Types">Each a number, a range such as 100-117, or a word such as tram.</param>
public sealed record RouteFilter(IReadOnlyList<string> Agencies, IReadOnlyList<string> Types)
{
    public static RouteFilter Usual { get; } = new([], []);
}

/// <summary>The agencies and routes of a feed, as far as the filter lets them through.</summary>
public sealed class GtfsRoutes
{
    private static readonly (string Word, int From, int To)[] Modes =
    [
        ("rail", 2, 2), ("rail", 100, 117), ("metro", 1, 1), ("metro", 400, 404), ("tram", 0, 0), ("tram", 900, 906),
        ("monorail", 12, 12), ("monorail", 405, 405), ("bus", 3, 3), ("bus", 700, 716),
    ];

    private readonly List<(string Id, string Name, string Zone, InputException UnknownZone)> _agencies = [];
    private readonly (int From, int To)[] _types;

    // These are the routes of the wanted agencies. They may be of any type, since a trip may have a type of its own.
    private readonly Dictionary<string, Route> _candidates = [];

    public GtfsRoutes(GtfsFiles files, string path, RouteFilter filter, Warnings warnings)
    {
        ReadAgencies(files);
        var names = new Names(
            "agency", _agencies.Select(agency => agency.Id), _agencies.Select(agency => (agency.Name, agency.Id)));
        HashSet<string> wanted =
        [
            .. filter.Agencies.Select(typed =>
                names.Find(typed) ?? throw new InputException(path, names.Explain(typed))),
        ];
        var types = filter.Types.DefaultIfEmpty("rail,metro")
            .SelectMany(typed => typed.Split(','))
            .SelectMany(typed => Ranges(typed, path));
        _types = [.. types];
        ReadRoutes(files, wanted, warnings);
        if (Chosen.Count == 0)
        {
            throw new InputException(
                path,
                "no route is of the kind asked for;"
                    + $" it has route_type {string.Join(", ", Others.Values.Distinct().Order())}, "
                    + "which --route-type can choose");
        }

        var running = _agencies.FindAll(agency => Chosen.Values.Any(route => route.Agency == agency.Id)) is [_, ..] some
            ? some
            : _agencies;
        Name =
            running.Count <= 3
                ? string.Join(", ", running.Select(agency => agency.Name))
                : $"{running[0].Name} and {running.Count - 1} others";
        TimeZone = TimeZoneInfo.TryFindSystemTimeZoneById(running[0].Zone, out var zone)
            ? zone
            : throw running[0].UnknownZone;
        foreach (var agency in running.Where(agency => agency.Zone != running[0].Zone))
        {
            warnings.Add(
                path, 0, $"an agency has another time zone, and its times are read as those of {running[0].Zone}",
                agency.Name);
        }
    }

    public string Name { get; }

    public TimeZoneInfo TimeZone { get; }

    public Dictionary<string, Route> Chosen { get; } = [];

    /// <summary>The types of the routes that were left out, by id.</summary>
    public Dictionary<string, int> Others { get; } = [];

    /// <summary>Whether the filter asks for the buses that replace trains.</summary>
    public bool TakesBuses => Takes(BusMarks.RouteType) || Takes(3);

    /// <summary>
    /// The route of a trip, with the trip's own type if it has one. Null if the filter does not let the trip through.
    /// </summary>
    public Route? Find(string id, int? ownType)
    {
        if (ownType is not { } type)
            return Chosen.GetValueOrDefault(id);
        return Takes(type) && _candidates.TryGetValue(id, out var route) ? route with { Mode = ModeOf(type) } : null;
    }

    /// <summary>Whether vehicles of this route type run on the road: buses, coaches and trolleybuses.</summary>
    public static bool IsOnRoad(int type) => type is 3 or 11 or (>= 200 and <= 209) or (>= 700 and <= 800);

    private static string ModeOf(int type) =>
        Array.Find(Modes, known => type >= known.From && type <= known.To).Word ?? $"type {type}";

    private static IEnumerable<(int From, int To)> Ranges(string typed, string path)
    {
        var named = Array.FindAll(Modes, mode => mode.Word.Equals(typed.Trim(), StringComparison.OrdinalIgnoreCase));
        return named.Length > 0 ? named.Select(mode => (mode.From, mode.To))
            : typed.Split('-') is { Length: <= 2 } ends
                && int.TryParse(ends[0], CultureInfo.InvariantCulture, out int from)
                && int.TryParse(ends[^1], CultureInfo.InvariantCulture, out int to) ? [(from, to)]
            : throw new InputException(
                path, $"{Names.Quote(typed)} is no route type; give a number, a range, or one of "
                    + string.Join(", ", Modes.Select(mode => mode.Word).Distinct()));
    }

    private void ReadAgencies(GtfsFiles files)
    {
        using var table = files.Require("agency", "agency_timezone");
        var id = table.Column("agency_id");
        var name = table.Column("agency_name");
        var zone = table.Column("agency_timezone");
        while (table.Next())
        {
            string called = table[name] == "" ? table[id] : table[name];
            _agencies.Add(
                (table[id], called, table[zone],
                    table.Expected(zone, "a time zone that this machine knows, such as Europe/Oslo")));
        }

        if (_agencies.Count == 0)
            throw table.Error("there is no agency, and so no time zone");
    }

    private bool Takes(int type) => Array.Exists(_types, range => type >= range.From && type <= range.To);

    private void ReadRoutes(GtfsFiles files, HashSet<string> agencies, Warnings warnings)
    {
        using var table = files.Require("routes", "route_id", "route_type");
        var id = table.Column("route_id");
        var agencyId = table.Column("agency_id");
        var typeColumn = table.Column("route_type");
        var shortName = table.Column("route_short_name");
        var longName = table.Column("route_long_name");
        while (table.Next())
        {
            if (Chosen.ContainsKey(table[id]) || Others.ContainsKey(table[id]))
            {
                warnings.Add(table, "a route_id is repeated, and its first row stands", table[id]);
                continue;
            }

            int type = table.WholeNumber(typeColumn)
                ?? throw table.Expected(typeColumn, "a number, such as 2 for rail");
            if (!IsOnRoad(type) && (BusMarks.IsInCode(table[shortName]) || BusMarks.IsInText(table[longName])))
                type = BusMarks.RouteType;
            string agency = _agencies.Count == 1 ? _agencies[0].Id : table[agencyId];
            string line = Array.Find([table[shortName], table[longName]], name => name != "") ?? table[id];
            if (agencies.Count == 0 || agencies.Contains(agency))
                _candidates[table[id]] = new Route(table[id], line, agency, ModeOf(type));
            if (Takes(type) && _candidates.TryGetValue(table[id], out var route))
                Chosen[table.Text(id)] = route;
            else
                Others[table[id]] = type;
        }
    }
}
