using System.Runtime.CompilerServices;

namespace RailOps.Scheduling;

// This part of the type propagates times. They rise at once when a constraint is added, and fall on Relax after some
// were lifted.
public sealed partial class EventGraph
{
    private const int ViaActivity = -1;
    private const int ViaNothing = -2;

    private readonly int _horizon;
    private readonly ReusableList<int> _raised = new();
    private readonly ReusableList<int> _loosened = new();
    private readonly ReusableList<int> _stale = new();
    private int[] _cause;
    private int _pushedFirst;

    /// <summary>A change that takes the cost above this is given up as soon as that shows.</summary>
    public long Ceiling { get; set; } = long.MaxValue;

    /// <summary>The event that the last impossible change could not move.</summary>
    public int Stuck { get; private set; } = -1;

    /// <summary>Brings forward whatever lifted constraints were holding back.</summary>
    public void Relax()
    {
        for (int head = 0; head < _loosened.Count; head++)
        {
            for (int id = _loosened[head]; id >= 0;)
            {
                ref var point = ref _events[id];
                int old = point.Time;
                int time = EarliestTime(point);
                if (time >= old)
                    break;
                Move(id, ref point, time);
                for (int arc = point.FirstOut; arc >= 0; arc = _arcs[arc].NextOut)
                {
                    // A tied event may have come part of the way already.
                    if (_events[_arcs[arc].To].Time == old + _arcs[arc].Gap || _arcs[arc].Kind == ArcKind.Tie)
                        _loosened.Add(_arcs[arc].To);
                }

                id = point.Next;
            }
        }

        _loosened.Count = 0;
    }

    /// <summary>
    /// Makes an event later than it need be, within the room that the caller has found for it. Undo it before any other
    /// change.
    /// </summary>
    public void Postpone(int id, int time) => Move(id, ref _events[id], time);

    /// <summary>
    /// The arcs along which the last impossible change reached <see cref="Stuck"/>. Ask before undoing it.
    /// </summary>
    public void TraceFailure(ReusableList<Arc> path)
    {
        path.Count = 0;
        for (int id = Stuck, steps = 0; id != _pushedFirst && steps < _events.Length; steps++)
        {
            if (_cause[id] >= 0)
                path.Add(_arcs[_cause[id]]);
            id = _cause[id] >= 0 ? _arcs[_cause[id]].From : _events[id].Previous;
        }
    }

    /// <summary>
    /// The event that keeps this one from being sooner, or -1; and the arc by which, or -1 if it is the activity
    /// before.
    /// </summary>
    public (int Event, int Arc) HolderOf(int id)
    {
        ref readonly var point = ref _events[id];
        int arc = point.FirstIn;
        while (arc >= 0 && !Holds(_arcs[arc], point))
            arc = _arcs[arc].NextIn;
        return (arc >= 0 ? _arcs[arc].From : point.Time > point.Earliest ? point.Previous : -1, arc);
    }

    /// <summary>
    /// Tells the occupancy index of the times that have changed. It looks far less often than they change.
    /// </summary>
    public void RefreshOccupancy()
    {
        foreach (int id in _stale.Items)
        {
            ref var point = ref _events[id];
            point.Stale = false;
            Refresh(point.Before);
            Refresh(point.After);
        }

        _stale.Count = 0;
    }

    private void Refresh(int activity)
    {
        if (activity < 0)
            return;
        Touched.Add(activity);
        Occupancy.Update(activity, _activities[activity]);
        for (var (attached, end) = AttachedTo(activity); attached < end; attached++)
            Occupancy.Update(attached, _activities[attached]);
    }

    // Tied events would hold each other up for ever, so each looks only at what else holds the others.
    private int EarliestTime(in Event point, bool withTies = true)
    {
        int time = point.Previous < 0
            ? point.Earliest
            : Math.Max(point.Earliest, _events[point.Previous].Time + point.PreviousGap);
        for (int id = point.FirstIn; id >= 0; id = _arcs[id].NextIn)
        {
            ref var arc = ref _arcs[id];
            if (arc.Kind != ArcKind.Tie)
                time = Math.Max(time, arc.Gap + (arc.From < 0 ? 0 : _events[arc.From].Time));
            else if (withTies)
                time = Math.Max(time, EarliestTime(_events[arc.From], withTies: false));
        }

        return time;
    }

    private bool Holds(in Arc arc, in Event point) => SlackOf(arc) <= 0
        && (arc.Kind != ArcKind.Tie
            || EarliestTime(_events[arc.From], withTies: false) > EarliestTime(point, withTies: false));

    // If the push comes round to the event that it came from, the constraints form a cycle that no times can satisfy.
    private bool Push(int first, int time, int source, int cause)
    {
        if (time <= _events[first].Time)
            return true;
        _pushedFirst = first;
        _raised.Count = 0;
        if (!Raise(first, time, source, cause))
            return false;
        _raised.Add(first);
        for (int head = 0; head < _raised.Count; head++)
        {
            ref var point = ref _events[_raised[head]];
            while (true)
            {
                for (int id = point.FirstOut; id >= 0; id = _arcs[id].NextOut)
                {
                    ref var arc = ref _arcs[id];
                    if (point.Time + arc.Gap <= _events[arc.To].Time)
                        continue;
                    if (!Raise(arc.To, point.Time + arc.Gap, source, id))
                        return false;
                    _raised.Add(arc.To);
                }

                if (point.Next < 0 || point.Time + point.NextGap <= _events[point.Next].Time)
                    break;
                if (!Raise(point.Next, point.Time + point.NextGap, source, ViaActivity))
                    return false;
                point = ref _events[point.Next];
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Raise(int id, int time, int source, int cause)
    {
        ref var point = ref _events[id];
        _cause[id] = cause;
        if (id != source && !point.Fixed && time <= _horizon && Cost <= Ceiling
            && (point.TimeCost == 0 || time <= TimeCosts[point.TimeCost].Latest))
        {
            Move(id, ref point, time);
            return true;
        }

        Stuck = id;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int id, ref Event point, int time)
    {
        _trail.Add(new TrailEntry(TrailEntryKind.Time, id, point.Time));
        Work++;
        SetTime(id, ref point, time);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetTime(int id, ref Event point, int time)
    {
        Cost += point.Weight * (Math.Max(time, point.Due) - Math.Max(point.Time, point.Due));
        if (point.TimeCost != 0)
            Cost += ChargeAt(point, time) - ChargeAt(point, point.Time);
        point.Time = time;
        if (point.Stale)
            return;
        point.Stale = true;
        _stale.Add(id);
    }
}
