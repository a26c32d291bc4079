using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// When events are due if nobody follows any advice, as in shadow mode. A train stays as late as it last was, and later
/// only for a known delay, for its unit, or until a closed place has opened.
/// </summary>
internal sealed class UnadvisedTimes
{
    private readonly OperatingDay _day;
    private readonly PlanInForce _timetabled;
    private readonly TrainRecords _progress;
    private readonly HashSet<CallIndex> _cancelled;
    private readonly Barriers _barriers;
    private readonly ILookup<int, Delay> _delays;
    private readonly int[] _times;
    private readonly bool[] _isTimed;

    /// <param name="timetabled">The timetable, with the diversions that trains have taken or feeds announce.</param>
    /// <param name="cancelled">The legs that the operator has cancelled.</param>
    public UnadvisedTimes(
        OperatingDay day, PlanInForce timetabled, TrainRecords progress, HashSet<CallIndex> cancelled,
        Barriers barriers, KnownDelays delays)
    {
        _day = day;
        _timetabled = timetabled;
        _progress = progress;
        _cancelled = cancelled;
        _barriers = barriers;
        _delays = delays.All.Select(known => known.Delay).ToLookup(delays.EventOf);
        _times = new int[2 * day.Rows.Length];
        _isTimed = new bool[_times.Length];
    }

    /// <summary>When an event has happened or is due, or <see cref="Day.NoTime"/> if it does not run.</summary>
    public int TimeOf(int id)
    {
        if (_progress.Happened(id))
            return _progress[id];
        if (_timetabled.Plan.TimeOf(id) == Day.NoTime || _cancelled.Contains(Events.LegOf(id)))
            return Day.NoTime;
        if (!_isTimed[id])
            TimeWithThoseBefore(id);
        return _times[id];
    }

    // A unit's day can have thousands of events, which is too many for recursion.
    private void TimeWithThoseBefore(int id)
    {
        Stack<int> untimed = [];
        for (int one = id; one >= 0 && !_isTimed[one] && !_progress.Happened(one); one = Before(one))
        {
            _isTimed[one] = true;
            untimed.Push(one);
        }

        foreach (int one in untimed)
            _times[one] = _barriers.SoonestAsPlanned(one, Unhindered(one), _timetabled.Plan);
    }

    /// <summary>The unit's event before this one, or -1 if none is known.</summary>
    private int Before(int id)
    {
        var row = Events.RowOf(id);
        int before = !Events.IsDeparture(id) || _timetabled.Plan.Arrives(row) ? id - 1
            : _timetabled.LinkAt(row) is { } link ? Events.Arrival(link.ArrivalRow)
            : -1;
        return before < 0 || _cancelled.Contains(Events.LegOf(before)) ? -1 : before;
    }

    private int Unhindered(int id)
    {
        int planned = _timetabled.Plan.TimeOf(id);
        int time = planned + DelayOf(id, DelayKind.LateDeparture);
        int longer = Math.Max(DelayOf(id, DelayKind.LongerRun), DelayOf(id, DelayKind.LongerDwell));
        int before = Before(id);
        if (before < 0)
            return Math.Max(time, planned + longer);
        int between = planned - _timetabled.Plan.TimeOf(before);
        if (Events.IsDeparture(id) && _day.Rows[Events.RowOf(id)] is { IsFirst: true, IsNewPath: false })
            return Math.Max(Math.Max(time, planned + longer), TimeOf(before) + TurnTime(id, between));
        return Math.Max(time, TimeOf(before) + between + longer);
    }

    private int TurnTime(int id, int planned) =>
        Math.Min(planned, _day.Timetable.Policy.TurnTimeAt(_timetabled.Plan.StationOf(Events.RowOf(id))));

    private int DelayOf(int id, DelayKind kind) =>
        _delays.Count == 0 ? 0 : _delays[id].FirstOrDefault(delay => delay.Kind == kind)?.Seconds ?? 0;
}
