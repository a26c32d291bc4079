namespace RailOps.Scheduling;

/// <summary>
/// At its earliest times an activity starts as soon as it can and then waits inside itself, which may cost. This starts
/// such activities later where nobody is in the way, and prices what is left.
/// </summary>
public sealed class Overruns(EventGraph graph, IChoices choices, PendingConflicts conflicts)
{
    private readonly ReusableList<long> _latestFirst = new();
    private readonly ReusableList<int> _left = new();

    /// <summary>
    /// The activities with a direction that could not be started late enough when the price was last worked out.
    /// </summary>
    public ReadOnlySpan<int> Left => _left.Items;

    /// <summary>What overruns add to the graph's cost once starts are postponed. The graph is left as it was.</summary>
    public long Price()
    {
        _left.Count = 0;
        if (conflicts.Overrunning.Members.IsEmpty)
            return 0;
        int mark = graph.Mark();
        long before = graph.Cost;
        Postpone(conflicts.Overrunning.Members, freeOfCharge: false);
        long price = graph.Cost - before;
        foreach (int id in conflicts.Overrunning.Members)
        {
            ref readonly var activity = ref graph.ActivityAt(id);
            price += activity.OverrunWeight * conflicts.OverrunOf(activity);
            if (activity.Direction != 0 && conflicts.OverrunOf(activity) > 0)
                _left.Add(id);
        }

        graph.Undo(mark);
        return price;
    }

    /// <summary>
    /// Postpones starts to spare the cost of overruns, and then any other waiting that can be moved for nothing. Undo
    /// it after reading.
    /// </summary>
    public void PostponeAll()
    {
        Postpone(conflicts.Overrunning.Members, freeOfCharge: false);
        Postpone(conflicts.Disturbed.Members, freeOfCharge: true);
    }

    // The latest activity goes first, so that each makes room for the one before it in a queue.
    private void Postpone(ReadOnlySpan<int> activities, bool freeOfCharge)
    {
        _latestFirst.Count = 0;
        foreach (int id in activities)
        {
            ref readonly var activity = ref graph.ActivityAt(id);
            if (activity is { From: >= 0, To: >= 0, Direction: not 0 }
                && (freeOfCharge || conflicts.OverrunOf(activity) > 0))
            {
                _latestFirst.Add(((long)-graph.StartOf(activity) << 32) | (uint)id);
            }
        }

        _latestFirst.Items.Sort();
        foreach (long key in _latestFirst.Items)
        {
            int id = (int)key;
            ref readonly var activity = ref graph.ActivityAt(id);
            int usual = Math.Max(activity.Mode.Duration, activity.PlannedEnd - activity.PlannedStart);
            int wanted = freeOfCharge
                ? graph.EndOf(activity) - graph.StartOf(activity) - usual
                : conflicts.OverrunOf(activity);
            long mostPerSecond = freeOfCharge ? 0 : activity.OverrunWeight - 1;
            long weight = graph.EventAt(activity.From).Weight;
            if (weight <= mostPerSecond)
                Postpone(id, Affordable(graph.Preceding(id), wanted, mostPerSecond - weight));
        }
    }

    // The activity before grows by as much, and may then overrun in its turn.
    private int Affordable(int before, int wanted, long mostPerSecond)
    {
        if (before < 0 || graph.ActivityAt(before).OverrunWeight == 0)
            return wanted;
        ref readonly var activity = ref graph.ActivityAt(before);
        int free = activity.Mode.Allowance - (graph.EndOf(activity) - graph.StartOf(activity));
        if (wanted <= free)
            return wanted;
        if (activity.OverrunWeight > mostPerSecond)
            return free;
        conflicts.Overrunning.Add(before);
        return wanted;
    }

    // Activities that start at tied events can be put off only together.
    private void Postpone(int id, int seconds)
    {
        int from = graph.ActivityAt(id).From;
        seconds = RoomAtStart(id, seconds);
        foreach (int tied in graph.TiedTo(from))
        {
            int along = graph.EventAt(tied).After;
            ref readonly var other = ref graph.ActivityAt(along);
            seconds = RoomAtStart(
                along, Math.Min(seconds, graph.EndOf(other) - graph.StartOf(other) - other.Mode.Duration));
        }

        if (seconds <= 0)
            return;
        int mark = graph.Mark();
        int time = graph.EventAt(from).Time + seconds;
        graph.Postpone(from, time);
        bool staysOpen = StaysOpen(id);
        foreach (int tied in graph.TiedTo(from))
        {
            graph.Postpone(tied, time);
            staysOpen &= StaysOpen(graph.EventAt(tied).After);
        }

        if (!staysOpen)
            graph.Undo(mark);
    }

    private int RoomAtStart(int id, int seconds)
    {
        int from = graph.ActivityAt(id).From;
        ref readonly var start = ref graph.EventAt(from);
        if (seconds <= 0 || start.Fixed || start.Before < 0 || graph.ActivityAt(start.Before).Lead > 0)
            return 0;
        for (int arc = start.FirstOut; arc >= 0; arc = graph.ArcAt(arc).NextOut)
        {
            if (graph.ArcAt(arc).Kind == ArcKind.Given)
                seconds = Math.Min(seconds, graph.SlackOf(graph.ArcAt(arc)));
        }

        foreach (int host in (ReadOnlySpan<int>)[start.Before, id])
        {
            seconds = Room(host, seconds);
            for (var (attached, end) = graph.AttachedTo(host); attached < end; attached++)
            {
                if (graph.ActivityAt(attached).LastEvent == from)
                    seconds = Room(attached, seconds);
            }
        }

        return seconds;
    }

    // The room is how far the event that the activity shares with its neighbour can move before someone behind is in
    // the way.
    private int Room(int id, int wanted)
    {
        ref readonly var activity = ref graph.ActivityAt(id);
        if (wanted <= 0 || activity.Mode.Resource < 0)
            return wanted;
        int start = graph.StartOf(activity);
        int end = graph.EndOf(activity);
        foreach (int behind in graph.Occupancy.Near(activity.Mode.Resource, start, end + wanted))
        {
            ref readonly var other = ref graph.ActivityAt(behind);
            var separation = graph.Occupancy.Between(activity, other, activity.Mode.Resource);
            if (behind == id || separation.IsNone
                || graph.Occupancy.Shortfall(other, activity, separation.Reversed) <= 0)
            {
                continue;
            }

            if (separation.Following || activity.Direction == 0)
                wanted = Math.Min(wanted, graph.StartOf(other) - separation.Gap - (separation.Following ? start : end));
        }

        return wanted;
    }

    private bool StaysOpen(int id)
    {
        for (; id >= 0 && graph.ActivityAt(id).Restricted;
            id = graph.Following(id) is >= 0 and int between ? graph.Following(between) : -1)
        {
            if (choices.OpenFrom(id, graph.ActivityAt(id).Mode) != graph.StartOf(graph.ActivityAt(id)))
                return false;
        }

        return true;
    }
}
