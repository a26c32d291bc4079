namespace RailOps.Scheduling;

/// <summary>
/// How far the events of a schedule without conflicts can be put off while every order stands. The graph keeps only the
/// orders that hold something back, so the others are read from its resources.
/// </summary>
public sealed class SlackFinder
{
    /// <summary>
    /// Gaps that depend on both activities need not add up, so each is tied to so many of those before it.
    /// </summary>
    private const int Leaders = 2;

    private readonly ReusableList<Tie> _ties = new();
    private readonly int[] _firstTie, _byTime, _reached;

    /// <param name="instants">Activities that may take no longer than they do.</param>
    public SlackFinder(EventGraph graph, Func<int, bool> instants)
    {
        Times = [.. Enumerable.Range(0, graph.EventCount).Select(id => graph.EventAt(id).Time)];
        _firstTie = [.. Times.Select(_ => -1)];
        _reached = [.. Times.Select(_ => int.MaxValue)];
        _byTime = [.. Enumerable.Range(0, Times.Length)];
        Array.Sort([.. _byTime.Select(id => ((long)Times[id] << 32) | (uint)id)], _byTime);
        for (int id = 0; id < graph.ActivityCount; id++)
        {
            if (graph.ActivityAt(id) is not { From: >= 0, To: >= 0 } activity)
                continue;
            Add(activity.From, activity.To, activity.Mode.Duration);
            if (instants(id))
                Add(activity.To, activity.From, Times[activity.From] - Times[activity.To]);
        }

        foreach (int[] queue in graph.Occupancy.Queues())
        {
            for (int second = 1; second < queue.Length; second++)
            {
                for (int first = second - 1;
                    first >= 0 && (second - first <= Leaders || graph.ActivityAt(queue[first]).Begun); first--)
                {
                    Order(graph, graph.ActivityAt(queue[first]), graph.ActivityAt(queue[second]));
                }
            }
        }

        graph.Work += 2 * _ties.Count;
    }

    public int[] Times { get; }

    /// <summary>
    /// Lowers each event's limit until the schedule in which all take theirs is valid. None may be before its time.
    /// </summary>
    public void PullBack(int[] limits)
    {
        for (bool moved = true; moved;)
        {
            moved = false;
            for (int rank = _byTime.Length - 1; rank >= 0; rank--)
            {
                for (int id = _byTime[rank], tie = _firstTie[id]; tie >= 0; tie = _ties[tie].Next)
                {
                    int limit = limits[_ties[tie].To] - _ties[tie].Gap;
                    moved = moved || limit < limits[id];
                    limits[id] = Math.Min(limits[id], limit);
                }
            }
        }
    }

    /// <summary>Raises the times until they are a valid schedule.</summary>
    public void PushOn(int[] times)
    {
        for (bool moved = true; moved;)
        {
            moved = false;
            foreach (int id in _byTime)
            {
                for (int tie = _firstTie[id]; tie >= 0; tie = _ties[tie].Next)
                {
                    ref int time = ref times[_ties[tie].To];
                    moved = moved || times[id] + _ties[tie].Gap > time;
                    time = Math.Max(time, times[id] + _ties[tie].Gap);
                }
            }
        }
    }

    /// <summary>
    /// The marked events that putting one off would move, and how long it can wait before it does. It stops at each.
    /// </summary>
    public List<(int Event, int Slack)> Reach(int from, int longest, bool[] marked)
    {
        var open = new PriorityQueue<int, int>([(from, 0)]);
        var found = new List<(int, int)>();
        var seen = new List<int> { from };
        _reached[from] = 0;
        while (open.TryDequeue(out int id, out int slack))
        {
            if (slack > _reached[id])
                continue;
            if (id != from && marked[id])
            {
                found.Add((id, slack));
                continue;
            }

            for (int index = _firstTie[id]; index >= 0; index = _ties[index].Next)
            {
                var tie = _ties[index];
                int further = slack + Times[tie.To] - Times[id] - tie.Gap;
                if (further >= longest || further >= _reached[tie.To])
                    continue;
                seen.Add(tie.To);
                _reached[tie.To] = further;
                open.Enqueue(tie.To, further);
            }
        }

        seen.ForEach(id => _reached[id] = int.MaxValue);
        return found;
    }

    private void Order(EventGraph graph, in Activity first, in Activity second)
    {
        var separation = graph.Occupancy.Between(first, second, first.Mode.Resource);
        if (separation.IsNone || graph.Occupancy.Shortfall(first, second, separation) > 0)
            return;
        if (separation.Following)
        {
            Add(first.From, second.From, separation.Gap);
            Add(first.To, second.To, separation.Gap);
        }
        else
        {
            Add(first.LastEvent, second.FirstEvent, first.Tail + separation.Gap + second.Lead);
        }
    }

    private void Add(int from, int to, int gap)
    {
        _ties.Add(new(to, gap, _firstTie[from]));
        _firstTie[from] = _ties.Count - 1;
    }

    private readonly record struct Tie(int To, int Gap, int Next);
}
