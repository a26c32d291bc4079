using RailOps.Scheduling;

namespace RailOps.Ras;

/// <summary>A call at which a trip may start or end, when it would, and what choosing it costs.</summary>
internal sealed record Terminus(Offer Offer, int Call, Node Node, int Time, long Cost);

/// <summary>The ways to run one course.</summary>
/// <param name="Trip">As the draft has it, or else as expected.</param>
internal sealed record Offer(int Number, Trip Trip, bool Runs)
{
    public Course Course => Trip.Course;

    public List<Terminus> Starts { get; } = [];

    public List<Terminus> Ends { get; } = [];

    /// <summary>Null if it must run.</summary>
    public long? Cancellation { get; set; }
}

/// <summary>
/// Says where each course may be cut. A flow sees no conflicts, so a cut is credited with the delay and the skipped stops that the
/// draft has on the part that it spares, and with some more for the trains behind.
/// </summary>
internal sealed class Offers(Incident incident, Rules rules, Dice dice)
{
    /// <summary>Enough to keep a planned empty run that does no harm.</summary>
    private const long EmptyRun = 20 * Terms.Pound;

    /// <summary>For a measured arrival that is lost.</summary>
    private const long Gap = 150 * Terms.SecondOfGap;

    private const long Never = 100_000L * Terms.Pound;

    private readonly double _knockOn = Math.Pow(3, dice.NextDouble());

    /// <summary>Of the courses, those whose cuts may change. A few changes at a time are easier to judge.</summary>
    private readonly double _share = Math.Pow(20, -dice.NextDouble());

    public List<Offer> Of(Draft draft)
    {
        var cancelled = incident.Courses.Except(draft.Trips.Select(trip => trip.Course)).Select(Trip.Expected);
        List<Offer> offers = [.. draft.Trips.Concat(cancelled).Select((trip, number) => new Offer(number, trip, number < draft.Trips.Length))];
        offers.ForEach(Fill);
        return offers;
    }

    private static long Price(Course course, int first, int last) => Terms.OfSkips(Terms.CutOff(course, first, last))
        + (Gap * course.Calls.Where((call, index) => (index < first || index > last) && call.Node.Measured == course.Direction).Count());

    private static int Lateness(Trip trip, int call) => Math.Max(0, trip.Halts[call - trip.First].Arrival - trip.Course.Calls[call].Arrival);

    private void Fill(Offer offer)
    {
        var (trip, course, last) = (offer.Trip, offer.Course, offer.Course.Calls.Length - 1);
        AddStart(trip.First, 0);
        AddEnd(trip.Last, 0);
        if (course.IsOver || !course.CarriesPassengers)
        {
            offer.Cancellation = course.HasBegun ? null : course.IsExtra ? -EmptyRun : EmptyRun;
            return;
        }

        if (dice.NextDouble() > _share)
        {
            offer.Cancellation = offer.Runs ? null : -Never;
            return;
        }

        // What was cut before is tried whole again now and then.
        long again = (long)((1 - (2 * dice.NextDouble())) * Price(course, offer.Runs ? trip.First : last + 1, trip.Last) / 4);
        if (!offer.Runs || trip.Halts.Length <= last)
        {
            offer.Cancellation = offer.Runs ? null : again;
            if (trip.First > 0)
                AddStart(0, -again);
            if (trip.Last < last)
                AddEnd(last, -again);
            return;
        }

        long skips = Terms.OfSkips(course.Calls.Where((call, index) => call is { Stops: true, Arrived: null } && !trip.Halts[index].Stops)
            .Select(call => Terms.Worth(course, call, call.Arrival)));

        // The reference rules would charge nothing for it, which is an oversight.
        offer.Cancellation = course.HasBegun || rules == Rules.Reference ? null : Price(course, last + 1, last) - Spared(0, last);
        bool cutsEnd = course.HasBegun || dice.Next(2) == 0;
        for (int call = 1; call < last; call++)
        {
            if (course.Calls[call] is not { Stops: true, Departed: null, HeldFor: 0, Node: var node })
                continue;
            long spared = cutsEnd ? Spared(call, last) : Spared(0, call);
            bool turns = node.IsDepot || node.ShortTurns.Any(arriving => arriving == course.Direction == cutsEnd);
            if (turns && spared > 0 && (cutsEnd ? Price(course, 0, call) : Price(course, call, last)) is long price && 3 * spared > price)
                (cutsEnd ? (Action<int, long>)AddEnd : AddStart)(call, price - spared);
        }

        long Spared(int from, int to) => (long)(_knockOn * (Terms.OfDelay(Lateness(trip, to) - Lateness(trip, from))
            + (Enumerable.Range(from, to - from).Any(call => course.Calls[call].Stops && !trip.Halts[call].Stops) ? skips : 0)));

        void AddStart(int call, long cost) => offer.Starts.Add(new(offer, call, course.StartAt(call), Terms.Soonest(course, call, incident.Now), cost));

        void AddEnd(int call, long cost) => offer.Ends.Add(new(
            offer, call, course.EndAt(call), course.Calls[call].Arrived ?? Math.Max(incident.Now, trip.Serves(call)
                ? trip.Halts[call - trip.First].Arrival
                : course.Calls[call].Arrival + Lateness(trip, trip.Last)), cost));
    }
}
