using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// Which way each train goes: its own, or one of the day's diversions. Reports name only the train and a station, so
/// they are entered on the way that the plan has, and moved if a later one shows that the train went another.
/// </summary>
internal sealed class WaysTaken(OperatingDay day, TrainRecords progress)
{
    private readonly Timetable _timetable = day.Railway.Timetable;

    /// <summary>
    /// The diversion that the train has set out on, or else the one that it may yet take by the plan.
    /// </summary>
    public TrainIndex Of(TrainIndex train, Day plan)
    {
        if (_timetable.DiversionsOf(train).FirstOrDefault(HasBegun, TrainIndex.None) is { Exists: true } taken)
            return taken;
        var planned = plan.DiversionOf(train);
        return planned.Exists && !KeptItsWay(planned) ? planned : TrainIndex.None;
    }

    /// <summary>Whether the train has yet to take this diversion, or any way that rules it out.</summary>
    public bool IsOpen(TrainIndex path) => !progress.Happened(Events.Departure(_timetable.ReplacedBy(path).From))
        && !_timetable.DiversionsOf(_timetable.Original(path)).Any(HasBegun);

    /// <summary>The trains that have gone another way than the plan has, each with its diversion or none.</summary>
    public List<(TrainIndex Train, TrainIndex Path)> Against(Day plan) =>
    [
        .. from train in Diversions().Select(_timetable.Original).Distinct()
           let path = Of(train, plan)
           where path != plan.DiversionOf(train)
           select (train, path),
    ];

    /// <summary>
    /// The train's calls on each way that it could be going, the likeliest first. After the present way come its own,
    /// and the diversions that leave it where it was last seen or soon after.
    /// </summary>
    public IEnumerable<IEnumerable<CallIndex>> Candidates(TrainIndex train, Day plan)
    {
        if (_timetable.DiversionsOf(train) is [])
            return [_timetable.CallsOf(train)];
        var seen = _timetable.CallsOf(train).LastOrDefault(row => progress.IsReported(Events.Arrival(row)));
        var others = _timetable.DiversionsOf(train).Where(path => _timetable.ReplacedBy(path).From >= seen)
            .OrderBy(path => _timetable.ReplacedBy(path).From);
        return others.Prepend(TrainIndex.None).Prepend(Of(train, plan)).Select(path => _timetable.CallsBy(train, path));
    }

    /// <summary>
    /// Notes that a train has been seen at a call, which puts it on a way that has that call. Returns the rows that
    /// hold the call's arrival and departure, which differ where a diversion begins or ends.
    /// </summary>
    public (CallIndex Arrival, CallIndex Departure) SeenAt(CallIndex row, Day plan)
    {
        var train = _timetable.Original(day.Rows[row].Train);
        if (_timetable.DiversionsOf(train) is [])
            return (row, row);
        var path = Of(train, plan);
        if (!_timetable.CallsBy(train, path).Contains(row))
        {
            var taken = day.Rows[row].IsDiversion ? day.Rows[row].Train : TrainIndex.None;
            Move(train, path, taken);
            path = taken;
        }

        return (
            _timetable.RowMaking(path, row, EventKind.Arrival), _timetable.RowMaking(path, row, EventKind.Departure));
    }

    /// <summary>
    /// Notes that a feed diverts a train. If it has already left on another way, it is taken to have left on this one,
    /// unless it was seen at a station that this one lacks.
    /// </summary>
    public void Announced(TrainIndex path, Day plan)
    {
        var train = _timetable.Original(path);
        var was = Of(train, plan);
        var past = Counterparts(train, was, path).FindAll(pair => progress.Happened(pair.Old));
        if (past is [] || past.Exists(pair => pair.New < 0 && progress.IsReported(pair.Old)))
            return;
        int left = progress[past[0].Old];
        Move(train, was, path);

        // A departure that was only assumed goes over too, or it would be assumed on the old way again.
        if (past[0].New >= 0 && !progress.Happened(past[0].New))
            progress[past[0].New] = left;
    }

    private IEnumerable<TrainIndex> Diversions() => !_timetable.HasDiversions
        ? []
        : TrainIndex.Range(0, day.Runs.Count).Where(path => _timetable.Trains[path].Replaces is not null);

    private bool HasBegun(TrainIndex path) => _timetable.CallsOf(path).Any(progress.HasBegun);

    private bool KeptItsWay(TrainIndex path) => _timetable.ReplacedBy(path) is var (from, to)
        && Enumerable.Range(Events.Departure(from), 2 * (to - from)).Any(progress.IsReported);

    // The reports that fit the new way go over to it. Whatever else was known of the old way is forgotten.
    private void Move(TrainIndex train, TrainIndex was, TrainIndex path)
    {
        foreach (var (old, counterpart) in Counterparts(train, was, path))
            progress.Move(old, counterpart);
    }

    /// <summary>Each event that only the old way has, with the new way's at that station, or -1 for none.</summary>
    private List<(int Old, int New)> Counterparts(TrainIndex train, TrainIndex was, TrainIndex path)
    {
        var onward = EventsOn(path).Except(EventsOn(was)).ToList();
        return [.. EventsOn(was).Except(EventsOn(path)).Select(id => (id, Counterpart(id)))];

        int Counterpart(int id) => onward.FirstOrDefault(
            other => Events.KindOf(other) == Events.KindOf(id) && StationOf(other) == StationOf(id), -1);

        StationIndex StationOf(int id) => day.Rows[Events.RowOf(id)].Station;

        IEnumerable<int> EventsOn(TrainIndex way) =>
            from row in _timetable.CallsBy(train, way)
            from kind in (EventKind[])[EventKind.Arrival, EventKind.Departure]
            select Events.Of(_timetable.RowMaking(way, row, kind), kind);
    }
}
