namespace RailOps.Model;

/// <summary>The checker's judgement of a plan. Its cost and counts mean nothing unless it is valid.</summary>
public sealed record Verdict
{
    internal Verdict()
    {
    }

    public bool Valid => Violations.Count == 0;

    public IReadOnlyList<Violation> Violations { get; internal init; } = [];

    public double Cost { get; internal init; }

    public int CancelledLegs { get; internal init; }

    /// <summary>Seconds, summed over every stop and every place where a cut train ends.</summary>
    public long ArrivalDelay { get; internal init; }

    public int LateArrivals { get; internal init; }

    public int MaxArrivalDelay { get; internal init; }

    /// <summary>The number of unplanned turns.</summary>
    public int Turns { get; internal init; }

    public int Shunts { get; internal init; }

    public int PlatformChanges { get; internal init; }

    public int SkippedStops { get; internal init; }

    /// <summary>Seconds on the open line beyond the hold allowance.</summary>
    public long OpenLineHold { get; internal init; }

    /// <summary>The most of those seconds on any one leg.</summary>
    public int LongestOpenLineHold { get; internal init; }

    /// <summary>Seconds by which arrivals are later than the delay allowance, without the trains' own delays.</summary>
    public long LongDelay { get; internal init; }

    /// <summary>
    /// Trains that the plan makes an hour late or more, beyond their own delays. The last trains of the evening are
    /// left out.
    /// </summary>
    public int TrainsAnHourLate { get; internal init; }

    /// <summary>Seconds that stabled and turning units hold their platforms beyond the standing allowance.</summary>
    public long Standing { get; internal init; }

    /// <summary>Units that keep a platform for the rest of the day.</summary>
    public int Stabled { get; internal init; }

    /// <summary>
    /// Legs that cut trains run between their last or first stop and a station that they were to pass.
    /// </summary>
    public int WastedLegs { get; internal init; }

    public int Diversions { get; internal init; }

    /// <summary>The empty runs that are not on a path of the railway.</summary>
    public int EmptyRuns { get; internal init; }

    public int AddedStops { get; internal init; }

    /// <summary>The places at which portions part or join, though they were to run through as one train.</summary>
    public int Uncouplings { get; internal init; }

    /// <summary>Seconds by which gaps exceed the policy's frequency targets, beyond what the timetable has.</summary>
    public long ExcessGaps { get; internal init; }

    /// <summary>Units that end the day in the wrong place, whether or not the policy prices them.</summary>
    public int MisplacedUnits { get; internal init; }

    /// <summary>Null unless the scenario has crews. Their cost is no part of <see cref="Cost"/>.</summary>
    public CrewVerdict? Crews { get; internal init; }
}

/// <summary>What a plan asks of the crews.</summary>
public sealed record CrewVerdict
{
    internal CrewVerdict()
    {
    }

    /// <summary>Legs that are to run, and lack someone in a role that they need.</summary>
    public int UncoveredLegs { get; internal init; }

    public int ChangedDuties { get; internal init; }

    /// <summary>Those that the planned duties do not have.</summary>
    public int Taxis { get; internal init; }

    /// <summary>Seconds by which duties end later than planned, summed.</summary>
    public long Overtime { get; internal init; }

    public double Cost { get; internal init; }
}

/// <summary>A broken rule.</summary>
/// <param name="Rule">A short name for the rule, such as <c>headway</c>.</param>
/// <param name="Message">Names the trains, the place, the time and the seconds missing.</param>
/// <param name="Trains">The ids of the trains at fault.</param>
public sealed record Violation(string Rule, string Message, IReadOnlyList<string> Trains);
