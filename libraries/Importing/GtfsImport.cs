using RailOps.Formats;
using RailOps.Importing.Gtfs;
using RailOps.Importing.Inference;
using RailOps.Model;

namespace RailOps.Importing;

/// <summary>One service day of a feed, with the figures that its railway alone does not show.</summary>
public sealed record ImportedDay(
    Railway Railway, int PlatformsFromFeed, int TurnaroundsFromFeed, int TurnaroundsGuessed);

/// <summary>
/// A GTFS feed that has been read once, and gives a railway for any of its dates. All have the infrastructure that its
/// busiest day shows.
/// </summary>
public sealed class GtfsImport
{
    private const int SpansListed = 8;

    private readonly string _path;
    private readonly ServiceCalendar _calendar;
    private readonly Overrides _overrides;
    private readonly Lines _lines;
    private readonly List<TripLink> _links;
    private (HashSet<string> Services, DayBuilder Day)? _busiest;

    /// <param name="overrides">By default the file beside the feed, if there is one.</param>
    /// <param name="encoding">Of the feed's tables. The overrides are the user's own, and so in UTF-8.</param>
    /// <exception cref="InputException">The feed or the overrides cannot be read.</exception>
    public GtfsImport(string path, RouteFilter filter, string? overrides = null, TextEncoding? encoding = null)
    {
        using var files = new GtfsFiles(_path = path, encoding ?? TextEncoding.Unnamed);
        Routes = new GtfsRoutes(files, path, filter, Warnings);
        _calendar = new ServiceCalendar(files, path, Warnings);
        Stops = new Stops(files, Warnings);
        var notUsed = new Warnings();
        Trips = new Trips(files, Routes, _calendar, Stops, Warnings, notUsed);
        if (Trips.All.Count == 0)
            throw new InputException(path, string.Join('\n', Warnings.All.Prepend("it has no trip that can be used")));
        _links = Transfers.Read(files, Trips.All, Warnings, notUsed);
        NotUsed = [.. notUsed.All, .. files.Unread];
        OverridesFile = overrides ?? (File.Exists(Overrides.Beside(path)) ? Overrides.Beside(path) : null);
        _overrides = OverridesFile is null
            ? new()
            : Overrides.Read(InputFile.Read(OverridesFile), Stops.Stations, Warnings);
        _lines = new Lines(Stops, Trips.All, _overrides, station =>
            Warnings.Add(path, 0, "a position is left out, as no train could get there in time", station.Name));
        new Detours(Stops.Stations, _lines, path, Warnings).Check(Trips.All);
    }

    public GtfsRoutes Routes { get; }

    public Stops Stops { get; }

    public Trips Trips { get; }

    public Warnings Warnings { get; } = new();

    /// <summary>Tells people of all that the feed says and the railway does not.</summary>
    public IReadOnlyList<string> NotUsed { get; }

    public string? OverridesFile { get; }

    public int Networks => _lines.Parts;

    public int OverrideCount => _overrides.Count;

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
    public ImportedDay? On(DateOnly date)
    {
        var services = ServicesOn(date, Trips.All.Select(trip => trip.Service).Distinct());
        if (services.Count == 0)
            return null;
        try
        {
            var busiest = _busiest ??= Busiest(services);
            var day = busiest.Services.SetEquals(services) ? busiest.Day : Build(services, busiest.Day);
            var routes = Routes.Chosen.Values.Concat(Trips.All.Select(trip => trip.Route));
            bool severalFleets = routes.DistinctBy(route => (route.Agency, route.Mode)).Count() > 1;
            var railway = new Railway(Routes.Name, day.Stations(), day.Sections(), day.Trains(severalFleets))
            {
                Date = date,
                TimeZone = Routes.TimeZone.Id,
                OtherRoutes = [.. Routes.Others.Keys],
                OtherTrips = [.. Trips.OfOtherModes],
            };
            return new(railway, day.PlatformsFromFeed, day.Turnarounds.FromFeed, day.Turnarounds.Guessed);
        }
        catch (ModelException error)
        {
            throw new InputException(OverridesFile is null ? _path : $"{_path} with {OverridesFile}", error.Cause);
        }
    }

    private static IEnumerable<int?> Starts(Trip trip)
    {
        if (trip.Frequencies.Count == 0)
            yield return null;
        foreach (var (from, until, headway) in trip.Frequencies)
        {
            for (long start = from; start < Math.Min(until, Limits.Duration); start += headway)
                yield return (int)start;
        }
    }

    private HashSet<string> ServicesOn(DateOnly date, IEnumerable<string> services) =>
        [.. services.Where(service => _calendar.Runs(service, date))];

    private (HashSet<string>, DayBuilder) Busiest(HashSet<string> otherwise)
    {
        var calls = Trips.All.GroupBy(trip => trip.Service)
            .ToDictionary(
                alike => alike.Key, alike => alike.Sum(trip => (long)trip.Times.Count * Starts(trip).Count()));
        var dates = _calendar
            .Spans([.. calls.Keys], _calendar.Middle)
            .SelectMany(span => Enumerable.Range(span.From.DayNumber, span.To.DayNumber - span.From.DayNumber + 1))
            .Select(DateOnly.FromDayNumber);
        var services = dates.Select(date => ServicesOn(date, calls.Keys))
            .MaxBy(day => day.Sum(service => calls[service])) ?? otherwise;
        return (services, Build(services, null));
    }

    private DayBuilder Build(HashSet<string> services, DayBuilder? busiest)
    {
        var runs = new List<Run>();
        int calls = 0;
        foreach (var trip in Trips.All.Where(trip => services.Contains(trip.Service)))
        {
            foreach (int? start in Starts(trip).Distinct())
            {
                runs.Add(new Run(trip, start, _lines));
                if ((calls += runs[^1].Halts.Count) > Limits.Calls)
                {
                    throw new InputException(
                        _path, $"a day has over {Limits.Calls:#,0} calls; choose fewer with --agency or --route-type");
                }
            }
        }

        return new DayBuilder(Stops, _lines, _overrides, Duplicates.Merge(runs), _links, busiest);
    }
}
