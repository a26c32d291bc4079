namespace RailOps.Scheduling;

/// <summary>How far apart two activities on one resource must be, in whichever order.</summary>
/// <param name="Following">The gap holds between their starts and between their ends, not from one's end to the other's start.</param>
internal readonly record struct Separation(int Gap, bool Following)
{
    private const int Unbounded = -Activity.Forever * 2;

    public bool IsNone => Gap == Unbounded;

    public static Separation None => new(Unbounded, false);

    /// <summary>The seconds missing for the first span to come before the second; negative if there are some to spare.</summary>
    public int Shortfall(int firstStart, int firstEnd, int secondStart, int secondEnd) =>
        Gap - (Following ? Math.Min(secondStart - firstStart, secondEnd - firstEnd) : secondStart - firstEnd);
}
