using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// What has happened to every train of a day. An event is either reported, or assumed until a report says otherwise.
/// </summary>
internal sealed class TrainRecords(OperatingDay day, RecordedCall[] calls)
{
    /// <summary>The changes since the last whole snapshot grow with every train that starts or ends.</summary>
    public const int StepsBetweenWholeSnapshots = 10;

    private const int NoTime = TimetableRow.NoTime;

    /// <summary>
    /// A report that is so many seconds ahead of both the timetable and a report from earlier on the way is of another
    /// place or train.
    /// </summary>
    private const int FarAhead = 1800;

    private readonly bool[] _reported = new bool[2 * calls.Length];
    private readonly Timetable _timetable = day.Railway.Timetable;
    private Written? _lastWhole;

    /// <summary>
    /// A call at which nothing has happened has the plan's platform and track, ready for a report that gives neither.
    /// </summary>
    public RecordedCall[] Calls => calls;

    /// <summary>The rows still to come whose platform has been reported.</summary>
    public HashSet<CallIndex> Routed { get; } = [];

    public ref int this[int id] => ref id % 2 == 0 ? ref calls[id / 2].Arrival : ref calls[id / 2].Departure;

    public static TrainRecords From(Snapshot snapshot, OperatingDay day)
    {
        var progress = new TrainRecords(day, PastRecords.Read(snapshot.Trains, day));
        PastRecords.ReadReported(snapshot.Trains, day).CopyTo(progress._reported, 0);
        foreach (var routing in snapshot.Routings)
            progress.Route(day.RowOf(routing.Train, routing.Call), routing.Platform);
        return progress;
    }

    public bool Happened(int id) => this[id] != NoTime;

    public bool IsReported(int id) => _reported[id];

    public bool HasBegun(CallIndex row) => calls[row].Arrival != NoTime || calls[row].Departure != NoTime;

    /// <summary>
    /// Records an event's time. Of two times the later stands, in whichever order they come. Returns false if that
    /// changes nothing.
    /// </summary>
    public bool Report(int id, int time)
    {
        if ((_reported[id] && this[id] >= time) || IsRefuted(id, time))
            return false;
        ForgetRefutedBy(id, time);
        Reopen(id);
        this[id] = time;
        _reported[id] = true;
        return true;
    }

    /// <summary>Records a call's platform. Returns false if that changes nothing.</summary>
    public bool Route(CallIndex row, string platform)
    {
        bool changed = (!HasBegun(row) && Routed.Add(row)) | (calls[row].Platform != platform);
        calls[row].Platform = platform;
        return changed;
    }

    /// <summary>
    /// Takes back what was only assumed, from an event on to the end of the unit's day or its next report.
    /// </summary>
    public void Reopen(int id)
    {
        for (var train = day.Rows[Events.RowOf(id)].Train; train.Exists; train = _timetable.Next(train))
        {
            int first = Events.Departure(_timetable.FirstRow(train));
            int last = Events.Arrival(_timetable.LastRow(train));
            bool own = id >= first && id <= last;
            if (!own && (!Happened(first) || _reported.AsSpan(first..(last + 1)).Contains(true)))
                return;
            for (int later = own ? id : first; later <= last; later++)
                TakeBack(later);
        }
    }

    /// <summary>Forgets an event. If it was reported, the report goes to another event, unless that is -1.</summary>
    public void Move(int id, int to)
    {
        var from = calls[Events.RowOf(id)];
        int time = _reported[id] ? this[id] : NoTime;
        _reported[id] = false;
        Reopen(id);
        if (time == NoTime || to < 0)
            return;
        Report(to, time);
        calls[Events.RowOf(to)].Platform = from.Platform;
    }

    /// <summary>Takes back every event after a time, even one that was reported.</summary>
    public void ForgetAfter(int time)
    {
        for (int id = 0; id < _reported.Length; id++)
        {
            if (this[id] > time)
            {
                this[id] = NoTime;
                _reported[id] = false;
            }
        }
    }

    /// <summary>Keeps what is still to come on the plan's platforms and tracks.</summary>
    public void Follow(Day plan)
    {
        Routed.RemoveWhere(HasBegun);
        for (var row = CallIndex.First; row < calls.Length; row++)
        {
            if (calls[row].Departure != NoTime)
                continue;
            calls[row].Track = plan.Track[row];
            if (calls[row].Arrival == NoTime && (Routed.Count == 0 || !Routed.Contains(row)))
                calls[row].Platform = plan.Platform[row];
        }
    }

    /// <summary>
    /// Makes every train's times run forward, trusting its later events, and fills the gaps between them.
    /// </summary>
    public void Straighten(HashSet<CallIndex> cancelled)
    {
        for (var train = TrainIndex.First; train < day.Runs.Count; train++)
        {
            int next = int.MaxValue;
            int last = Events.Arrival(_timetable.LastRow(train));
            bool begun = false;
            for (int id = last; id > Events.Arrival(_timetable.FirstRow(train)); id--)
            {
                if (Happened(id))
                {
                    next = Math.Min(this[id], next);
                    this[id] = next;
                    begun = true;
                }
                else if (begun && cancelled.Contains(Events.LegOf(id)))
                {
                    next = int.MaxValue;
                }
            }

            if (begun)
                Record.FillGaps(train, calls, cancelled, day.Railway);
        }
    }

