using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Feeds;

/// <summary>A day's trains and stations under the names that feeds have for them.</summary>
public sealed class TrainLookup
{
    /// <summary>
    /// How far from its time a train may be and still be the one that a shared name means, in seconds.
    /// </summary>
    public const int MostEarly = 3600, MostLate = 2 * 3600;

    private readonly Dictionary<string, int> _stationById = [];
    private readonly ILookup<string, int> _stations, _stationsByName;
    private readonly ILookup<string, Listing> _trips, _names, _routes;
    private readonly ILookup<StationIndex, Listing> _origins;
    private readonly HashSet<string> _otherRoutes, _otherTrips, _categories, _stopsOfTrains;

    public TrainLookup(OperatingDay day)
    {
        Day = day;
        Origin = day.Origin.ToUnixTimeSeconds();
        var stations = day.Railway.Stations.Index().ToList();
        stations.ForEach(station => _stationById[station.Item.Id] = station.Index);
        stations.ForEach(station =>
            station.Item.Platforms.ToList()
                .ForEach(platform => _stationById.TryAdd(platform.Stop ?? station.Item.Id, station.Index)));
        _stations = Index(
            stations.SelectMany(one => one.Item.Codes.Prepend(one.Item.Id).Select(code => ((string?)code, one.Index))));
        _stationsByName = Index(stations.Select(one => ((string?)one.Item.Name, one.Index)));

        // A train of the day before has its date in its id, which feeds know nothing of.
        Listings =
        [
            .. from one in day.Railway.Trains.Index()
               where one.Item is { Replaces: null, IsUnlisted: false }
               from listed in (one.Item with { Id = day.Runs[one.Index].Id }).Listings()
               select new Listing(new TrainIndex(one.Index), listed),
        ];
        _trips = Listings.ToLookup(listing => listing.Listed.Trip ?? listing.Listed.Id);
        _names = Index(
            Listings.SelectMany(one =>
                (IEnumerable<(string?, Listing)>)[(one.Listed.Name, one), (one.Listed.Id, one)]));
        var inService = Listings.Where(listing => !listing.Listed.IsOptional).ToList();
        _routes = Index(inService.Select(listing => (listing.Listed.Route, listing)));
        _origins = inService.ToLookup(listing => day.Rows[day.Railway.Timetable.FirstRow(listing.Train)].Station);
        _otherRoutes = [.. day.Timetable.Railway.OtherRoutes];
        _otherTrips = [.. day.Timetable.Railway.OtherTrips];
        _categories = [.. day.Railway.Trains.Select(train => train.Category).OfType<string>()];
        _stopsOfTrains =
            [.. day.Rows.Where(row => row.Call.Sequence is not null).Select(row => row.Call.Stop ?? row.Call.Station)];
    }

    public IReadOnlyList<Listing> Listings { get; }

    public OperatingDay Day { get; }

    /// <summary>The POSIX time from which the day's times count.</summary>
    public long Origin { get; }

    /// <summary>The plan in force, if there is one. A late train is looked for where that has it.</summary>
    public Day? Plan { get; set; }

    public TimeZoneInfo Zone => Day.Timetable.Zone;

    /// <summary>The platform that has this stop id, or a sector that has it.</summary>
    public Platform? PlatformOfStop(StationIndex station, string? stop)
    {
        var platforms = Day.Railway.Stations[station].Platforms;
        return stop is null ? null
            : platforms.FirstOrDefault(platform => platform.Stop == stop)
                ?? platforms.FirstOrDefault(platform => platform.Codes.Contains(stop));
    }

    public IEnumerable<CallIndex> RowsOf(TrainIndex train) => Day.Railway.Timetable.CallsOf(train);

    public long Due(CallIndex row) => Origin + Math.Max(Day.Rows[row].Arrival, Day.Rows[row].Departure);

    /// <summary>Finds a station by its id or one of its codes. Returns none unless there is exactly one.</summary>
    public StationIndex Station(string? code) =>
        new StationIndex(code is null ? -1
        : _stationById.TryGetValue(code, out int exact) ? exact
        : Only(_stations[code.Trim()]));

    /// <summary>The station with this id, or else all that share it as a code.</summary>
    public IEnumerable<StationIndex> StationsWith(string code) =>
        Station(code) is { Exists: true } only ? [only] : _stations[code.Trim()].Select(at => new StationIndex(at));

    public StationIndex StationCalled(string? name) => new StationIndex(Only(_stationsByName[name?.Trim() ?? ""]));

    public StationIndex StationOf(JourneyCall call) =>
        Station(call.Stop ?? call.AssignedStop) is { Exists: true } station ? station : StationCalled(call.StopName);

