namespace RailOps.Scheduling;

/// <summary>
/// Events at the earliest times that their activities and arcs allow, and the cost of that schedule. Every change is
/// propagated at once and can be undone. A change that returns false has left the graph half changed: undo it.
/// </summary>
/// <remarks>
/// A chain, such as a unit's day, is a row of events with one activity between each two. An activity holds a resource.
/// Where two would hold one at once, an arc puts one of them first, so arcs exist only where there was a conflict.
/// Events, activities and arcs are numbered structs in flat arrays, and -1 stands for none. Each change goes on a
/// trail, so that a move costs as little to take back as to make. docs/design/solver.md has a picture.
/// </remarks>
public sealed partial class EventGraph
{
    /// <summary>How many steps of <see cref="Work"/> make one unit of a work limit.</summary>
    public const long StepsPerUnit = 25_000;

    private readonly ReusableList<Arc> _arcs = new();
    private readonly ReusableList<int> _freeArcs = new();
    private readonly AttachedActivities? _attachedActivities;
    private Event[] _events;
    private Activity[] _activities;
    private int _hosts;
    private TimeCost[] _timeCosts = [TimeCost.Free];
    private int _addedTimeCosts;
    private bool _loading;

    /// <param name="horizon">No event may be later.</param>
    public EventGraph(
        int events, int activities, Resource[] resources, int horizon, AttachedActivities? attachedActivities = null)
    {
        _attachedActivities = attachedActivities;
        _hosts = activities;
        _events = new Event[events];
        _activities = new Activity[activities + (attachedActivities?.Count ?? 0)];
        _cause = new int[events];
        _horizon = horizon;
        Touched = new IndexSet(activities);
        Occupancy = new Occupancy(this, resources, activities, attachedActivities);
    }

    public Occupancy Occupancy { get; }

    /// <summary>
    /// The activities that were replaced or moved since the load, and those that the caller adds. Work on a large graph
    /// can then follow the disturbance. It is up to date after <see cref="RefreshOccupancy"/>.
    /// </summary>
    public IndexSet Touched { get; }

    public int EventCount => _events.Length;

    public int ActivityCount => _activities.Length;

    /// <summary>
    /// Lateness, modes, activities and reversed orders. Overruns are priced by <see cref="Overruns"/>.
    /// </summary>
    public long Cost { get; private set; }

    /// <summary>The price of each arc that turns round an order in force. Set it only while loading.</summary>
    public long ReversalCost { get; set; }

    /// <summary>The first is free.</summary>
    public TimeCost[] TimeCosts
    {
        get => _timeCosts;
        init => _timeCosts = value;
    }

    /// <summary>Counts steps of propagation and search: a clock that is the same on every machine.</summary>
    public long Work { get; set; }

    /// <summary>Includes free places, of kind <see cref="ArcKind.None"/>.</summary>
    public ReadOnlySpan<Arc> Arcs => _arcs.Items;

    public ref readonly Event EventAt(int id) => ref _events[id];

    public ref readonly Activity ActivityAt(int id) => ref _activities[id];

    public ref readonly Arc ArcAt(int id) => ref _arcs[id];

    /// <summary>The activity itself, unless it is an attached activity.</summary>
    public int HostOf(int activity) => activity < _hosts ? activity : _attachedActivities!.HostOf(activity);

    public (int First, int End) AttachedTo(int activity) =>
        _attachedActivities is null || activity >= _hosts ? default : _attachedActivities.Of(activity);

    public int StartOf(in Activity activity) => _events[activity.FirstEvent].Time - activity.Lead;

    public int EndOf(in Activity activity) => _events[activity.LastEvent].Time + activity.Tail;

    /// <summary>The activity that ends where this one starts, or -1.</summary>
    public int Preceding(int activity) => _activities[activity].From is >= 0 and int from ? _events[from].Before : -1;

    /// <summary>The activity that starts where this one ends, or -1.</summary>
    public int Following(int activity) => _activities[activity].To is >= 0 and int to ? _events[to].After : -1;

    /// <summary>
    /// Whether the activity could be in a conflict. What is as planned cannot conflict with anything else that is.
    /// </summary>
    public bool Deviates(in Activity activity) => activity.Exists
        && (activity.Restricted || activity.Mode.Cost > 0 || activity.Mode.Resource != activity.PlannedResource
            || StartOf(activity) != activity.PlannedStart || EndOf(activity) != activity.PlannedEnd);

    public int SlackOf(in Arc arc) => _events[arc.To].Time - arc.Gap - (arc.From < 0 ? 0 : _events[arc.From].Time);

    public void SetGuideTime(int id, int time) => _events[id].GuideTime = time;

