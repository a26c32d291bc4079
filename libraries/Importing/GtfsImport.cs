using RailOps.Formats;
using RailOps.Importing.Corrections;
using RailOps.Importing.Gtfs;
using RailOps.Importing.Inference;
using RailOps.Importing.Timetables;

namespace RailOps.Importing;

/// <summary>
/// A GTFS feed that has been read once, and gives a railway for any of its dates. All have the infrastructure that its
/// busiest day shows.
/// </summary>
public sealed class GtfsImport
{
    private const int SpansListed = 8;

    private readonly string _path;
    private readonly ServiceCalendar _calendar;
    private readonly List<TripLink> _links;
    private readonly RailwayInference _inference;

    /// <exception cref="InputException">The feed or the overrides cannot be read.</exception>
    public GtfsImport(string path, ImportOptions options)
    {
        using var files = new GtfsFiles(_path = path, options.Encoding ?? TextEncoding.Unnamed);
        Routes = new GtfsRoutes(files, path, options.Filter, Warnings);
        _calendar = new ServiceCalendar(files, path, Warnings);
        Stops = new Stops(files, Warnings);
        var notUsed = new Warnings();
        Trips = new Trips(files, Routes, _calendar, Stops, Warnings, notUsed);
        if (Trips.All.Count == 0)
            throw new InputException(path, string.Join('\n', Warnings.All.Prepend("it has no trip that can be used")));
        _links = Transfers.Read(files, Trips.All, Warnings, notUsed);
        NotUsed = [.. notUsed.All, .. files.Unread];
        var timetable = new SourceTimetable(path, Routes.Name, Stops.Stations, Trips.All)
        {
            TimeZone = Routes.TimeZone.Id,
            Stops = Stops.Within,
        };
        _inference = new RailwayInference(
            timetable, DayOf(BusiestDate()), Overrides.Find(path, options.Overrides), options.Sources, Warnings);
    }

    public GtfsRoutes Routes { get; }

    public Stops Stops { get; }

    public Trips Trips { get; }

    public Warnings Warnings { get; } = new();

    /// <summary>Tells people of all that the feed says and the railway does not.</summary>
    public IReadOnlyList<string> NotUsed { get; }

    public Overrides? Overrides => _inference.Overrides;

    public int Networks => _inference.Networks;

    /// <summary>
    /// Describes the dates with service for an error message, or those of them that are nearest to a date.
    /// </summary>
    public string DatesAround(DateOnly? date)
    {
        var spans = _calendar.Spans([.. Trips.All.Select(trip => trip.Service)], date ?? _calendar.Middle);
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
    public ImportedDay? On(DateOnly date) => DayOf(date) is { Trips.Count: > 0 } day ? _inference.On(day) : null;

    private TimetableDay DayOf(DateOnly date)
    {
        var services = Trips.All.Select(trip => trip.Service).Distinct()
            .Where(service => _calendar.Runs(service, date)).ToHashSet();
        return new(date, Trips.All.FindAll(trip => services.Contains(trip.Service)))
        {
            Links = _links,
            OtherRoutes = [.. Routes.Others.Keys],
            OtherTrips = [.. Trips.OfOtherModes],
        };
    }

    private DateOnly BusiestDate()
    {
        var calls = Trips.All.GroupBy(trip => trip.Service).ToDictionary(
            alike => alike.Key, alike => alike.Sum(trip => (long)trip.Times.Count * trip.Starts().Count()));
        return _calendar
            .Spans([.. calls.Keys], _calendar.Middle)
            .SelectMany(span => Enumerable.Range(span.From.DayNumber, span.To.DayNumber - span.From.DayNumber + 1))
            .Select(DateOnly.FromDayNumber)
            .DefaultIfEmpty()
            .MaxBy(date => calls.Where(service => _calendar.Runs(service.Key, date)).Sum(service => service.Value));
    }
}
