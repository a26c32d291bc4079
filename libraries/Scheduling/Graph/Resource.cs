namespace RailOps.Scheduling;

/// <param name="Headway">Between activities of one direction, at their starts and at their ends.</param>
/// <param name="Gap">From the end of one activity to the start of any other.</param>
public readonly record struct Resource(int Headway, int Gap)
{
    /// <summary>
    /// If given, the resource stands for these others, in rising order, which are then used through claims alone. Two
    /// activities are in each other's way if they claim one of them at the same time.
    /// </summary>
    public Claim[]? Claims { get; init; }

    /// <summary>
    /// If given, the gap between two claims on the resource, by the kinds of the first and the second. No claim's tail
    /// may be shorter.
    /// </summary>
    public int[,]? Setups { get; init; }
}

/// <summary>
/// Holds a resource from <paramref name="Lead"/> before an activity starts until <paramref name="Tail"/> after it ends.
/// </summary>
public readonly record struct Claim(int Resource, int Lead, int Tail, int Kind = 0);

/// <summary>An activity that starts at the one time must end by the other.</summary>
/// <param name="After">The activity that it would wait for, or -1.</param>
public readonly record struct Gap(int From, int Until, int After);
