namespace RailOps.Scheduling;

/// <summary>A moment to be timed. Its links to activities and arcs are -1 where it has none.</summary>
public struct Event
{
    public int Time;
    public int Earliest;

    /// <summary>Each second after this costs <see cref="Weight"/>.</summary>
    public int Due;

    /// <summary>The event's time in the schedule that <see cref="Rule.FollowGuide"/> follows.</summary>
    public int GuideTime;

    /// <summary>The event's time in the schedule in force, whose orders it costs to turn round.</summary>
    public int Standing;

    /// <summary>Which of the graph's time costs it pays as well; 0 for none.</summary>
    public int TimeCost;

    public long Weight;

    /// <summary>The activities that end and start here.</summary>
    public int Before;
    public int After;

    /// <summary>
    /// The far ends and least durations of those activities, copied here so that propagation reads one cache line.
    /// </summary>
    public int Previous;
    public int PreviousGap;
    public int Next;
    public int NextGap;

    public int FirstIn;
    public int FirstOut;

    /// <summary>Events that share this number, unless it is 0, are planned to be tied.</summary>
    public int Group;

    /// <summary>Whether the event must happen at <see cref="Earliest"/> for the schedule to be possible.</summary>
    public bool Fixed;

    /// <summary>Whether the event's time has changed since the occupancy index last looked.</summary>
    public bool Stale;

    public static Event Unused =>
        new() { Before = -1, After = -1, Previous = -1, Next = -1, FirstIn = -1, FirstOut = -1 };

    public readonly long Cost => Time > Due ? Weight * (Time - Due) : 0;
}
