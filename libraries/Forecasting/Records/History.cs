namespace RailOps.Forecasting;

/// <summary>The disruptions of some files, in the order of their starts.</summary>
/// <param name="LeftOut">The rows that have no length, or one of zero.</param>
public sealed record History(IReadOnlyList<PastDisruption> Disruptions, Columns Columns, int LeftOut = 0)
{
    /// <summary>
    /// Puts them in order, and counts for each the others that had begun and were not over when it began.
    /// </summary>
    public static History Of(IEnumerable<PastDisruption> disruptions, Columns columns, int leftOut = 0)
    {
        var ends = new PriorityQueue<DateTime, DateTime>();
        var counted = new List<PastDisruption>();

        // Disruptions that begin together count each other, so the order of a file's rows makes no difference.
        foreach (var together in disruptions.GroupBy(past => past.Facts.Start).OrderBy(group => group.Key))
        {
            while (ends.Count > 0 && ends.Peek() <= together.Key)
                ends.Dequeue();
            ends.EnqueueRange(together.Select(past => together.Key.AddMinutes(past.Minutes)).Select(end => (end, end)));
            counted.AddRange(
                together.Select(past => past with { Facts = past.Facts with { OthersOpen = ends.Count - 1 } }));
        }

        return new(counted, columns, leftOut);
    }
}
