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
            (run.Trip.Route.Mode, run.Halts[0].Station, run.Leaves, run.Ends, run.Halts.Count)))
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

    /// <summary>
    /// Each run that has a leg in common with an earlier one, to the second, and so is probably coupled to it there.
    /// </summary>
    public static IEnumerable<(Run Portion, Run Train)> Coupled(List<Run> runs)
    {
        Dictionary<(int From, int Leaves, int To, int Arrives), (Run Run, Halt From, Halt To)> taken = [];
        foreach (var run in runs)
        {
            Run? train = null;
            var stops = run.Halts.FindAll(halt => halt.Stop is not null);
            foreach (var (from, to) in stops.Zip(stops.Skip(1)))
            {
                var leg = (from.Station, from.Departure, to.Station, to.Arrival);
                if (taken.TryAdd(leg, (run, from, to)))
                    continue;
                if (!AreAtOtherPlatforms(from, taken[leg].From) && !AreAtOtherPlatforms(to, taken[leg].To))
                    train ??= taken[leg].Run;
            }

            if (train is not null)
                yield return (run, train);
        }
    }

    private static void Join(Run train, Run duplicate)
    {
        train.Duplicates.Add(duplicate);

        // One listing may be closed to passengers where another is open.
        foreach (var (own, other) in train.Halts.Zip(duplicate.Halts))
            own.Passes &= other.Passes;
    }

    private static bool IsListedAgain(Run train, Run other) =>
        train.Halts.Zip(other.Halts, Covers).All(covers => covers)
        && !train.Listings.SelectMany(listing => listing.Halts.Zip(other.Halts))
            .Any(pair => AreAtOtherPlatforms(pair.First, pair.Second));

    // A listing may leave out stops, as one for travellers from abroad does. Its times there are only guessed.
    private static bool Covers(Halt own, Halt other)
    {
        if (own.Station != other.Station)
            return false;
        if (own.Stop is null || other.Stop is null)
            return other.Passes;
        return own.Arrival == other.Arrival && own.Departure == other.Departure;
    }

    private static bool AreAtOtherPlatforms(Halt one, Halt other)
    {
        string code = Sectors.WholeOf(one.Stop?.Platform.PlatformCode ?? "");
        string otherCode = Sectors.WholeOf(other.Stop?.Platform.PlatformCode ?? "");
        return code != "" && otherCode != "" && code != otherCode;
    }
}
