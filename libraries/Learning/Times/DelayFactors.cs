namespace RailOps.Learning;

/// <summary>
/// What bears on how a train's delay changes from where it was last seen to a later event. The same record holds the
/// seconds of each factor for one event, and the weights by which those are added up.
/// </summary>
/// <param name="Usual">How much later the train usually is there than where it was seen.</param>
/// <param name="UsualIfLate">The same, as far as it is out of its usual path and so meets other trains.</param>
/// <param name="Late">The first minutes by which it is later than usual, of which it makes up a part.</param>
/// <param name="Early">By how much the usual change would leave it ahead of time. It is negative.</param>
/// <param name="Overdue">The first two minutes for which its next report is overdue.</param>
/// <param name="LongOverdue">The rest of that time.</param>
/// <param name="Today">What other trains have lately lost on the way, beyond the usual.</param>
/// <param name="SpareDwell">How much of its unusual delay it could make up by shorter stops.</param>
public sealed record DelayFactors(
    double Usual, double UsualIfLate, double Late, double Early, double Overdue, double LongOverdue, double Today,
    double SpareDwell)
{
    internal static DelayFactors Of(double[] values) =>
        new(values[0], values[1], values[2], values[3], values[4], values[5], values[6], values[7]);

    internal double[] ToArray() => [Usual, UsualIfLate, Late, Early, Overdue, LongOverdue, Today, SpareDwell];

    internal double Weighted(DelayFactors weights) =>
        (Usual * weights.Usual) + (UsualIfLate * weights.UsualIfLate) + (Late * weights.Late) + (Early * weights.Early)
        + (Overdue * weights.Overdue) + (LongOverdue * weights.LongOverdue) + (Today * weights.Today)
        + (SpareDwell * weights.SpareDwell);
}

/// <summary>What bears on how far off an expected time may be. It holds the factors or their weights.</summary>
/// <param name="Ahead">The square root of the minutes until the event.</param>
/// <param name="Late">The seconds by which the train is later than usual, up to ten minutes.</param>
/// <param name="Overdue">The seconds for which its next report is overdue.</param>
public sealed record SpreadFactors(double Ahead, double Late, double Overdue)
{
    internal static SpreadFactors Of(double[] values) => new(values[0], values[1], values[2]);

    internal double[] ToArray() => [Ahead, Late, Overdue];

    internal double Weighted(SpreadFactors weights) =>
        (Ahead * weights.Ahead) + (Late * weights.Late) + (Overdue * weights.Overdue);
}
