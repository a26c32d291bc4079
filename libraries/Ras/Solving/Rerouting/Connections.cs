using RailOps.Scheduling;

namespace RailOps.Ras;

/// <summary>
/// A way for a trip to get its set: from the end of another or from a depot's stock, and perhaps by an empty run.
/// </summary>
internal sealed record SetSupply(Terminus? From, TimingPoint Node, Terminus To, Course? Empty, long Cost);

/// <summary>
/// Lists the connections that are worth having, each priced by the delay that it would bring on an empty line.
/// </summary>
internal sealed class Connections
{
    private const int Nearest = 8, LongestDelay = 2400;
    private const long Change = 2 * Terms.Pound;

    /// <summary>
    /// The prices of a second: of a start that is later than it might be, and of a set that stands in the way.
    /// </summary>
    private const long Slack = 8, Standing = 60;

    private readonly Incident _incident;
    private readonly EmptyRuns _empties;
    private readonly ILookup<TimingPoint, Terminus> _ends;
    private readonly Dictionary<Course, Offer> _offers, _before;
    private readonly Dictionary<Terminus, int> _due = [];

    /// <summary>What conflicts are taken to add to a trip.</summary>
    private readonly int _margin;

    public Connections(Incident incident, EmptyRuns empties, List<Offer> offers, SeededRandom random)
    {
        _incident = incident;
        _empties = empties;
        _margin = random.Next(400);
        _offers = offers.ToDictionary(offer => offer.Course);
        _before = offers.Where(offer => offer.Trip.Next is not null).ToDictionary(offer => offer.Trip.Next!);
        var free = offers.Where(offer => !(offer.Trip.Next is { } next && IsPast(offer, next)));
        _ends = free.SelectMany(offer => offer.Ends).OrderByDescending(end => end.Time).ToLookup(end => end.Node);
    }

    public IEnumerable<SetSupply> To(Terminus start)
    {
        var course = start.Offer.Course;
        var before = _before.GetValueOrDefault(start.Offer.Course);
        var present = start == start.Offer.Starts[0] ? before?.Ends[0] : null;
        if (before is not null && IsPast(before, course))
            return [new(present, start.Node, start, null, 0)];
        var sources = Sources(
            start.Node, course.Direction, start, course.HasLeft ? start.Time : Starts(start) + LongestDelay);
        if (course.HasLeft)
        {
            return sources
                .Where(end => end?.Offer.Course.IsOver != false)
                .Select(end => new SetSupply(end, start.Node, start, null, end is null ? 0 : Change));
        }

        var direct = sources.Union(present is null ? [] : [present]).Select(end => new SetSupply(
            end, start.Node, start, null,
            Price(Ready(end, course.Direction), end, start) + (end == present ? 0 : Change)));
        bool suffers = start != start.Offer.Starts[0] || !start.Offer.Runs
            || Ready(present, course.Direction) > start.Time + Terms.Late;
        return !suffers || !course.CarriesPassengers ? direct : direct.Concat(
            from empty in _empties.To(start.Node)
            let origin = empty.Planned[0].Node
            let takes = EmptyRuns.Duration(empty) + Terms.Turn(empty.Direction, course.Direction, start.Node)
            from end in Sources(origin, empty.Direction, start, Starts(start) + LongestDelay - takes)
            where origin.IsDepot || end is not null
            select new SetSupply(
                end, origin, start, empty, EmptyRuns.Price + Price(Ready(end, empty.Direction) + takes, null, start)));
    }

    public int Ready(Terminus? end, Direction leaving) =>
        Math.Max(_incident.Now, end is null ? 0 : end.Time + Terms.Turn(end.Offer.Course.Direction, leaving, end.Node));

    // This is the time at which the trip starts in the draft.
    private static int Starts(Terminus start) =>
        start.Offer.Trip.Halts[Math.Max(0, start.Call - start.Offer.Trip.First)].Departure;

    private static bool IsPast(Offer before, Course after) =>
        after.HasLeft && before.Course.Calls[^1].Arrived <= after.Calls[0].Departed;

    // Null is the depot's stock. A set only goes on to a trip that now starts after its own, so no duty can come round
    // to itself.
    private IEnumerable<Terminus?> Sources(TimingPoint node, Direction leaving, Terminus start, int until)
    {
        int starts = Starts(start);
        var ends = _ends[node].Where(
            end => end.Time <= until && end.Offer.Trip.Halts[0].Departure < starts && end.Offer != start.Offer
                && (end.Offer.Course.Direction == leaving || node.IsDepot
                    || node.ShortTurns.Contains(end.Offer.Course.Direction)));
        var soon = starts < start.Time + Terms.Early + Terms.Late
            ? Around(start.Time)
            : Around(start.Time).Union(Around(starts));
        var idle = ends.Where(end => end.Offer.Trip.Next is null && end.Time <= start.Time).Take(Nearest / 2);
        return node.IsDepot ? soon.Union(idle).Append(null) : soon;

        IEnumerable<Terminus> Around(int time) =>
            ends.Where(end => end.Time > time).TakeLast(Nearest / 2)
                .Concat(ends.Where(end => end.Time <= time).Take(Nearest));
    }

    private long Price(int ready, Terminus? end, Terminus start)
    {
        int stands = end is not null && Terms.HoldsTrack(end.Offer.Course, end.Call)
            ? start.Time - ready - Terms.Late
            : 0;
        int leaves = Math.Max(ready, start.Time);
        int due = Due(start);
        return Terms.OfDelay(leaves - due)
            - Terms.OfDelay(start.Time - due)
            + (Slack * (leaves - start.Time))
            + (Standing * Math.Max(0, stands));
    }

    // A trip is due at the start that brings it in on time. An empty run is due by what its set works next.
    private int Due(Terminus start)
    {
        if (_due.TryGetValue(start, out int known))
            return known;
        var trip = start.Offer.Trip;
        var course = start.Offer.Course;
        int arrival = course.CarriesPassengers ? course.Calls[trip.Last].Arrival - _margin
            : trip.Next is { } next
                ? Due(_offers[next].Starts[0]) - Terms.Turn(course.Direction, next.Direction, trip.End)
            : Row.LatestTime;
        return _due[start] = arrival - Terms.LeastTime(course, start.Call, trip.Last);
    }
}
