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
    private readonly Transfers _transfers;

    /// <exception cref="InputException">The feed or the overrides cannot be read.</exception>
    public GtfsImport(string path, ImportOptions options)
        : base(path)
    {
        using var files = new GtfsFiles(path, options.Encoding ?? TextEncoding.Unnamed);
        Routes = new GtfsRoutes(files, path, options.Filter, Warnings);
        Calendar = new ServiceCalendar(files.Open, Warnings);
        if (!Calendar.HasTables)
        {
            throw new InputException(
                path, "there is neither calendar.txt nor calendar_dates.txt, so no trip has a date");
        }

        Stops = new Stops(files, Warnings);
        var notUsed = new Warnings();
        Trips = new Trips(files, Routes, Calendar, Stops, Warnings, notUsed);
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

    public ServiceCalendar Calendar { get; }

    public Stops Stops { get; }

    public Trips Trips { get; }

    /// <summary>What duties may refer to in the feed, beyond the railway of a date.</summary>
    public PublicFeed ForCrews => new(Calendar, Trips.IsLeftOut, id => Stops.Find(id) is not null);

    public override string Name => Routes.Name;

    public override TimeZoneInfo TimeZone => Routes.TimeZone;

    public override IReadOnlyList<string> NotUsed { get; }

    private protected override RailwayInference Inference { get; }

    private protected override List<(DateOnly From, DateOnly To)> SpansAround(DateOnly? date) =>
        DateSpans.Of(Calendar.Dates([.. Trips.All.Select(trip => trip.Service)], date ?? Calendar.Middle));

    private protected override TimetableDay DayOf(DateOnly date)
    {
        var services = Trips.All.Select(trip => trip.Service).Distinct()
            .Where(service => Calendar.Runs(service, date)).ToHashSet();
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
        return Calendar
            .Dates([.. calls.Keys], Calendar.Middle)
            .Order()
            .DefaultIfEmpty()
            .MaxBy(date => calls.Where(service => Calendar.Runs(service.Key, date)).Sum(service => service.Value));
    }
}