    /// <summary>
    /// The railway's id for a platform as the signs have it; empty if it has none such. A part, as 5a, means the whole.
    /// </summary>
    public string Platform(StationIndex station, string? label) =>
        string.IsNullOrWhiteSpace(label)
            ? ""
            : (
                Day.Railway.Stations[station].FindPlatform(label)
                ?? (label.Trim() is [.., >= '0' and <= '9', > '9'] part
                    ? Day.Railway.Stations[station].FindPlatform(part[..^1])
                    : null)
            )?.Id
                ?? "";

    /// <summary>The trains whose id, number or description this is.</summary>
    public IEnumerable<TrainIndex> Named(string? name) => Called(name).Select(listing => listing.Train).Distinct();

    /// <inheritdoc cref="Named"/>
    public IEnumerable<Listing> Called(string? name) => _names[name?.Trim() ?? ""];

    /// <summary>The runs of the trip with exactly this id.</summary>
    public IEnumerable<Listing> WithId(string? id) => _trips[id ?? ""];

    public IEnumerable<Listing> OnRoute(string? route) => _routes[route ?? ""];

    public IEnumerable<Listing> StartingAt(StationIndex station) => _origins[station];

    public bool HasCategory(string category) => _categories.Contains(category);

    /// <summary>Whether the import left this route out, as it does those of buses.</summary>
    public bool IsOtherRoute(string? route) => route is not null && _otherRoutes.Contains(route);

    /// <summary>Whether the import left this trip out as no train.</summary>
    public bool IsOtherTrip(string? id) => id is not null && _otherTrips.Contains(id);

    /// <summary>
    /// Whether the stop belongs to a station of a GTFS timetable but no train uses it, as with a bus stop outside.
    /// </summary>
    public bool IsBesideTheTracks(string? stop) =>
        stop is not null && _stopsOfTrains.Count > 0 && !_stopsOfTrains.Contains(stop)
            && !_stationById.ContainsKey(stop);

    /// <summary>How many trains the timetable has on their way at some moment of this period.</summary>
    public int RunningBetween(long from, long until) =>
        TrainIndex.Range(0, Day.Runs.Count).Count(train => !Day.Railway.Trains[train].IsOptional
            && Due(Day.Railway.Timetable.FirstRow(train)) <= until
            && Due(Day.Railway.Timetable.LastRow(train)) >= from);

    /// <summary>
    /// Of these trains' calls at these stations, the row that is nearest in time; or none if there is no such call.
    /// </summary>
    public CallIndex Nearest(IEnumerable<TrainIndex> trains, ReadOnlySpan<StationIndex> stations, long time)
    {
        var best = CallIndex.None;
        var least = long.MaxValue;
        foreach (var row in trains.SelectMany(train => RowsOf(train).Concat(RowsOffItsWay(train))))
        {
            if (!stations.Contains(Day.Rows[row].Station)
                || (Plan?.IsUnused(row) == true && !Day.Rows[row].IsDiversion))
            {
                continue;
            }

            long due = Due(row);
            long planned = Math.Max(due, Origin + Math.Max(Plan?.Arrival[row] ?? 0, Plan?.Departure[row] ?? 0));

            // A train is far more often late than early.
            long distance = time < due ? 3 * (due - time) : Math.Min(time - due, Math.Abs(time - planned));
            (best, least) = time >= due - MostEarly && time <= planned + MostLate && distance < least
                ? (row, distance)
                : (best, least);
        }

        return best;
    }

    /// <summary>
    /// Finds the journey's train. Returns null if the day has no such train, or several that it could as well be.
    /// </summary>
    public Listing? Find(Journey journey, long now) => new TrainSearch(this, journey, now).Find();

    /// <summary>When the train leaves its first station, on its own service day.</summary>
    public long Leaves(TrainIndex train) =>
        Due(Day.Railway.Timetable.FirstRow(train))
            - Zone.StartOf(ServiceDates.Parse(Day.Runs[train].ServiceDate)).ToUnixTimeSeconds();

    private IEnumerable<CallIndex> RowsOffItsWay(TrainIndex train) =>
        Day.Railway.Timetable.DiversionsOf(train).SelectMany(RowsOf).Where(row => Day.Rows[row].IsNewCall);

    private static ILookup<string, T> Index<T>(IEnumerable<(string? Key, T Value)> entries) =>
        entries
            .Where(entry => !string.IsNullOrEmpty(entry.Key))
            .ToLookup(entry => entry.Key!, entry => entry.Value, StringComparer.OrdinalIgnoreCase);

    private static int Only(IEnumerable<int> numbers) => numbers.Distinct().Take(2).ToList() is [var only] ? only : -1;
}
