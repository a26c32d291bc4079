using RailOps.Formats;
using RailOps.Importing.Corrections;
using RailOps.Importing.Evidence;
using RailOps.Importing.Gtfs;
using RailOps.Importing.Inference;
using RailOps.Importing.Timetables;

namespace RailOps.Importing;

/// <summary>A GTFS feed.</summary>
public sealed class GtfsImport : TimetableImport
{
    private readonly ServiceCalendar _calendar;
    private readonly Transfers _transfers;

    /// <exception cref="InputException">The feed or the overrides cannot be read.</exception>
    public GtfsImport(string path, ImportOptions options)
        : base(path)
    {
        using var files = new GtfsFiles(path, options.Encoding ?? TextEncoding.Unnamed);
        Routes = new GtfsRoutes(files, path, options.Filter, Warnings);
        _calendar = new ServiceCalendar(files, path, Warnings);
        Stops = new Stops(files, Warnings);
        var notUsed = new Warnings();
        Trips = new Trips(files, Routes, _calendar, Stops, Warnings, notUsed);
        if (Trips.All.Count == 0)
            throw new InputException(path, string.Join('\n', Warnings.All.Prepend("it has no trip that can be used")));
        _transfers = new Transfers(files, Trips.All, Warnings, notUsed);
        IFactSource[] sources = Trips.All.Exists(trip => trip.Shape != "")
            ? [new ShapeWays(files, Trips.All, Warnings), .. options.AllSources()]
            : [.. options.AllSources()];
        NotUsed = [.. notUsed.All, .. files.Unread];
        var timetable = new SourceTimetable(path, Routes.Name, Stops.Stations, Trips.All)
        {
            TimeZone = Routes.TimeZone.Id,
            Stops = Stops.Within,
            MayHaveStrayCalls = true,
        };
        Inference = new RailwayInference(
            timetable, DayOf(BusiestDate()), Overrides.Find(path, options.Overrides), sources, Warnings);
    }

    public GtfsRoutes Routes { get; }

    public Stops Stops { get; }

    public Trips Trips { get; }

    public override string Name => Routes.Name;

    public override TimeZoneInfo TimeZone => Routes.TimeZone;

    public override IReadOnlyList<string> NotUsed { get; }

    private protected override RailwayInference Inference { get; }

    private protected override List<(DateOnly From, DateOnly To)> SpansAround(DateOnly? date) =>
        _calendar.Spans([.. Trips.All.Select(trip => trip.Service)], date ?? _calendar.Middle);

    private protected override TimetableDay DayOf(DateOnly date)
    {
        var services = Trips.All.Select(trip => trip.Service).Distinct()
            .Where(service => _calendar.Runs(service, date)).ToHashSet();
        return new(date, Trips.All.FindAll(trip => services.Contains(trip.Service)))
        {
            Links = _transfers.Links,
            Connections = _transfers.Connections,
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
