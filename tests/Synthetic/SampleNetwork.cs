using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>The stations and sections of Doggerland, an invented country where the North Sea now is.</summary>
internal static class SampleNetwork
{
    private const double OriginLatitude = 54.7, OriginLongitude = 1.6;
    private const double KilometresPerDegreeNorth = 111.3, KilometresPerDegreeEast = 64.4;

    // Track bends, so it is longer than the straight line between two stations.
    private const double Winding = 1.06;

    public static readonly string[] MainLine =
        ["whv", "sal", "elm", "hol", "kgm", "fer", "ash", "bra", "ott", "mar", "tid", "cra", "emo"];
    public static readonly string[] NorthLine = ["nwd", "hea", "lar", "kgn", "kgm"];
    public static readonly string[] SouthLine = ["mar", "wil", "stb", "ssa"];
    public static readonly string[] Branch = ["elm", "ree", "mil", "cur", "pen", "gul"];

    /// <summary>It has more sections than the main line, so "Ashwick to Marrowgate" can only mean that.</summary>
    public static readonly string[] HeathLine = ["ash", "dun", "sax", "yar", "mar"];

    private static readonly Site[] Sites =
    [
        new("whv", "Westhaven", 0, 0, Platforms: 3),
        new("sal", "Saltings", 6, 2),
        new("elm", "Elmsworth", 14, 1, Platforms: 3) { BayFor = "ree" },
        new("hol", "Hollin", 21, 4),
        new("kgm", "Kingsmere Central", 29, 6, Platforms: 4)
        {
            BayFor = "kgn",
            Yard = new Yard(6) { Spare = Spares() },
        },
        new("fer", "Fernhithe", 35, 4),
        new("ash", "Ashwick", 43, 3, Platforms: 4),
        new("bra", "Brackwater", 50, 5),
        new("ott", "Otterby", 56, 4),
        new("mar", "Marrowgate", 64, 1, Platforms: 4) { BayFor = "wil" },
        new("tid", "Tidewell", 71, 4),
        new("cra", "Cranmouth", 78, 9, Platforms: 3),
        new("emo", "Eastmere", 87, 11, Platforms: 3),
        new("nwd", "Northwold", 19, 34, Platforms: 3),
        new("hea", "Heathercote", 23, 27),
        new("lar", "Larkstead", 24, 19, Platforms: 3),
        new("kgn", "Kingsmere North", 27, 10),
        new("wil", "Willowfen", 67, -6),
        new("stb", "St Aldith's", 68, -14, Platforms: 2),
        new("ssa", "Southsands", 74, -22, Platforms: 3),
        new("ree", "Reedholm", 16, -2),
        new("mil", "Millbeck", 17, -6, Platforms: 2),
        new("cur", "Curlew Halt", 15, -11),
        new("pen", "Pennock", 17, -16, Platforms: 2),
        new("gul", "Gullwick", 22, -20, Platforms: 2),
        new("dun", "Dunmoor", 47, -3),
        new("sax", "Saxby", 53, -6, Platforms: 2),
        new("yar", "Yarrow Heath", 60, -4),
    ];

    public static IReadOnlyList<Section> Sections { get; } =
        [
            .. Join(MainLine, tracks: 2), .. Join(NorthLine, tracks: 2), .. Join(SouthLine, tracks: 2),
            .. Join(Branch, tracks: 1), .. Join(HeathLine, tracks: 2),
        ];

    public static IReadOnlyList<Station> Stations { get; } = [.. Sites.Select(Build).Select(Detailed)];

    public static double Kilometres(string one, string other)
    {
        Site from = Sites.Single(site => site.Id == one);
        Site to = Sites.Single(site => site.Id == other);
        return Math.Round(Winding * double.Hypot(to.East - from.East, to.North - from.North), 1);
    }

    private static Dictionary<string, int> Spares() =>
        new() { [SampleRailway.Express] = 1, [SampleRailway.Commuter] = 1 };

    private static IEnumerable<Section> Join(string[] line, int tracks) =>
        line.Zip(
            line.Skip(1), (from, to) => new Section(from, to) { Tracks = tracks, Kilometres = Kilometres(from, to) });

    private static Station Build(Site site) => new(site.Id)
    {
        Name = site.Name,
        Latitude = Math.Round(OriginLatitude + (site.North / KilometresPerDegreeNorth), 4),
        Longitude = Math.Round(OriginLongitude + (site.East / KilometresPerDegreeEast), 4),
        Area = NorthLine.Contains(site.Id) || site.Id == "fer" ? "Kingsmere" : site.East < 25 ? "West" : "East",
        CanTurn = site.Platforms is not null,
        Platforms = site.Platforms is { } count ? [.. StationPlatforms(count, site.BayFor)] : HaltPlatforms(site.Id),
        Yard = site.Yard,
    };

    // The line from the north joins at a flat junction, so trains that leave for it cross those that come from the
    // west.
    private static Station Detailed(Station station) => station.Id != "kgm"
        ? station
        : Ladders.Detail(
            station, ["5", "3", "1", "2", "4"], new("hol", 'W', 2, 3), new("kgn", 'W', 0, 0), new("fer", 'E', 3, 2));

    private static IEnumerable<Platform> StationPlatforms(int count, string? bayFor)
    {
        for (int number = 1; number <= count; number++)
            yield return new Platform($"{number}");
        if (bayFor is not null)
            yield return new Platform($"{count + 1}") { From = [bayFor], To = [bayFor] };
    }

    // A halt has no points: one platform beside each track.
    private static Platform[] HaltPlatforms(string halt)
    {
        Section before = Sections.Single(section => section.To == halt);
        Section after = Sections.Single(section => section.From == halt);
        return before.Tracks == 1
            ? [new("1")]
            : [new("1") { From = [before.From], To = [after.To] }, new("2") { From = [after.To], To = [before.From] }];
    }

    /// <param name="East">Kilometres from Westhaven, as is <paramref name="North"/>.</param>
    /// <param name="Platforms">How many any train can reach. Null makes it a halt.</param>
    private sealed record Site(string Id, string Name, double East, double North, int? Platforms = null)
    {
        /// <summary>It has one more platform, a dead end that faces this neighbour.</summary>
        public string? BayFor { get; init; }

        public Yard? Yard { get; init; }
    }
}
