using RailOps.Importing.Gtfs;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>
/// Which train each unit works next: as transfers.txt links them, or else as <c>block_id</c> does,
/// or else the likeliest one that goes back the way it came.
/// </summary>
internal static class Turnarounds
{
    private const int Shortest = 180, Comfortable = 360, Longest = 3600;

    /// <summary>Returns how many the feed gave and how many were guessed.</summary>
    public static (int FromFeed, int Guessed) Link(List<Run> runs, List<TripLink> links)
    {
        var (linkedOn, linkedFrom) = FollowLinks(runs, links);
        var blocks = Blocks(runs);
        foreach (var (one, next) in blocks.SelectMany(block => block.Zip(block.Skip(1))))
        {
            bool isOverruled = linkedOn.Contains(one) || linkedFrom.Contains(next);
            if (!isOverruled && one.Halts[^1].Station == next.Halts[0].Station && one.Ends <= next.Leaves)
                Join(one, next);
        }

        int fromFeed = runs.Count(run => run.Next is not null);
        var free = runs.Where(run => !run.IsUnlisted).Except(blocks.SelectMany(block => block)).ToList();
        List<Run> arriving = [.. free.Except(linkedOn)];
        List<Run> leaving = [.. free.Except(linkedFrom)];
        Guess(arriving, leaving, run => run.Trip.Route.Id, backOnly: false);
        Guess(arriving, leaving, _ => "", backOnly: true);
        return (fromFeed, runs.Count(run => run.Next is not null) - fromFeed);
    }

    private static void Join(Run bringing, Run leaving)
    {
        bringing.Next = leaving;
        leaving.Previous = bringing;
    }

    /// <summary>
    /// Returns the runs whose unit a link takes on, and those whose unit a link brings, even if it cannot be followed.
    /// </summary>
    private static (HashSet<Run> LinkedOn, HashSet<Run> LinkedFrom) FollowLinks(List<Run> runs, List<TripLink> links)
    {
        var runsOf = runs.SelectMany(run => run.Listings, (run, listing) => (listing.Trip.Id, run))
            .ToLookup(of => of.Id, of => of.run);
        var today = links.FindAll(link => runsOf.Contains(link.From.Id) && runsOf.Contains(link.To.Id));

        var pairs =
            from link in today
            where link.CanBeFollowed
            from bringing in runsOf[link.From.Id]
            let leaving = runsOf[link.To.Id].Where(run => run != bringing && run.Leaves >= bringing.Ends)
                .MinBy(run => run.Leaves)
            where leaving is not null
            orderby leaving.Leaves - bringing.Ends
            select (bringing, leaving);
        foreach (var (bringing, leaving) in pairs)
        {
            if (bringing.Next is null && leaving.Previous is null)
            {
                Join(bringing, leaving);
            }
            else if (bringing.Trip.Frequencies is not [] || leaving.Trip.Frequencies is not [])
            {
                continue;
            }
            else if (leaving.Previous is null
                && FurtherPortion(bringing, portion => portion.Next is null) is { } dividing)
            {
                Join(dividing, leaving);
            }
            else if (bringing.Next is null
                && FurtherPortion(leaving, portion => portion.Previous is null) is { } joining)
            {
                Join(bringing, joining);
            }
        }

        return ([.. today.SelectMany(link => runsOf[link.From.Id])], [.. today.SelectMany(link => runsOf[link.To.Id])]);

        // A train that divides into two, or is made up of two, has a unit for each of them.
        Run? FurtherPortion(Run train, Predicate<Run> isFree)
        {
            var portions = runs.FindAll(run => run.IsUnlisted && run.Halts[0].CoupledTo?.Run == train);
            if (portions.Find(isFree) is { } known)
                return known;
            if (train.Halts.Exists(halt => halt.Formation?.Count >= Limits.PortionsPerTrain)
                || train.Halts.FindIndex(1, halt => halt.Station == train.Halts[^1].Station) < train.Halts.Count - 1)
            {
                return null;
            }

            runs.Add(train.UnlistedPortion($"{train.Id}+{portions.Count + 1}"));
            return runs[^1];
        }
    }

    // Some feeds give each trip a block of its own, or all of a line one block, and neither says anything.
    private static List<List<Run>> Blocks(List<Run> runs) =>
    [
        .. runs.Where(run => run is { Block: not "", Trip.Frequencies: [], IsUnlisted: false })
            .GroupBy(run => run.Block)
            .Where(block => block.Count() > 1).Select(block => block.OrderBy(run => run.Leaves).ToList())
            .Where(block =>
                2 * block.Zip(block.Skip(1)).Count(pair => pair.First.Ends > pair.Second.Leaves) < block.Count - 1),
    ];

    // Each departure takes the last unit that has had its time. The first would leave every spare unit standing at a
    // platform.
    private static void Guess(List<Run> arrivals, List<Run> departures, Func<Run, string> group, bool backOnly)
    {
        var waiting = arrivals.Where(run => run.Next is null).OrderBy(run => run.Ends)
            .GroupBy(run => KeyOf(run, run.Halts[^1], run.Halts[^2]))
            .ToDictionary(alike => alike.Key, alike => alike.ToList());
        foreach (var leaving in departures.Where(run => run.Previous is null).OrderBy(run => run.Leaves))
        {
            if (!waiting.TryGetValue(KeyOf(leaving, leaving.Halts[0], leaving.Halts[1]), out var units))
                continue;
            var ready = units
                .SkipWhile(unit => leaving.Leaves - unit.Ends > Longest)
                .TakeWhile(unit => leaving.Leaves - unit.Ends >= Shortest);
            if ((ready.LastOrDefault(unit => leaving.Leaves - unit.Ends >= Comfortable)
                ?? ready.FirstOrDefault()) is { } bringing)
            {
                Join(bringing, leaving);
                units.Remove(bringing);
            }
        }

        (int, int, string, (string, string)) KeyOf(Run run, Halt end, Halt beside) =>
            (end.Station, backOnly ? beside.Station : -1, group(run), run.Fleet);
    }
}
