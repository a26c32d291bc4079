namespace RailOps.Scheduling;

/// <summary>
/// The activities that may be in conflict, earliest first and then by number. It learns of them from the graph's trail.
/// </summary>
public sealed class PendingConflicts(EventGraph graph)
{
    private readonly PriorityQueue<int, long> _queue = new();
    private readonly bool[] _queued = new bool[graph.ActivityCount];

    /// <summary>Activities that are late, or in a mode that costs.</summary>
    public IndexSet Disturbed { get; } = new(graph.ActivityCount);

    /// <summary>Activities that take longer than their allowance.</summary>
    public IndexSet Overrunning { get; } = new(graph.ActivityCount);

    /// <summary>
    /// Whether the graph has activities that deviate and yet are not among the touched. Such an obstacle may be in the
    /// way of a touched activity that is as planned, so a build then looks at those too.
    /// </summary>
    public bool HasObstacles { get; set; }

    public bool IsDisturbed(int id) =>
        graph.ActivityAt(id) is { Exists: true, Ended: false } activity && IsDear(activity);

    public int OverrunOf(in Activity activity) => activity.OverrunWeight == 0
        ? 0
        : Math.Max(0, Math.Min(graph.EndOf(activity), activity.OverrunUntil) - graph.StartOf(activity)
            - activity.Mode.Allowance);

    public void AddChangesSince(int mark)
    {
        foreach (var step in graph.Trail[mark..])
        {
            if (step.Kind == TrailEntryKind.Time)
            {
                AddChanged(graph.EventAt(step.Id).Before);
                AddChanged(graph.EventAt(step.Id).After);
            }
            else if (step.Kind == TrailEntryKind.Activity)
            {
                AddChanged(step.Id);
            }
        }
    }

    public void AddDeviations()
    {
        Disturbed.Clear();
        Overrunning.Clear();
        graph.RefreshOccupancy();
        foreach (int id in graph.Touched.Members)
        {
            // An activity that holds no resource can overrun at its planned times, without being in anybody's way.
            if (HasObstacles || graph.Deviates(graph.ActivityAt(id)) || OverrunOf(graph.ActivityAt(id)) > 0)
                Add(id);
            for (var (attached, end) = graph.AttachedTo(id); attached < end; attached++)
            {
                if (HasObstacles || graph.Deviates(graph.ActivityAt(attached)))
                    Add(attached);
            }
        }
    }

    public void Add(int id)
    {
        if (!_queued[id] && graph.ActivityAt(id).Exists)
            Defer(id, graph.StartOf(graph.ActivityAt(id)));
    }

    public void Defer(int id, int time)
    {
        _queued[id] = true;
        _queue.Enqueue(id, ((long)time << 32) | (uint)id);
    }

    public bool TryTake(out int id, out int time)
    {
        while (_queue.TryDequeue(out id, out long key))
        {
            time = (int)(key >> 32);
            graph.Work += 3;
            _queued[id] = false;
            ref readonly var activity = ref graph.ActivityAt(id);
            if (!activity.Exists || graph.StartOf(activity) > time)
            {
                Add(id);
                continue;
            }

            if (IsDear(activity))
                Disturbed.Add(id);
            if (OverrunOf(activity) > 0)
                Overrunning.Add(id);
            return true;
        }

        time = 0;
        return false;
    }

    public void Clear()
    {
        foreach (var (id, _) in _queue.UnorderedItems)
            _queued[id] = false;
        _queue.Clear();
    }

    private bool IsDear(in Activity activity) => activity.Mode.Price > 0
        || graph.EventAt(activity.LastEvent).Time > graph.EventAt(activity.LastEvent).Due
        || (activity.Flexible && graph.TimeCosts.Length > 1 && graph.IsCharged(activity.FirstEvent));

    // Whether a restricted activity is open may depend on when its chain entered the restricted run, so the rest of the
    // run is added too.
    private void AddChanged(int id)
    {
        if (id < 0)
            return;
        for (var (attached, end) = graph.AttachedTo(id); attached < end; attached++)
            Add(attached);
        if (_queued[id])
            return;
        Add(id);
        while (graph.ActivityAt(id).Restricted && graph.Following(id) is >= 0 and int between
            && (id = graph.Following(between)) >= 0)
        {
            if (graph.ActivityAt(id).Restricted)
                Add(id);
        }
    }
}