    public bool SetEvent(int id, int earliest, long weight, int timeCost = 0)
    {
        ref var point = ref _events[id];
        if (_loading)
        {
            Rewrite(ref point, earliest, weight: 0, timeCost: 0);
            point.Time = earliest;
            Rewrite(ref point, earliest, weight, timeCost);
            return true;
        }

        RecordBounds(id);
        Rewrite(ref point, earliest, weight, timeCost);
        _loosened.Add(id);
        return Push(id, earliest, -1, ViaNothing);
    }

    /// <summary>
    /// Replaces an activity and lifts its decisions. None but attached activities may start or end at the same events.
    /// </summary>
    public bool SetActivity(int id, in Activity activity)
    {
        if (_loading)
        {
            Install(id, activity);
            if (Deviates(activity))
                Touched.Add(HostOf(id));
            return true;
        }

        Release(id);
        RecordActivity(id);
        Touched.Add(HostOf(id));
        if (id < _hosts && _activities[id] is { From: >= 0, To: >= 0 and int freed })
            _loosened.Add(freed);
        Install(id, activity);
        if (activity.From < 0 || activity.To < 0 || id >= _hosts)
            return true;
        Relax();
        return Push(activity.To, _events[activity.From].Time + activity.Mode.Duration, activity.From, ViaActivity);
    }

    public bool SetMode(int id, in Mode mode) => SetActivity(id, _activities[id] with { Mode = mode });

    /// <summary>
    /// Lengthens a chain by an activity that was absent and the unused event at which it ends. Nothing else moves, so a
    /// chain that is being laid anew does not drag the rest of the schedule back and forth.
    /// </summary>
    public void Extend(int id, in Activity activity, int earliest, int timeCost)
    {
        RecordActivity(id);
        RecordBounds(activity.To);
        Touched.Add(id);
        Install(id, activity);
        ref var end = ref _events[activity.To];
        Rewrite(ref end, earliest, 0, timeCost);
        Move(activity.To, ref end, Math.Min(EarliestTime(end), _horizon + 1));
    }

    /// <summary>Adds a time cost to a graph that was made without any, and gives its number.</summary>
    public int AddTimeCost(TimeCost timeCost)
    {
        if (++_addedTimeCosts == _timeCosts.Length)
            Array.Resize(ref _timeCosts, 2 * _timeCosts.Length);
        _timeCosts[_addedTimeCosts] = timeCost;
        return _addedTimeCosts;
    }

    /// <summary>What an event would cost at a time.</summary>
    public long CostAt(int id, int time) =>
        (_events[id].Weight * Math.Max(0, time - _events[id].Due)) + ChargeAt(_events[id], time);

    public bool IsCharged(int id) => ChargeAt(_events[id], _events[id].Time) > 0;

    /// <summary>Whether an event is past its deadline, which only a change of its own terms can bring about.</summary>
    public bool IsOverdue(int id) => _events[id].Time > Math.Min(_horizon, TimeCosts[_events[id].TimeCost].Latest);

    private long ChargeAt(in Event point, int time)
    {
        var timeCost = _timeCosts[point.TimeCost];
        return timeCost.At(timeCost.FromDue ? time - point.Due : time);
    }

    private void Rewrite(ref Event point, int earliest, long weight, int timeCost)
    {
        Cost -= point.Cost + ChargeAt(point, point.Time);
        point.Earliest = earliest;
        point.Weight = weight;
        point.TimeCost = timeCost;
        Cost += point.Cost + ChargeAt(point, point.Time);
    }

    private void Install(int id, in Activity activity)
    {
        ref var old = ref _activities[id];
        bool links = id < _hosts;
        if (links && old.From >= 0)
        {
            _events[old.From].After = -1;
            _events[old.From].Next = -1;
        }

        if (links && old.To >= 0)
        {
            _events[old.To].Before = -1;
            _events[old.To].Previous = -1;
        }

        if (old.Mode.Resource >= 0)
            Occupancy.Leave(id, old.Mode.Resource);
        Cost += activity.Cost + activity.Mode.Cost - old.Cost - old.Mode.Cost;

        old = activity;
        if (links && activity.From >= 0)
        {
            ref var from = ref _events[activity.From];
            from.After = id;
            from.Next = activity.To;
            from.NextGap = activity.Mode.Duration;
        }

        if (links && activity.To >= 0)
        {
            ref var to = ref _events[activity.To];
            to.Before = id;
            to.Previous = activity.From;
            to.PreviousGap = activity.Mode.Duration;
        }

        if (activity.Mode.Resource >= 0)
            Occupancy.Enter(id, activity);
    }
}
