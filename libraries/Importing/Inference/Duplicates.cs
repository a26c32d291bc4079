namespace RailOps.Importing.Inference;

/// <summary>
/// Feeds list a train once for each operator, route or number that it has. Such trips run the whole way at the same
/// times, which two trains could only do from different platforms.
/// </summary>
internal static class Duplicates
{
    /// <summary>
    /// One run for each train, in the feed's order. Of its listings it is the first with the most stop times.
    /// </summary>
    public static List<Run> Merge(List<Run> runs)
    {
        HashSet<Run> merged = [];
        foreach (var alike in runs.GroupBy(run =>
            (run.Trip.Route.Mode, run.Halts[0].Station, run.Leaves / 60, run.Ends / 60, run.Halts.Count)))
        {
            List<Run> trains = [];
            foreach (var run in alike.OrderByDescending(run => run.Trip.Times.Count))
            {
                if (trains.Find(train => IsListedAgain(train, run)) is not { } same)
                {
                    trains.Add(run);
                    continue;
                }

                Join(same, run);
                merged.Add(run);
            }
        }

        return runs.FindAll(run => !merged.Contains(run));
    }

    private static void Join(Run train, Run duplicate)
    {
        train.Duplicates.Add(duplicate);

        // One listing may be closed to passengers where another is open.
        foreach (var (own, other) in train.Halts.Zip(duplicate.Halts))
            own.Passes &= other.Passes;
    }

    private static bool IsListedAgain(Run train, Run other) =>
        train.Trip != other.Trip && train.Halts.Zip(other.Halts, Covers).All(covers => covers)
        && !train.Listings.SelectMany(listing => listing.Halts.Zip(other.Halts))
            .Any(pair => AreAtOtherPlatforms(pair.First, pair.Second));

    // A listing may leave out stops, as one for travellers from abroad does. Its times there are only guessed.
    private static bool Covers(Halt own, Halt other)
    {
        if (own.Station != other.Station)
            return false;
        if (own.Stop is null || other.Stop is null)
            return other.Passes;
        return IsSameTime(own.Arrival, other.Arrival) && IsSameTime(own.Departure, other.Departure);
    }

    /// <summary>A feed may give one listing of a train to the second, and another without its seconds.</summary>
    public static bool IsSameTime(int one, int other) =>
        one == other || Math.Min(one, other) == Math.Max(one, other) / 60 * 60;

    public static bool AreAtOtherPlatforms(Halt one, Halt other)
    {
        string code = Sectors.WholeOf(one.GivenPlatform);
        string otherCode = Sectors.WholeOf(other.GivenPlatform);
        return code != "" && otherCode != "" && code != otherCode;
    }
}
