using RailOps.Importing.Gtfs;

namespace RailOps.Importing.Inference;

/// <summary>
/// Feeds list a train once for each operator, route or number that it has. Such trips run the whole way at the same times,
/// which two trains could only do from different platforms.
/// </summary>
internal static class Duplicates
{
    /// <summary>One run for each train, in the feed's order. Of its listings it is the first with the most stop times.</summary>
    public static List<Run> Merge(List<Run> runs)
    {
        HashSet<Run> merged = [];
        foreach (var alike in runs.GroupBy(run => (run.Trip.Route.Mode, run.Halts[0].Station, run.Leaves, run.Ends, run.Halts.Count)))
        {
            List<Run> trains = [];
            foreach (var run in alike.OrderByDescending(run => run.Trip.Times.Count))
            {
                if (trains.Find(train => train.Listings.All(listing => AreOneTrain(listing, run))) is not { } same)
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

    private static bool AreOneTrain(Run one, Run other) => one.Halts.Zip(other.Halts).All(pair => AreOneCall(pair.First, pair.Second));

    private static bool AreOneCall(Halt one, Halt other)
    {
        if (one.Station != other.Station)
            return false;

        // Where a listing has no stop time, its times are only guessed.
        if (one.Stop is null || other.Stop is null)
            return one.Passes && other.Passes;
        return one.Arrival == other.Arrival && one.Departure == other.Departure && !AreOtherPlatforms(one.Stop, other.Stop);
    }

    private static bool AreOtherPlatforms(Stop one, Stop other)
    {
        string code = Sectors.WholeOf(one.Platform.PlatformCode), otherCode = Sectors.WholeOf(other.Platform.PlatformCode);
        return code != "" && otherCode != "" && code != otherCode;
    }
}
