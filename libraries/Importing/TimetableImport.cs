using RailOps.Formats;
using RailOps.Importing.Cif;
using RailOps.Importing.Corrections;
using RailOps.Importing.Inference;
using RailOps.Importing.Timetables;

namespace RailOps.Importing;

/// <summary>
/// A published timetable that has been read once, and gives a railway for any of its dates. All have the infrastructure
/// that its busiest day shows.
/// </summary>
public abstract class TimetableImport
{
    private const int SpansListed = 8;

    private readonly string _path;

    private protected TimetableImport(string path) => _path = path;

    public abstract string Name { get; }

    public abstract TimeZoneInfo TimeZone { get; }

    /// <summary>Importing a date may add to these.</summary>
    public Warnings Warnings { get; } = new();

    /// <summary>Tells people of all that the timetable says and the railway does not.</summary>
    public abstract IReadOnlyList<string> NotUsed { get; }

    public Overrides? Overrides => Inference.Overrides;

    public int Networks => Inference.Networks;

    private protected abstract RailwayInference Inference { get; }

    /// <summary>Whether the path is to be imported, and not read as a railway file.</summary>
    public static bool IsAt(string path) => FeedFiles.AreAt(path) || CifFiles.AreAt(path);

    /// <summary>Reads GTFS or CIF, whichever is at the path.</summary>
    /// <exception cref="InputException">The timetable or the overrides cannot be read.</exception>
    public static TimetableImport Open(string path, ImportOptions options) =>
        CifFiles.AreAt(path) ? new CifImport(path, options) : new GtfsImport(path, options);

    /// <summary>
    /// Describes the dates with service for an error message, or those of them that are nearest to a date.
    /// </summary>
    public string DatesAround(DateOnly? date)
    {
        var spans = SpansAround(date);
        if (spans.Count == 0)
            return "no date has any";
        int nearest = spans.Count(span => span.To < date);
        var listed = spans.Skip(Math.Min(nearest - (SpansListed / 2), spans.Count - SpansListed)).Take(SpansListed)
            .Select(span => span.From == span.To ? $"{span.From:O}" : $"{span.From:O} to {span.To:O}");
        string more = spans.Count > SpansListed
            ? $", and on other dates from {spans[0].From:O} to {spans[^1].To:O}"
            : "";
        return $"trains run on {string.Join(", ", listed)}{more}";
    }

    /// <exception cref="InputException">No train runs on that date.</exception>
    public ImportedDay Require(DateOnly date) =>
        On(date) ?? throw new InputException(_path, $"there is no service on {date:O}; {DatesAround(date)}");

    /// <summary>Imports one date. Returns null if no train runs on it.</summary>
    public ImportedDay? On(DateOnly date) => DayOf(date) is { Trips.Count: > 0 } day ? Inference.On(day) : null;

    private protected abstract TimetableDay DayOf(DateOnly date);

    /// <summary>The unbroken runs of dates with service, in order. Those far from the date may be left out.</summary>
    private protected abstract List<(DateOnly From, DateOnly To)> SpansAround(DateOnly? date);
}
