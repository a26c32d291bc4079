namespace RailOps.Scheduling;

/// <summary>
/// The ways to settle a conflict. Each returns false if it is impossible or too dear, and must then be undone.
/// </summary>
public sealed class Remedies(EventGraph graph, IChoices choices, SeededRandom random)
{
    // Two activities could otherwise chase each other from resource to resource for ever.
    private const int SwitchesPerRepair = 3;
    private const int LongestQueue = 4;

    // A mode that opens later than this is no alternative to waiting.
    private const int Soon = 300;

    private readonly ReusableList<Mode> _modes = new();
    private readonly int[] _switches = new int[graph.ActivityCount];

    /// <summary>Numbers the repairs, so that what is firm or locked in one is free in the next.</summary>
    public int Round { get; private set; } = 1;

    /// <summary>Whether the last order was helped by moving an activity to a free resource.</summary>
    public bool SteppedAside { get; private set; }

    public void NextRound() => Round = Round >= int.MaxValue / (2 * SwitchesPerRepair) ? Restart() : Round + 1;

    public bool MaySwitch(int activity) =>
        graph.ActivityAt(activity).Flexible
            && _switches[activity] < (Round + 1) * SwitchesPerRepair;

    public void CountSwitch(int activity) =>
        _switches[activity] = Math.Max(_switches[activity], Round * SwitchesPerRepair) + 1;

    /// <summary>Keeps the activity in its mode for this repair.</summary>
    public void Lock(int activity) => _switches[activity] = (Round + 1) * SwitchesPerRepair;

    /// <summary>
    /// Puts one activity before another, there and along the whole run on which neither can get out of the other's way.
    /// Deciding resource by resource would deadlock.
    /// </summary>
    /// <param name="aside">End the run where one of them can move to a free resource.</param>
    /// <param name="firm">The rest of this repair may not overrule it.</param>
    public bool Order(int first, int second, bool aside, bool firm = false)
    {
        int mark = graph.Mark();
        if (OrderRun(firm))
            return true;

        // The opposite order elsewhere on the run may be what is in the way.
        graph.Undo(mark);
        return Unorder(second, first) && OrderRun(firm: true);

        bool OrderRun(bool firm)
        {
            SteppedAside = false;
            return Impose(first, second, firm) && Walk(first, second, back: true, aside, firm)
                && Walk(first, second, back: false, aside, firm);
        }
    }

    /// <summary>
    /// Lifts the order of two activities on the rest of the run that they share. False if there was none to lift.
    /// </summary>
    public bool Unorder(int first, int second)
    {
        int steps = graph.Trail.Length;
        foreach (bool back in (ReadOnlySpan<bool>)[true, false])
        {
            for (var run = new SharedRun(graph, first, second, back); run.MoveNext();)
                graph.Unorder(run.First, run.Second, Round);
        }

        return graph.Trail.Length > steps;
    }

    /// <summary>
    /// Puts one activity before another on their resource only. An order that overrules another is firm, or the two
    /// could take turns for ever.
    /// </summary>
    public bool Impose(int first, int second, bool firm = false)
    {
        int steps = graph.Trail.Length;
        return graph.Unorder(second, first, Round)
            && graph.Order(first, second, SeparationOf(first, second), firm || graph.Trail.Length > steps ? Round : 0);
    }

    /// <summary>Changes the activity's mode, waits until that is open, and queues behind whoever is there.</summary>
    public bool Switch(int activity, in Mode mode)
    {
        if (!Open(activity, mode))
            return false;
        for (int ahead = 0; ahead < LongestQueue && graph.Occupancy.FirstConflict(activity) is >= 0 and int other;
            ahead++)
        {
            int mark = graph.Mark();
            if (Order(other, activity, aside: true))
                continue;
            graph.Undo(mark);
            if (!Order(activity, other, aside: true))
                return false;
        }

        return true;
    }

    /// <summary>Changes the activity's mode and waits until that is open, whoever is there.</summary>
    public bool Open(int activity, in Mode mode) =>
        (mode == graph.ActivityAt(activity).Mode || choices.Take(activity, mode)) && AwaitOpening(activity);

    public bool AwaitOpening(int activity)
    {
        graph.Relax();
        ref readonly var waiting = ref graph.ActivityAt(activity);
        if (!waiting.Restricted)
            return true;
        int open = choices.OpenFrom(activity, waiting.Mode);
        return open == graph.StartOf(waiting) || (open != IChoices.Never && graph.Wait(activity, open));
    }

