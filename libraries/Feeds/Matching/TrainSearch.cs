using RailOps.Operations;

namespace RailOps.Feeds;

/// <summary>Decides which train of the day a journey is. Where it could as well be another, it is none.</summary>
internal sealed class TrainSearch(TrainLookup trainLookup, Journey journey, long now)
{
    private const int HalfADay = 12 * 3600;

    /// <summary>How far a start may be from the only run of a trip that repeats, in seconds.</summary>
    private const int LoneRunTolerance = 900;

    /// <summary>Timetables and feeds round their times differently.</summary>
    private const int Rounding = 59;

    private readonly List<Listing> _withId =
        [.. trainLookup.WithId(journey.Id).Concat(trainLookup.WithId(journey.OtherId))];

    /// <summary>
    /// Whether the journey's vehicle uses no track. Whoever has imported buses as trains means them to count.
    /// </summary>
    public bool IsOffTheRails => journey.Mode is Modes.Bus or Modes.Other && !trainLookup.HasCategory(journey.Mode);

    /// <summary>
    /// Whether the journey is a bus or the like, or a trip that the import left out. It then says nothing of any train
    /// of this railway.
    /// </summary>
    public bool IsOtherTraffic
    {
        get
        {
            if (_withId.Exists(listing => !journey.Added || listing.Listed.IsExtra))
                return false;
            if (IsOffTheRails || trainLookup.IsOtherTrip(journey.Id))
                return true;
            if (trainLookup.IsOtherRoute(journey.Route))
                return journey.Added || journey.Mode != Modes.Rail;
            return journey is { Added: true, Mode: Modes.Tram or Modes.Metro }
                && !trainLookup.HasCategory(journey.Mode)
                && !trainLookup.OnRoute(journey.Route).Any();
        }
    }

    public Listing? Find()
    {
        if (IsOtherTraffic)
            return null;
        if (_withId.Count > 0)
            return ById();

        // An added train may borrow the number or the path of the one that it stands in for.
        if (journey is { Added: true, IdIsNumber: false })
            return null;
        return journey is { Id: null, Route: not null, Start: { } start }
            ? ByRoute(start.Seconds)
            : ByName() ?? ByEnds();
    }

    private static Listing? Only(IEnumerable<Listing> listings) =>
        listings.DistinctBy(listing => listing.Train).Take(2).ToList() is [var only] ? only : null;

    private Listing? ById()
    {
        bool dateIsCertain = journey is { Date: not null, DateIsDoubtful: false };
        var runs = _withId.FindAll(run => FitsDate(run) && (dateIsCertain || Distance(run) <= HalfADay));
        if (runs.DistinctBy(run => run.Train).Count() < 2 && !runs.Exists(run => run.Listed.Trip is not null))
            return runs.FirstOrDefault();
        if (runs.TrueForAll(run => run.Listed.Trip is null))
            return runs.MinBy(Distance);
        if (journey.Start is { } start)
            return RunStartingNear(start.Seconds, runs);
        bool hasTimes = journey.Calls.Any(call => call.Around is not null);
        return hasTimes ? runs.MinBy(Distance) : Only(runs) ?? Only(runs.Where(run => SecondsOutside(run) == 0));
    }

    // The runs of a trip without exact times start when they will, but no further than half a headway from one of the
    // timetable's.
    private Listing? RunStartingNear(int start, List<Listing> runs)
    {
        var nearest = runs.OrderBy(run => Math.Abs(trainLookup.Leaves(run.Train) - start)).ThenBy(Distance).First();
        long leaves = trainLookup.Leaves(nearest.Train);
        long? headway = runs.Select(run => (long?)Math.Abs(trainLookup.Leaves(run.Train) - leaves))
            .Where(gap => gap > 0).Min();
        return Math.Abs(leaves - start) <= (headway / 2 ?? LoneRunTolerance) ? nearest : null;
    }

    private Listing? ByRoute(int start)
    {
        var runs = trainLookup.OnRoute(journey.Route)
            .Where(run => FitsDate(run) && trainLookup.Leaves(run.Train) == start)
            .Where(run => journey.Date is not null || SecondsOutside(run) <= HalfADay)
            .Where(run =>
                journey.Direction is null || run.Listed.Direction is null || run.Listed.Direction == journey.Direction)
            .ToList();
        return Only(runs) ?? Only(
            runs.Where(run => Alignment.Of(trainLookup, run, journey.Calls, _ => { }).Count == journey.Calls.Count));
    }

    private Listing? ByName() =>
        trainLookup.Called(journey.Id).Concat(trainLookup.Called(journey.Name))
            .Where(run => FitsDate(run) && Distance(run) <= TrainLookup.MostLate)
            .OrderBy(run => journey.Start is { } start ? Math.Abs(trainLookup.Leaves(run.Train) - start.Seconds) : 0)
            .ThenBy(Distance)
            .FirstOrDefault();

    private Listing? ByEnds()
    {
        if (journey.Ends is not { } ends)
            return null;
        var timetable = trainLookup.Day.Railway.Timetable;
        var destination = trainLookup.Station(ends.Destination);
        return Only(
            from run in trainLookup.StartingAt(trainLookup.Station(ends.Origin))
            let last = timetable.LastRow(run.Train)
            where Math.Abs(trainLookup.Due(timetable.FirstRow(run.Train)) - ends.Leaves) <= Rounding
                && trainLookup.Day.Rows[last].Station == destination
                && (ends.Arrives is not { } arrives || Math.Abs(trainLookup.Due(last) - arrives) <= Rounding)
            select run);
    }

    private bool FitsDate(Listing run) => journey.DateIsDoubtful || IsOfDate(run);

    private bool IsOfDate(Listing run) =>
        journey.Date is not { } date || trainLookup.Day.Runs[run.Train].ServiceDate == date.Text();

    // The distance is measured at the first of the journey's timed calls that the train makes. Without any, it is how
    // far the present is from the train's run.
    private long Distance(Listing run)
    {
        var timed = journey.Calls.Where(call => call.Around is not null).ToList();
        foreach (var call in timed)
        {
            var station = trainLookup.StationOf(call);
            var visits = trainLookup.RowsOf(run.Train).Where(row => trainLookup.Day.Rows[row].Station == station);
            if (visits.Min(row => (long?)Math.Abs(trainLookup.Due(row) - call.Around!.Value)) is { } off)
                return off;
        }

        if (!IsOfDate(run))
            return long.MaxValue / 2;
        bool goesElsewhere = timed.Exists(call => call.Stop is not null);
        return (journey.Date is null ? SecondsOutside(run) : 0) + (goesElsewhere ? TrainLookup.MostLate + 1 : 0);
    }

    private long SecondsOutside(Listing run)
    {
        var timetable = trainLookup.Day.Railway.Timetable;
        return Math.Max(
            0,
            Math.Max(trainLookup.Due(timetable.FirstRow(run.Train)) - now, now
                - trainLookup.Due(timetable.LastRow(run.Train))));
    }
}
