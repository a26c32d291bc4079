namespace RailOps.Learning;

/// <summary>Says what counts as a daily practice, and not as a wrong time or a single mishap.</summary>
internal sealed class Evidence(int days)
{
    /// <summary>Times are often given in whole minutes, so trains that seem to overlap by this need not have.</summary>
    public const int Rounding = 60;

    private const int LeastCases = 3, Step = 30;

    /// <summary>It must have been seen about once a day, and a few times at least.</summary>
    public int Needed { get; } = Math.Max(LeastCases, days);

    /// <summary>The closest gap that trains keep daily, rounded down. It is null if too few were seen.</summary>
    public int? DailyGap(IEnumerable<int> gaps, int least) =>
        gaps.Order().Skip(Needed - 1).Select(gap => (int?)Math.Max(least, gap / Step * Step)).FirstOrDefault();

    /// <summary>The largest number that is reached daily, or 0.</summary>
    public int DailyPeak(IEnumerable<int> counts) => counts.OrderDescending().ElementAtOrDefault(Needed - 1);

    public string Describe(int cases) => $"{cases:#,0} times in {(days == 1 ? "a day" : $"{days} days")}";
}
