using RailOps.Formats;
using RailOps.Importing.Cif;
using RailOps.Importing.Corrections;
using RailOps.Importing.Inference;
using RailOps.Importing.Timetables;

namespace RailOps.Importing;

/// <summary>The British working timetable, in the Common Interface Format.</summary>
public sealed class CifImport : TimetableImport
{
    private const int MostOperatorsNamed = 3, LongestList = 1000;

    private readonly CifCalendar _calendar;
    private readonly CifTrips _trips;

    /// <exception cref="InputException">The timetable or the overrides cannot be read.</exception>
    public CifImport(string path, ImportOptions options)
        : base(path)
    {
        var filter = new ScheduleFilter(path, options.Filter.Agencies, options.Filter.Types);
        using var files = new CifFiles(path, options.Encoding ?? TextEncoding.Unnamed);
        var file = new CifReader(files.Name, files.Schedules, filter, Warnings);
        var schedules = file.Schedules.All.SelectMany(versions => versions).ToList();
        filter.RequireOperatorsIn(schedules);
        var trains = schedules.FindAll(schedule => schedule.IsTrain);
        if (trains.Count == 0)
            throw new InputException(path, string.Join('\n', Warnings.All.Prepend("it has no train that can be used")));
        file.Locations.AddStations(files.StationList ?? []);
        NotUsed = files.Unread is []
            ? [.. file.NotUsed.All]
            : [.. file.NotUsed.All, Names.Shorten($"the files {string.Join(", ", files.Unread)}", LongestList)];
        Name = NameOf(trains);

        var network = new CifNetwork(trains);
        _calendar = new CifCalendar([.. file.Schedules.All.Where(versions => versions.Exists(one => one.IsTrain))]);
        _trips = new CifTrips(file, network, TimeZone, Warnings);
        var timetable = new SourceTimetable(path, Name, network.Stations, network.Patterns.ConvertAll(_trips.Alone))
        {
            TimeZone = TimeZone.Id,
            MayRepeatTrains = false,
        };
        Inference = new RailwayInference(
            timetable, DayOf(_calendar.Busiest), Overrides.Find(path, options.Overrides),
            [network, .. options.AllSources()], Warnings);
    }

    public override string Name { get; }

    public override TimeZoneInfo TimeZone { get; } = TimeZoneInfo.FindSystemTimeZoneById("Europe/London");

    public override IReadOnlyList<string> NotUsed { get; }

    private protected override RailwayInference Inference { get; }

    private protected override TimetableDay DayOf(DateOnly date) => _trips.On(date);

    private protected override List<(DateOnly From, DateOnly To)> SpansAround(DateOnly? date) =>
        DateSpans.Of(_calendar.Dates);

    private static string NameOf(List<Schedule> trains)
    {
        var operators = trains.Select(train => train.Operator).Except([""]).Order(StringComparer.Ordinal).ToList();
        return operators.Count is > 0 and <= MostOperatorsNamed
            ? $"The British timetable ({string.Join(", ", operators)})"
            : "The British timetable";
    }
}
