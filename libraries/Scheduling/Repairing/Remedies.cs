namespace RailOps.Scheduling;

/// <summary>The ways to settle a conflict. Each returns false if it is impossible or too dear, and must then be undone.</summary>
internal sealed class Remedies(EventGraph graph, IChoices choices, Dice dice)
{
    // Two activities could otherwise chase each other from resource to resource for ever.
    private const int SwitchesPerRepair = 3;
    private const int LongestWalk = 200;
    private const int LongestQueue = 4;

    private readonly Pile<Mode> _modes = new();
    private readonly int[] _switches = new int[graph.ActivityCount];

    /// <summary>Numbers the repairs, so that what is firm or locked in one is free in the next.</summary>
    public int Round { get; private set; } = 1;

    /// <summary>Whether the last order was helped by moving an activity to a free resource.</summary>
    public bool SteppedAside { get; private set; }

    public void NextRound() => Round = Round >= int.MaxValue / (2 * SwitchesPerRepair) ? Restart() : Round + 1;

    public bool MaySwitch(int activity) => graph.ActivityAt(activity).Flexible && _switches[activity] < (Round + 1) * SwitchesPerRepair;

    public void CountSwitch(int activity) => _switches[activity] = Math.Max(_switches[activity], Round * SwitchesPerRepair) + 1;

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
        SteppedAside = false;
        int firmIn = firm ? Round : 0;
        return Impose(first, second, firmIn) && Walk(first, second, back: true, aside, firmIn) && Walk(first, second, back: false, aside, firmIn);
    }

    /// <summary>Puts one activity before another on their resource only.</summary>
    public bool Impose(int first, int second, int firmIn = 0) =>
        graph.Unorder(second, first, Round) && graph.Order(first, second, SeparationOf(first, second), firmIn);

    /// <summary>Changes the activity's mode, waits until that is open, and queues behind whoever is there.</summary>
    public bool Switch(int activity, in Mode mode)
    {
        if ((mode != graph.ActivityAt(activity).Mode && !graph.SetMode(activity, mode)) || !AwaitOpening(activity))
            return false;
        for (int ahead = 0; ahead < LongestQueue && graph.Occupancy.FirstConflict(activity) is >= 0 and int other; ahead++)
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
        (best, leastWait) = (default, int.MaxValue);
        if (!MaySwitch(activity))
            return false;
        ref readonly var moving = ref graph.ActivityAt(activity);
        choices.ListModes(activity, _modes);
        for (int count = 0, offset = dice.Next(_modes.Count); count < _modes.Count; count++)
        {
            var mode = _modes[(offset + count) % _modes.Count];
            if (mode.Resource == moving.Mode.Resource || (leastWait == 0 && mode.Cost >= best.Cost))
                continue;
            if (moving.Restricted && choices.OpenFrom(activity, mode) != graph.StartOf(moving))
                continue;
            graph.Occupancy.FirstConflict(activity, mode.Resource, out int wait);
            if (wait < leastWait || (wait == leastWait && mode.Cost < best.Cost))
                (best, leastWait) = (mode, wait);
        }

        return leastWait < Activity.Forever / 2;
    }

    private Separation SeparationOf(int one, int other) =>
        graph.Occupancy.Between(graph.ActivityAt(one), graph.ActivityAt(other), graph.ActivityAt(one).Mode.Resource);

    // Going back along the second's chain, the first's is followed back too, or forward if the two run against each other.
    private bool Walk(int first, int second, bool back, bool aside, int firmIn)
    {
        for (int steps = 0, cameFrom = -1; steps < LongestWalk; steps++)
        {
            second = back ? graph.Preceding(second) : graph.Following(second);
            int resource = second < 0 ? -1 : graph.ActivityAt(second).Mode.Resource;
            int alongside = back ? graph.Preceding(first) : graph.Following(first), against = back ? graph.Following(first) : -1;
            (first, cameFrom) = (Meets(alongside) ? alongside : Meets(against) ? against : -1, first);
            if (first < 0)
                return true;

            ref readonly Activity one = ref graph.ActivityAt(first), other = ref graph.ActivityAt(second);
            var separation = graph.Occupancy.Between(one, other, resource);
            if (separation.IsNone)
                return true;
            if (graph.Occupancy.Shortfall(one, other, separation) <= 0)
            {
                if (back || one.Flexible || other.Flexible)
                    return true;
                continue;
            }

            // Activities that were planned to overlap can change places anywhere.
            if (separation.Gap <= 0 && graph.Occupancy.Shortfall(other, one, separation) <= 0)
                return true;
            if (aside && StepAside(first, second) is { } possible)
                return possible;
            if (!Impose(first, second, firmIn))
                return false;

            bool Meets(int activity) =>
                resource >= 0 && activity >= 0 && activity != cameFrom && activity != second && graph.ActivityAt(activity).Mode.Resource == resource;
        }

        return true;
    }

    // Null if neither has a free resource to go to.
    private bool? StepAside(int first, int second)
    {
        bool firstCan = FindAlternative(first, out var firstMode, out int wait) && wait == 0;
        bool secondCan = FindAlternative(second, out var secondMode, out wait) && wait == 0;
        if (!firstCan && !secondCan)
            return null;
        SteppedAside = true;
        long firstPays = firstMode.Cost - graph.ActivityAt(first).Mode.Cost, secondPays = secondMode.Cost - graph.ActivityAt(second).Mode.Cost;
        return !firstCan || (secondCan && secondPays <= firstPays) ? graph.SetMode(second, secondMode) : graph.SetMode(first, firstMode);
    }

    private int Restart()
    {
        Array.Clear(_switches);
        return 1;
    }
}
