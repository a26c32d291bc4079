using System.Text.Json.Serialization;

namespace RailOps.Forecasting;

[JsonConverter(typeof(JsonStringEnumConverter<TraitKind>))]
public enum TraitKind
{
    Cause,
    TimeOfDay,
    Weekend,
    OthersOpen,
    StationCount,
    Stations,
    Stretch,
    CauseAtStations,
    OwnNumber,
    OwnCategory,
}

/// <summary>
/// One thing about an incident that may bear on its length: a number, or the categories that it falls in.
/// </summary>
public sealed record Trait(TraitKind Kind, string Name)
{
    /// <summary>The cause comes first.</summary>
    public static Trait[] Of(History history) =>
    [
        new(TraitKind.Cause, "cause"),
        new(TraitKind.TimeOfDay, "time of day"),
        new(TraitKind.Weekend, "weekend"),
        new(TraitKind.OthersOpen, "others open"),
        new(TraitKind.StationCount, "number of stations"),
        new(TraitKind.Stations, "stations"),
        new(TraitKind.Stretch, "stretch"),
        new(TraitKind.CauseAtStations, "cause at these stations"),
        .. history.Columns.Factors.Select(name =>
            new Trait(HoldsNumbers(history, name) ? TraitKind.OwnNumber : TraitKind.OwnCategory, name)),
        .. history.Columns.Categories.Select(name => new Trait(TraitKind.OwnCategory, name)),
    ];

    public bool IsNumber() =>
        Kind is TraitKind.Weekend or TraitKind.OthersOpen or TraitKind.StationCount or TraitKind.OwnNumber;

    public bool IsOfPlace() => Kind is TraitKind.Stations or TraitKind.Stretch or TraitKind.CauseAtStations;

    /// <summary>NaN if it is not known.</summary>
    public double Number(DisruptionFacts incident) => Kind switch
    {
        TraitKind.Weekend => incident.Start.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? 1 : 0,
        TraitKind.OthersOpen => incident.OthersOpen ?? double.NaN,
        TraitKind.StationCount => StationsOf(incident).Length is > 0 and var count ? count : double.NaN,
        _ => Spelling.Number(Own(incident, Name)),
    };

    /// <summary>The categories that the incident falls in. There are none if the trait is not known.</summary>
    public string[] Categories(DisruptionFacts incident) => Kind switch
    {
        TraitKind.Cause => One(Spelling.Key(incident.Cause)),
        TraitKind.TimeOfDay => [$"{incident.Start.Hour / 2 * 2}"],
        TraitKind.Stations => StationsOf(incident),
        TraitKind.Stretch => One(string.Join(',', StationsOf(incident))),
        TraitKind.CauseAtStations => Spelling.Key(incident.Cause) is { Length: > 0 } cause
            ? Array.ConvertAll(StationsOf(incident), station => $"{cause}@{station}")
            : [],
        _ => One(Spelling.Key(Own(incident, Name))),
    };

    private static bool HoldsNumbers(History history, string name) => history.Disruptions.All(past =>
        Own(past.Facts, name) is not { Length: > 0 } text || !double.IsNaN(Spelling.Number(text)));

    private static string? Own(DisruptionFacts incident, string name) => incident.Factors.GetValueOrDefault(name)
        ?? incident.Factors.FirstOrDefault(factor => Spelling.Key(factor.Key) == Spelling.Key(name)).Value;

    private static string[] StationsOf(DisruptionFacts incident) =>
        [
            .. incident.Stations.Select(Spelling.Key).Where(station => station != "").Distinct()
                .Order(StringComparer.Ordinal),
        ];

    private static string[] One(string key) => key == "" ? [] : [key];
}
