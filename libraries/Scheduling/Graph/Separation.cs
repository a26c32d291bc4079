namespace RailOps.Scheduling;

/// <summary>How far apart two activities must be that need the same resource.</summary>
/// <param name="Following">
/// The gap holds between their starts and between their ends, not from one's end to the other's start.
/// </param>
public readonly record struct Separation(int Gap, bool Following)
{
    private const int Unbounded = -Activity.Forever * 2;

    /// <summary>The gap if they go in the other order.</summary>
    public int OtherGap { get; init; } = Gap;

    public Separation Reversed => new(OtherGap, Following) { OtherGap = Gap };

    public bool IsNone => Gap == Unbounded;

    public static Separation None => new(Unbounded, false);

    /// <summary>
    /// The seconds missing for the first span to come before the second; negative if there are some to spare.
    /// </summary>
    public int Shortfall(int firstStart, int firstEnd, int secondStart, int secondEnd) =>
        Gap - (Following ? Math.Min(secondStart - firstStart, secondEnd - firstEnd) : secondStart - firstEnd);
}
