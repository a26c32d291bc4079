using System.Globalization;
using OsmSharp.Tags;

namespace RailOps.Importing.Osm;

/// <summary>The kinds of railway that a map tells apart.</summary>
[Flags]
internal enum RailKinds
{
    None = 0,
    Rail = 1,
    NarrowGauge = 2,
    LightRail = 4,
    Subway = 8,
    Monorail = 16,
    Tram = 32,
}

internal enum TrackUse
{
    /// <summary>A track of the line itself.</summary>
    Running,

    /// <summary>A loop or a platform track beside the line.</summary>
    Siding,
    Crossover,
    Yard,

    /// <summary>A track to a works, a port or a barracks, or one inside it.</summary>
    Industrial,
}

/// <summary>What the tags of a way say about its track.</summary>
internal sealed record TrackTags(RailKinds Kind, TrackUse Use)
{
    private const double KilometresPerMile = 1.609344;
    private const int MostTracks = 12, HighestSpeed = 650;

    /// <summary>How many tracks this one way stands for.</summary>
    public int Tracks { get; init; } = 1;

    /// <summary>How many tracks the whole line has here, if the way says so.</summary>
    public int? TracksOfLine { get; init; }

    public bool IsForFreight { get; init; }

    public bool? IsElectrified { get; init; }

    /// <summary>In km/h.</summary>
    public int? Speed { get; init; }

    /// <summary>1 if trains usually run the way that it is drawn, -1 if against it, and otherwise 0.</summary>
    public int UsualDirection { get; init; }

    /// <summary>Whether its usage says that it is a main line or a branch. Many that are do not say so.</summary>
    public bool IsCalledLine { get; init; }

    /// <summary>A track for at most 40 km/h is hardly a part of the line, unless its tags say that it is.</summary>
    public bool IsSlow => Speed <= 40 && !IsCalledLine;

    /// <summary>Whether a train with passengers may well come here.</summary>
    public bool IsOnLine => Use is TrackUse.Running or TrackUse.Siding or TrackUse.Crossover;

    /// <summary>Null unless the way is a track in use. Disused and planned ones have other values.</summary>
    public static TrackTags? Of(TagsCollectionBase tags)
    {
        var kind = tags.Value("railway") switch
        {
            "rail" => RailKinds.Rail,
            "narrow_gauge" => RailKinds.NarrowGauge,
            "light_rail" => RailKinds.LightRail,
            "subway" => RailKinds.Subway,
            "monorail" => RailKinds.Monorail,
            "tram" => RailKinds.Tram,
            _ => RailKinds.None,
        };
        if (kind == RailKinds.None || tags.Value("disused") == "yes" || tags.Value("area") == "yes")
            return null;
        return new(kind, UseOf(tags))
        {
            Tracks = CountIn(tags.Value("tracks")) ?? 1,
            TracksOfLine = CountIn(tags.Value("passenger_lines")),
            IsCalledLine = tags.Value("usage") is "main" or "branch",
            IsForFreight = tags.Value("railway:traffic_mode") == "freight" || tags.Value("usage") == "freight",
            IsElectrified = tags.Value("electrified") is { } supply ? supply != "no" : null,
            Speed = SpeedIn(
                tags.Value("maxspeed") ?? tags.Value("maxspeed:forward") ?? tags.Value("maxspeed:backward")),
            UsualDirection = tags.Value("railway:preferred_direction") switch
            {
                "forward" => 1,
                "backward" => -1,
                _ => 0,
            },
        };
    }

    private static TrackUse UseOf(TagsCollectionBase tags) => (tags.Value("usage"), tags.Value("service")) switch
    {
        ("industrial" or "military" or "test", _) or (_, "spur") => TrackUse.Industrial,
        (_, "yard") => TrackUse.Yard,
        (_, "crossover") => TrackUse.Crossover,
        (_, "siding") => TrackUse.Siding,
        _ => TrackUse.Running,
    };

    private static int? CountIn(string? text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count is >= 1 and <= MostTracks
            ? count
            : null;

    // Several speeds are for several kinds of train, and those with passengers have the highest.
    private static int? SpeedIn(string? text)
    {
        if (text is null)
            return null;
        double unit = text.Contains("mph", StringComparison.Ordinal) ? KilometresPerMile : 1;
        double highest = text.Split(';', '|', '/')
            .Select(part => part.Trim().TrimEnd(' ', 'k', 'm', 'p', 'h'))
            .Max(part => double.TryParse(part, CultureInfo.InvariantCulture, out double speed) ? speed * unit : 0);
        return highest is >= 1 and <= HighestSpeed ? (int)Math.Round(highest) : null;
    }
}
