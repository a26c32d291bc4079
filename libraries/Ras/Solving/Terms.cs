namespace RailOps.Ras;

/// <summary>
/// The problem's numbers as the solver has them. It counts cost in sixtieths of a pound, so a second's is whole.
/// </summary>
internal static class Terms
{
    public const int Pound = 60, SecondLate = 125, SecondOfGap = 150;

    /// <summary>From so many seconds on, the whole delay at the destination costs.</summary>
    public const int Late = 180;

    /// <summary>
    /// The reference rules set no such limit, but a train that leaves much too early is of no use to anyone.
    /// </summary>
    public const int Early = 300;

    public const int Dwell = 30, Separation = 30, ChangeOfEnds = 420, Onward = 60, QuickOnward = 30;

    public static int Turn(Direction arriving, Direction leaving, TimingPoint node) =>
        arriving != leaving ? ChangeOfEnds : node.Measured == Direction.West ? QuickOnward : Onward;

    public static bool HoldsTrack(Course course, int last) =>
        !course.EndAt(last).IsDepot && !(last < course.Calls.Length - 1 && course.Calls[last].Node.HasSiding);

    public static long OfDelay(long seconds) => seconds < Late ? 0 : SecondLate * seconds;

    public static int Worth(Course course, Call call, int time)
    {
        foreach (var (direction, band) in call.Node.Values)
        {
            if (direction == course.Direction && band.Covers(time % 86_400))
                return band.Value;
        }

        return 0;
    }

    /// <summary>The penalty for the stops that one course leaves out. The two of least worth weigh most.</summary>
    public static long OfSkips(IEnumerable<int> worths)
    {
        List<int> sorted = [.. worths.Order()];
        return Pound * (sorted.Sum() + (34L * sorted.ElementAtOrDefault(0)) + (14L * sorted.ElementAtOrDefault(1)));
    }

    /// <summary>The worth of each planned stop that a trip is cut short of.</summary>
    public static IEnumerable<int> CutOff(Course course, int first, int last) =>
        course.Calls.Where((call, index) => call.Stops && (index < first || index > last))
            .Select(call => Worth(course, call, call.Arrival));

    public static int Gap(List<Band> frequency, int from, int until)
    {
        int one = 0;
        int other = 0;
        for (int index = frequency.Count - 1; index >= 0; index--)
        {
            var band = frequency[index];
            if (band.Covers(from))
                one = band.Value;
            if (band.Covers(until))
                other = band.Value;
        }

        return Math.Max(one, other);
    }

    /// <summary>The soonest that a course may start at one of its calls.</summary>
    public static int Soonest(Course course, int call, int now) => course.Calls[call].Departed
        ?? Math.Max(
            Math.Max(now, course.Calls[call].Departure - Early), course.Calls[0].Departure + course.LateBy ?? 0);

    /// <summary>
    /// The least time from leaving one call to arriving at a later one, with every planned stop and no incident.
    /// </summary>
    public static int LeastTime(Course course, int from, int to) => Enumerable.Range(from, to - from).Sum(call =>
        course.Calls[call].Onward!.Runs[LineLink.Manner(course.Calls[call].Stops, course.Calls[call + 1].Stops)]
        + (call > from && course.Calls[call].Stops ? Dwell : 0));
}
