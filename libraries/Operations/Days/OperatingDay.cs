using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// The trains that are planned together, as one railway: a service day's, and those of the day before that are still
/// out. It translates between that railway's ids and times and the runs and instants of messages.
/// </summary>
public sealed class OperatingDay
{
    private readonly Dictionary<TrainRun, TrainIndex> _trainOf;
    private readonly uint[] _routes;
    private readonly long _origin;
    private readonly IReadOnlyDictionary<string, LoadedTimetable> _timetables;

    /// <param name="timetables">By id, those that the key names.</param>
    public OperatingDay(DayKey key, IReadOnlyDictionary<string, LoadedTimetable> timetables)
    {
        Key = key;
        _timetables = timetables;
        Timetable = timetables[key.Timetable];
        Date = ServiceDates.Parse(key.ServiceDate);
        Origin = Timetable.StartOf(ServiceDates.Parse(key.OriginDate));
        _origin = Origin.ToUnixTimeSeconds();
        (Railway, Runs) = DayComposition.Of(key, timetables, Origin);
        _trainOf = TrainIndex.Range(0, Runs.Count).ToDictionary(train => Runs[train]);
        _routes = [.. Railway.Trains.Select(train => NewPaths.Hash(train.Calls.Select(call => call.Station)))];
    }

    public DayKey Key { get; }

    public LoadedTimetable Timetable { get; }

    public DateOnly Date { get; }

    /// <summary>The instant from which the railway's times count.</summary>
    public DateTimeOffset Origin { get; }

    public Railway Railway { get; }

    /// <summary>The run of each train. They are shared, so never change one.</summary>
    public IReadOnlyList<TrainRun> Runs { get; }

    public TimetableRow[] Rows => Railway.Timetable.Rows;

    /// <summary>The duties of the service day, on this day's clock. Those of the day before are not planned.</summary>
    public Roster? Roster => field ??= Timetable.RosterShiftedBy((int)(Timetable.StartOf(Date) - Origin).TotalSeconds);

    public Naming Naming => field ??= new(this);

    /// <summary>One service day with nothing carried over.</summary>
    public static OperatingDay Alone(LoadedTimetable timetable, DateOnly date) => new(
        new DayKey { Timetable = timetable.Id, ServiceDate = date.Text(), OriginDate = date.Text() },
        new Dictionary<string, LoadedTimetable> { [timetable.Id] = timetable });

    /// <summary>The day with those of the paths that it lacks. They come last, so no row changes its number.</summary>
    public OperatingDay With(IEnumerable<NewPath> paths)
    {
        var lacking = paths.Where(path => !TryFind(path.Run, out _)).DistinctBy(path => path.Run).ToList();
        return lacking.Count == 0 ? this : new OperatingDay(new DayKey(Key) { Paths = { lacking } }, _timetables);
    }

    public bool IsCarried(TrainIndex train) => Runs[train].ServiceDate != Key.ServiceDate;

    public bool TryFind(TrainRun run, out TrainIndex train) => _trainOf.TryGetValue(run, out train);

    public TrainRun RunOf(string id) => Runs[Railway.Timetable.Find(id, "train")];

    /// <summary>The id of the run's train, or null if the run is not of this day.</summary>
    public string? IdOf(TrainRun run) => TryFind(run, out TrainIndex train) ? Railway.Trains[train].Id : null;

    public uint RouteOf(TrainIndex train) => _routes[train];

    public int CallOf(CallIndex row) => row - Railway.Timetable.FirstRow(Rows[row].Train);

    /// <summary>The row of a run's call, or none if the day has no such call.</summary>
    public CallIndex RowOf(TrainRun run, int call) =>
        TryFind(run, out TrainIndex train) && call < Railway.Trains[train].Calls.Count
            ? Railway.Timetable.FirstRow(train) + call
            : CallIndex.None;

    public Timestamp Instant(int seconds) => new() { Seconds = _origin + seconds };

    /// <summary>Within what a time can say: what lies before the origin is at it.</summary>
    public int Seconds(Timestamp instant) =>
        (int)Math.Clamp(instant.Seconds - _origin, 0, ServiceTime.MaxValue.Seconds);
}
