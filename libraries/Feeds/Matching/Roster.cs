using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Feeds;

/// <summary>A day's trains and stations under the names that feeds have for them.</summary>
internal sealed class Roster
{
    /// <summary>How far from its time a train may be and still be the one that a shared name means, in seconds.</summary>
    private const int MostEarly = 3600, MostLate = 2 * 3600;

    private const int HalfADay = 12 * 3600;

    private readonly Dictionary<string, int> _stationById = [];
    private readonly ILookup<string, int> _stations, _stationsByName, _trips, _names, _routes;

    public Roster(OperatingDay day)
    {
        (Day, Origin) = (day, day.Origin.ToUnixTimeSeconds());
        var (stations, trains) = (day.Railway.Stations.Index().ToList(), day.Railway.Trains.Index().ToList());
        stations.ForEach(station => _stationById[station.Item.Id] = station.Index);
        stations.ForEach(station =>
            station.Item.Platforms.ToList().ForEach(platform => _stationById.TryAdd(platform.Stop ?? station.Item.Id, station.Index)));
        _stations = Index(stations.SelectMany(one => one.Item.Codes.Prepend(one.Item.Id).Select(code => ((string?)code, one.Index))));
        _stationsByName = Index(stations.Select(one => ((string?)one.Item.Name, one.Index)));
        _trips = trains.ToLookup(one => one.Item.Trip ?? day.Runs[one.Index].Id, one => one.Index);
        _names = Index(
            trains.SelectMany(one => (IEnumerable<(string?, int)>)[(one.Item.Name, one.Index), (day.Runs[one.Index].Id, one.Index)]));
        _routes = Index(trains.Where(one => !one.Item.IsEmptyRun).Select(one => (one.Item.Route, one.Index)));
    }

    public OperatingDay Day { get; }

    /// <summary>The POSIX time from which the day's times count.</summary>
    public long Origin { get; }

    /// <summary>The plan in force, if there is one. A late train is looked for where that has it.</summary>
    public Day? Plan { get; set; }

    public TimeZoneInfo Zone => Day.Timetable.Zone;

    public Platform? PlatformOfStop(int station, string? stop) =>
        stop is null ? null : Day.Railway.Stations[station].Platforms.FirstOrDefault(platform => platform.Stop == stop);

    public IEnumerable<int> RowsOf(int train) =>
        Enumerable.Range(Day.Railway.Timetable.FirstRow(train), Day.Railway.Trains[train].Calls.Count);

    public long Due(int row) => Origin + Math.Max(Day.Rows[row].Arrival, Day.Rows[row].Departure);

    /// <summary>By its id or one of its codes; -1 if there is none, or more than one.</summary>
    public int Station(string? code) =>
        code is null ? -1
        : _stationById.TryGetValue(code, out int exact) ? exact
        : Only(_stations[code.Trim()]);

    public int StationCalled(string? name) => Only(_stationsByName[name?.Trim() ?? ""]);

    public int StationOf(JourneyCall call) =>
        Station(call.Stop ?? call.AssignedStop) is >= 0 and int station ? station : StationCalled(call.StopName);

    /// <summary>The railway's id for a platform as the signs have it; empty if it has none such. A part, as 5a, means the whole.</summary>
    public string Platform(int station, string? signed) =>
        string.IsNullOrWhiteSpace(signed)
            ? ""
            : (
                Day.Railway.Stations[station].FindPlatform(signed)
                ?? (signed.Trim() is [.., >= '0' and <= '9', > '9'] part ? Day.Railway.Stations[station].FindPlatform(part[..^1]) : null)
            )?.Id
                ?? "";

    /// <summary>The trains whose id, number or description this is.</summary>
    public IEnumerable<int> Named(string? name) => _names[name?.Trim() ?? ""];

    /// <summary>Of these trains' calls at these stations, the row that is nearest in time; -1 if none is near.</summary>
    public int Nearest(IEnumerable<int> trains, ReadOnlySpan<int> stations, long time)
    {
        var (best, least) = (-1, long.MaxValue);
        foreach (int row in trains.SelectMany(RowsOf))
        {
            if (!stations.Contains(Day.Rows[row].Station) || Plan?.IsUnused(row) == true)
                continue;
            long due = Due(row), planned = Math.Max(due, Origin + Math.Max(Plan?.Arrival[row] ?? 0, Plan?.Departure[row] ?? 0));

            // A train is far more often late than early.
            long distance = time < due ? 3 * (due - time) : Math.Min(time - due, Math.Abs(time - planned));
            (best, least) = time >= due - MostEarly && time <= planned + MostLate && distance < least ? (row, distance) : (best, least);
        }

        return best;
    }

    /// <summary>-1 if the day has no such train.</summary>
    public int Train(Journey journey, long now)
    {
        if (journey.Id is null && journey is { Route: { } route, Start: { } start })
            return Only(_routes[route].Where(train => IsOfDate(train, journey) && Leaves(train) == start.Seconds));
        bool byId = _trips.Contains(journey.Id ?? "");
        var runs = (byId ? _trips[journey.Id!] : Named(journey.Id).Concat(Named(journey.Name)))
            .Where(train => journey.DateIsDoubtful || IsOfDate(train, journey))
            .Select(train => (Train: train, Off: Distance(train, journey, now)));
        bool certain = byId && journey is { Date: not null, DateIsDoubtful: false };
        return runs.Where(run => certain || run.Off <= (byId ? HalfADay : MostLate))
            .OrderBy(run => run.Off + (journey.Start is { } leaves ? 100L * Math.Abs(Leaves(run.Train) - leaves.Seconds) : 0))
            .Select(run => run.Train).FirstOrDefault(-1);
    }

    /// <summary>On its own service day.</summary>
    public long Leaves(int train) =>
        Due(Day.Railway.Timetable.FirstRow(train)) - Zone.StartOf(ServiceDates.Parse(Day.Runs[train].ServiceDate)).ToUnixTimeSeconds();

    private static ILookup<string, int> Index(IEnumerable<(string? Key, int Number)> entries) =>
        entries
            .Where(entry => !string.IsNullOrEmpty(entry.Key))
            .Distinct()
            .ToLookup(entry => entry.Key!, entry => entry.Number, StringComparer.OrdinalIgnoreCase);

    private static int Only(IEnumerable<int> numbers) => numbers.Distinct().Take(2).ToList() is [var only] ? only : -1;

    private bool IsOfDate(int train, Journey journey) => journey.Date is not { } date || Day.Runs[train].ServiceDate == date.Text();

    // By the first of its timed calls that the train makes. Without any, by how far the present is from the train's run.
    private long Distance(int train, Journey journey, long now)
    {
        var timed = journey.Calls.Where(call => call.Around is not null).ToList();
        foreach (var call in timed)
        {
            int station = StationOf(call);
            if (RowsOf(train).Where(row => Day.Rows[row].Station == station).Min(row => (long?)Math.Abs(Due(row) - call.Around!.Value)) is
                { } off)
            {
                return off;
            }
        }

        var timetable = Day.Railway.Timetable;
        long outside = Math.Max(0, Math.Max(Due(timetable.FirstRow(train)) - now, now - Due(timetable.LastRow(train))));
        return journey.Date is not null && !IsOfDate(train, journey) ? long.MaxValue / 2
            : (journey.Date is null ? outside : 0) + (timed.Exists(call => call.Stop is not null) ? MostLate + 1 : 0);
    }
}
