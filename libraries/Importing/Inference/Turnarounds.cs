using RailOps.Importing.Evidence;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>That one train's unit works another. Without the one, the other's unit begins or ends its day.</summary>
internal sealed record UnitLink(Run? Bringing, Run? Leaving, Basis Basis, string Why);

/// <summary>
/// Which train each unit works next. The sources are followed one after the other, the surest first, and each may only
/// link the ends of trains that those before it have left open.
/// </summary>
internal sealed class Turnarounds(List<Run> runs)
{
    private readonly HashSet<Run> _supplied = [];

    /// <summary>The trains whose unit may still go on to any other.</summary>
    public IEnumerable<Run> OpenEnds => runs.Where(run => run.Link is null && !run.IsUnlisted);

    /// <summary>The trains that may still get their unit from any other.</summary>
    public IEnumerable<Run> OpenStarts => runs.Where(run => !_supplied.Contains(run) && !run.IsUnlisted);

    public void Join(Run bringing, Fact<Run?> link)
    {
        bringing.Link = link;
        link.Value!.Previous = bringing;
        _supplied.Add(link.Value);
    }

    /// <summary>Follows the links of one source. A train that has two at one end divides or joins there.</summary>
    public void Follow(List<UnitLink> links)
    {
        var open = links.FindAll(link => link.Bringing?.Link is null && !IsSupplied(link.Leaving));
        var pairs = open.Where(link => link is { Bringing: not null, Leaving: not null })
            .DistinctBy(link => (link.Bringing, link.Leaving))
            .OrderBy(link => link.Leaving!.Leaves - link.Bringing!.Ends);
        foreach (var link in pairs)
            Follow(link.Bringing!, link.Leaving!, link);

        // An end that the source has spoken for is not guessed, even if its link could not be made.
        foreach (var link in open)
        {
            if (link.Bringing is { Link: null } ending)
                ending.Link = new(null, link.Basis, link.Leaving is null ? link.Why : "Its link cannot be followed.");
            if (link.Leaving is { } starting)
                _supplied.Add(starting);
        }
    }

    /// <summary>Follows the timetable's linked trips, and then its blocks.</summary>
    public void Read(IReadOnlyList<TripLink> links)
    {
        if (links.Count > 0)
            Follow([.. LinkedTrips(links).Where(KeepsStock)]);
        foreach (var block in Blocks())
        {
            string why = $"Both are in block {block[0].Block}.";
            foreach (var (one, next) in block.Zip(block.Skip(1)))
            {
                bool meet = one.Halts[^1].Station == next.Halts[0].Station && one.Ends <= next.Leaves;
                if (meet && one.Link is null && !IsSupplied(next) && KeepsStock(new(one, next, Basis.Read, why)))
                    Join(one, new(next, Basis.Read, why));
            }

            foreach (var run in block)
            {
                run.Link ??= new(null, Basis.Read, $"No other train of block {run.Block} follows it from there.");
                _supplied.Add(run);
            }
        }
    }

    // A unit cannot change its type, and the user's word on the types outranks the timetable's on the link.
    private static bool KeepsStock(UnitLink link) =>
        link.Bringing?.Stock is not { Basis: Basis.Overridden } one
        || link.Leaving?.Stock is not { Basis: Basis.Overridden } other
        || one.Value == other.Value;

    private bool IsSupplied(Run? run) => run is not null && _supplied.Contains(run);

    private IEnumerable<UnitLink> LinkedTrips(IReadOnlyList<TripLink> links)
    {
        const string Unfollowed = "The timetable links it to a train that does not start there afterwards.";
        var runsOf = runs.SelectMany(run => run.Listings, (run, listing) => (listing.Trip.Id, run))
            .Where(of => !of.run.IsUnlisted).ToLookup(of => of.Id, of => of.run);
        foreach (var link in links.Where(link => runsOf.Contains(link.From.Id) && runsOf.Contains(link.To.Id)))
        {
            foreach (var bringing in runsOf[link.From.Id])
            {
                var leaving = runsOf[link.To.Id]
                    .Where(run => link.CanBeFollowed && run != bringing && run.Leaves >= bringing.Ends)
                    .MinBy(run => run.Leaves);
                string why = leaving is null ? Unfollowed : "The timetable links them.";
                yield return new(bringing, leaving, Basis.Read, why);
            }

            foreach (var leaving in runsOf[link.To.Id])
                yield return new(null, leaving, Basis.Read, Unfollowed);
        }
    }

    private void Follow(Run bringing, Run leaving, UnitLink link)
    {
        bool mayDivide = bringing.Trip.Frequencies is [] && leaving.Trip.Frequencies is [];
        if (bringing.Next is null && leaving.Previous is null)
        {
            Join(bringing, new(leaving, link.Basis, link.Why));
        }
        else if (mayDivide && leaving.Previous is null
            && FurtherPortion(bringing, portion => portion.Next is null) is { } dividing)
        {
            Join(dividing, new(leaving, link.Basis, link.Why));
        }
        else if (mayDivide && bringing.Next is null
            && FurtherPortion(leaving, portion => portion.Previous is null) is { } joining)
        {
            Join(bringing, new(joining, link.Basis, link.Why));
        }
    }

    // A train that divides into two, or is made up of two, has a unit for each of them.
    private Run? FurtherPortion(Run train, Predicate<Run> isFree)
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

    // Some feeds give each trip a block of its own, or all of a line one block, and neither says anything.
    private List<List<Run>> Blocks() =>
    [
        .. runs.Where(run => run is { Block: not "", Trip.Frequencies: [], IsUnlisted: false })
            .GroupBy(run => run.Block)
            .Where(block => block.Count() > 1).Select(block => block.OrderBy(run => run.Leaves).ToList())
            .Where(block =>
                2 * block.Zip(block.Skip(1)).Count(pair => pair.First.Ends > pair.Second.Leaves) < block.Count - 1),
    ];
}