    /// <summary>Takes over an event from another day, with its platform and track if this railway has them.</summary>
    public void Copy(int id, TrainRecords other, int otherId, int shift)
    {
        var row = Events.RowOf(id);
        var from = other.Calls[Events.RowOf(otherId)];
        var planned = day.Rows[row];
        this[id] = Math.Max(0, other[otherId] + shift);
        _reported[id] = other.IsReported(otherId);
        if (day.Railway.Stations[planned.Station].Platforms.Any(platform => platform.Id == from.Platform))
            calls[row].Platform = from.Platform;
        if (Events.KindOf(id) == EventKind.Departure && from.Track <= day.Railway.Sections[planned.Section].Tracks)
            calls[row].Track = from.Track;
    }

    /// <summary>Takes over all that is known of a train from a day that has the very same train.</summary>
    public void CopyTrain(TrainIndex train, TrainRecords other, TrainIndex was)
    {
        var from = other._timetable.FirstRow(was);
        var to = _timetable.FirstRow(train);
        int count = _timetable.Trains[train].Calls.Count;
        Array.Copy(other.Calls, from, calls, to, count);
        Array.Copy(other._reported, Events.Arrival(from), _reported, Events.Arrival(to), 2 * count);
        if (other.Routed.Count > 0)
            Routed.UnionWith(_timetable.CallsOf(train).Where(row => other.Routed.Contains(from + (row - to))));
    }

    /// <summary>Writes the trains that differ from the last whole snapshot or, every so often, all of them.</summary>
    public void WriteTo(Snapshot snapshot, long step)
    {
        var basis = step < _lastWhole?.Step + StepsBetweenWholeSnapshots ? _lastWhole : null;
        snapshot.ChangesSince = basis?.Step ?? 0;
        _lastWhole = basis ?? new Written(step, [.. calls], [.. _reported]);
        for (var train = TrainIndex.First; train < day.Runs.Count; train++)
        {
            var first = _timetable.FirstRow(train);
            var last = _timetable.LastRow(train);
            if (basis is not null && !HasChanged(first, last, basis))
                continue;
            while (last >= first && !HasBegun(last))
                last--;
            if (last >= first || basis is not null)
                snapshot.Trains.Add(Pack(train, first, last));
        }
    }

    private bool IsRefuted(int id, int time) => time < day.Rows.Planned(id) - FarAhead
        && _timetable.EventsOf(day.Rows[Events.RowOf(id)].Train)
            .Any(earlier => earlier < id && _reported[earlier] && time < this[earlier] - FarAhead);

    // Such a report would otherwise pull all the train's times back to its own.
    private void ForgetRefutedBy(int id, int time)
    {
        var train = day.Rows[Events.RowOf(id)].Train;
        for (int later = Events.Arrival(_timetable.LastRow(train)); later > id; later--)
        {
            if (!_reported[later] || this[later] >= Math.Min(time, day.Rows.Planned(later)) - FarAhead)
                continue;
            _reported[later] = false;
            Reopen(Events.Departure(_timetable.FirstRow(train)));
        }
    }

    // What was assumed of a coupled portion, or beyond either end of a diversion, rested on this event.
    private void TakeBack(int id)
    {
        if (_reported[id] || !Happened(id))
            return;
        this[id] = NoTime;
        foreach (int coupled in _timetable.Formations.EventsWith(id))
            Reopen(coupled);
        var row = Events.RowOf(id);
        if (Events.IsDeparture(id))
            return;
        if (_timetable.Original(row) != row)
            Reopen(Events.Arrival(_timetable.Original(row)));
        foreach (var start in _timetable.DiversionsOf(day.Rows[row].Train).Select(_timetable.FirstRow))
        {
            if (_timetable.Original(start) == row)
                Reopen(Events.Departure(start));
        }
    }

    private bool HasChanged(CallIndex first, CallIndex last, Written basis)
    {
        for (var row = first; row <= last; row++)
        {
            ref readonly var now = ref calls[row];
            ref readonly var was = ref basis.Calls[row];
            if (now.Arrival != was.Arrival || now.Departure != was.Departure)
                return true;
            if (HasBegun(row) && (now.Platform != was.Platform || now.Track != was.Track))
                return true;
        }

        var events = Events.Arrival(first)..Events.Arrival(last.Next);
        return !_reported.AsSpan(events).SequenceEqual(basis.Reported.AsSpan(events));
    }

    private TrainTimes Pack(TrainIndex train, CallIndex first, CallIndex last)
    {
        var packed = new TrainTimes { Train = day.Runs[train] };
        packed.Times.Capacity = 2 * (last - first + 1);
        packed.Reported.AddRange(_reported[Events.Arrival(first)..Events.Arrival(last.Next)]);
        for (var row = first; row <= last; row++)
        {
            packed.Times.Add(calls[row].Arrival);
            packed.Times.Add(calls[row].Departure);
            if (HasBegun(row) && calls[row].Platform is { } platform && platform != day.Rows[row].Call.Platform)
                packed.Platforms[row - first] = platform;
            if (calls[row].Departure != NoTime && calls[row].Track != day.Rows[row].Track)
                packed.Tracks[row - first] = calls[row].Track;
        }

        return packed;
    }

    /// <summary>The trains as the snapshot of a step has them.</summary>
    private sealed record Written(long Step, RecordedCall[] Calls, bool[] Reported);
}
