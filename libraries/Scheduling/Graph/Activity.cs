namespace RailOps.Scheduling;

/// <summary>One way to carry out an activity.</summary>
/// <param name="Resource">-1 if it occupies nothing.</param>
/// <param name="Duration">The least for an activity between two events; exact for one with a single event.</param>
/// <param name="Allowance">
/// Each second that it takes beyond this costs the activity's <see cref="Activity.OverrunWeight"/>.
/// </param>
/// <param name="Tag">What the mode means to the caller.</param>
public readonly record struct Mode(int Resource, int Duration, int Allowance, int Tag, long Cost)
{
    /// <summary>
    /// What it is likely to cost through being slower than the quickest way. It only guides the search.
    /// </summary>
    public int Detour { get; init; }

    public long Price => Cost + Detour;
}

/// <summary>
/// The use of a resource from one event to another. With only <see cref="From"/> it starts there, with only
/// <see cref="To"/> it ends there, and with neither it is left out and merely costs.
/// </summary>
public struct Activity
{
    /// <summary>The duration of an activity that never ends.</summary>
    public const int Forever = 1 << 29;

    public Mode Mode;
    public long Cost;
    public long OverrunWeight;

    /// <summary>An overrun is free from this time on.</summary>
    public int OverrunUntil;

    public int From;
    public int To;

    /// <summary>
    /// Two activities that are both on their planned resource may stay as close as they were planned.
    /// </summary>
    public int PlannedResource;
    public int PlannedStart;
    public int PlannedEnd;

    /// <summary>Activities of one owner never conflict; -1 for none.</summary>
    public int Owner;

    /// <summary>
    /// What the activity means to the caller. It lives here so that it is undone with everything else.
    /// </summary>
    public int Label;

    /// <summary>
    /// Activities of the same direction, unless it is 0, may overlap if they keep their order and a headway at both
    /// ends.
    /// </summary>
    public sbyte Direction;

    public bool Begun;
    public bool Ended;

    /// <summary>Whether the activity's modes are open only at some times.</summary>
    public bool Restricted;

    /// <summary>Whether the activity has more than one mode.</summary>
    public bool Flexible;

    public static Activity Absent =>
        new()
        {
            From = -1,
            To = -1,
            Mode = new Mode(-1, 0, 0, 0, 0),
            PlannedResource = -1,
            Owner = -1,
            OverrunUntil = int.MaxValue,
        };

    public readonly bool Exists => From >= 0 || To >= 0;

    public readonly int FirstEvent => From >= 0 ? From : To;

    public readonly int LastEvent => To >= 0 ? To : From;

    /// <summary>How long before its first event it starts.</summary>
    public readonly int Lead => From >= 0 ? 0 : Mode.Duration;

    /// <summary>How long after its last event it ends.</summary>
    public readonly int Tail => To >= 0 ? 0 : Mode.Duration;
}
