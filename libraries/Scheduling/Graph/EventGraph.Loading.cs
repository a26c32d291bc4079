namespace RailOps.Scheduling;

// While a graph is loading, changes are neither propagated nor recorded. That is far quicker for many at once.
public sealed partial class EventGraph
{
    /// <summary>Empties the graph, and begins to load it.</summary>
    public void BeginLoad()
    {
        Array.Fill(_events, Event.Unused);
        Array.Fill(_activities, Activity.Absent);
        Occupancy.Clear();
        Touched.Clear();
        ForgetTrail();
        _arcs.Count = 0;
        _freeArcs.Count = 0;
        _loosened.Count = 0;
        Cost = 0;
        Ceiling = long.MaxValue;
        Work += _events.Length;
        _loading = true;
    }

    /// <summary>
    /// Makes room for so many events and activities in all, and leaves those that it has as they are. It is for a graph
    /// without attached activities, and outdates any search that was made for it.
    /// </summary>
    public void Grow(int events, int activities)
    {
        if (events <= _events.Length && activities <= _activities.Length)
            return;
        _events = [.. _events, .. Enumerable.Repeat(Event.Unused, Math.Max(0, events - _events.Length))];
        _activities = [.. _activities, .. Enumerable.Repeat(Activity.Absent, Math.Max(0, activities - _hosts))];
        _cause = new int[_events.Length];
        _hosts = _activities.Length;
        Touched.Grow(_hosts);
        Occupancy.Grow(_hosts);
    }

    /// <summary>
    /// Lifts all decisions, and begins to load a part of the graph again. That part must hold all that was in
    /// <see cref="Touched"/>. The caller first takes its activities and constraints away, and then sets its events
    /// and activities as in a whole load.
    /// </summary>
    public void BeginPartialLoad()
    {
        ReleaseAll();
        Commit();
        RefreshOccupancy();
        Touched.Clear();
        Ceiling = long.MaxValue;
        _loading = true;
    }

    /// <summary>Ends loading. Returns false if what was loaded cannot be timed.</summary>
    /// <param name="events">Those that were set, in order; null for all.</param>
    public bool EndLoad(IEnumerable<int>? events = null)
    {
        _loading = false;
        _loosened.Count = 0;
        Commit();
        foreach (int id in events ?? Enumerable.Range(0, _events.Length))
        {
            ref var point = ref _events[id];
            if (point.Next >= 0 && !Push(point.Next, point.Time + point.NextGap, id, ViaActivity))
                return false;
            for (int arc = point.FirstOut; arc >= 0; arc = _arcs[arc].NextOut)
            {
                if (!Push(_arcs[arc].To, point.Time + _arcs[arc].Gap, id, arc))
                    return false;
            }
        }

        return true;
    }

    /// <summary>Gives an event what does not change while searching. Only while loading.</summary>
    public void Declare(int id, int due, int standing, bool isFixed, int group = 0)
    {
        ref var point = ref _events[id];
        point.Due = due;
        point.Standing = standing;
        point.Fixed = isFixed;
        point.Group = group;
        HasGroups |= group != 0;
    }
}