    /// <summary>The mode on another resource where the activity would wait least, and of those the cheapest.</summary>
    public bool FindAlternative(int activity, out Mode best, out int leastWait)
    {
        best = default;
        leastWait = int.MaxValue;
        if (!MaySwitch(activity))
            return false;
        ref readonly var moving = ref graph.ActivityAt(activity);
        choices.ListModes(activity, _modes);
        for (int count = 0, offset = random.Next(_modes.Count); count < _modes.Count; count++)
        {
            var mode = _modes[(offset + count) % _modes.Count];
            if (mode.Resource == moving.Mode.Resource || (leastWait == 0 && mode.Price >= best.Price))
                continue;
            int closed = moving.Restricted ? choices.OpenFrom(activity, mode) - graph.StartOf(moving) : 0;
            if (closed > Soon)
                continue;
            graph.Occupancy.FirstConflict(activity, mode.Resource, out int wait);
            wait = Math.Max(wait, closed);
            if (wait < leastWait || (wait == leastWait && mode.Price < best.Price))
            {
                best = mode;
                leastWait = wait;
            }
        }

        return leastWait < Activity.Forever / 2;
    }

    /// <summary>
    /// The mode on another resource where only activities that start later and can move are in the way, and of those
    /// the fewest. Taken in the order of their starts, activities that fit on some resources at all are fitted this way
    /// without any waiting.
    /// </summary>
    public bool FindDisplacing(int activity, out Mode best, out int fewest)
    {
        best = default;
        fewest = int.MaxValue;
        if (!MaySwitch(activity))
            return false;
        ref readonly var moving = ref graph.ActivityAt(activity);
        choices.ListModes(activity, _modes);
        foreach (var mode in _modes.Items)
        {
            if (mode.Resource == moving.Mode.Resource
                || (moving.Restricted && choices.OpenFrom(activity, mode) != graph.StartOf(moving)))
            {
                continue;
            }

            int displaced = CountDisplaced(activity, mode.Resource);
            if (displaced < fewest || (displaced == fewest && mode.Price < best.Price))
            {
                best = mode;
                fewest = displaced;
            }
        }

        return fewest is > 0 and < int.MaxValue;
    }

    // The count is the largest possible number if one of the activities cannot be displaced.
    private int CountDisplaced(int activity, int resource)
    {
        ref readonly var moving = ref graph.ActivityAt(activity);
        int count = 0;
        foreach (int id in resource < 0
            ? []
            : graph.Occupancy.Near(resource, graph.StartOf(moving), graph.EndOf(moving)))
        {
            ref readonly var other = ref graph.ActivityAt(id);
            var separation = graph.Occupancy.Between(moving, other, resource);
            if (id == activity || separation.IsNone || graph.Occupancy.Shortfall(moving, other, separation) <= 0
                || graph.Occupancy.Shortfall(other, moving, separation.Reversed) <= 0)
            {
                continue;
            }

            if (graph.StartOf(other) <= graph.StartOf(moving) || !MaySwitch(id))
                return int.MaxValue;
            count++;
        }

        return count;
    }

    private Separation SeparationOf(int one, int other) =>
        graph.Occupancy.Between(graph.ActivityAt(one), graph.ActivityAt(other), graph.ActivityAt(one).Mode.Resource);

    private bool Walk(int first, int second, bool back, bool aside, bool firm)
    {
        for (var run = new SharedRun(graph, first, second, back); run.MoveNext() && (back || !run.Opposed);)
        {
            first = run.First;
            second = run.Second;
            ref readonly Activity one = ref graph.ActivityAt(first);
            ref readonly Activity other = ref graph.ActivityAt(second);
            var separation = graph.Occupancy.Between(one, other, one.Mode.Resource);
            if (separation.IsNone)
                return true;
            if (graph.Occupancy.Shortfall(one, other, separation) <= 0)
            {
                if (back || one.Flexible || other.Flexible)
                    return true;
                continue;
            }

            // Activities that were planned to overlap can change places anywhere.
            if (separation.Gap <= 0 && graph.Occupancy.Shortfall(other, one, separation.Reversed) <= 0)
                return true;
            if (aside && StepAside(first, second) is { } possible)
                return possible;
            if (!Impose(first, second, firm))
                return false;
        }

        return true;
    }

    // The result is null if neither activity has a free resource to go to.
    private bool? StepAside(int first, int second)
    {
        bool firstCan = FindAlternative(first, out var firstMode, out int wait) && wait == 0;
        bool secondCan = FindAlternative(second, out var secondMode, out wait) && wait == 0;
        if (!firstCan && !secondCan)
            return null;
        SteppedAside = true;
        long firstPays = firstMode.Price - graph.ActivityAt(first).Mode.Price;
        long secondPays = secondMode.Price - graph.ActivityAt(second).Mode.Price;
        return !firstCan || (secondCan && secondPays <= firstPays)
            ? choices.Take(second, secondMode)
            : choices.Take(first, firstMode);
    }

    private int Restart()
    {
        Array.Clear(_switches);
        return 1;
    }
}
