using RailOps.Scheduling;

namespace RailOps.Ras;

/// <summary>A call at which a trip may start or end, when it would, and what choosing it costs.</summary>
internal sealed record Terminus(Offer Offer, int Call, TimingPoint Node, int Time, long Cost);

/// <summary>The ways to run one course.</summary>
/// <param name="trip">As the draft has it, or else as expected.</param>
internal sealed class Offer(int number, CoursePart trip, bool runs)
{
    public int Number => number;

    public CoursePart Trip => trip;

    public bool Runs => runs;

    public Course Course => trip.Course;

    public List<Terminus> Starts { get; } = [];

    public List<Terminus> Ends { get; } = [];

    /// <summary>The price of cancelling the course, or null if it must run.</summary>
    public long? Cancellation { get; set; }
}

/// <summary>
/// Says where each course may be cut. A flow sees no conflicts, so a cut is credited with what the course loses on its
/// way in the draft if it avoids an incident, and with some more for the trains behind.
/// </summary>
internal sealed class Offers(Incident incident, Rules rules, SeededRandom random)
{
    /// <summary>Enough to keep a planned empty run that does no harm.</summary>
    private const long EmptyRun = 20 * Terms.Pound;

    /// <summary>The price of a measured arrival that is lost.</summary>
    private const long Gap = 150 * Terms.SecondOfGap;

    private const long Never = 100_000L * Terms.Pound;

    private readonly double _knockOn = Math.Pow(3, random.NextDouble());

    /// <summary>
    /// The courses of this direction lose their ends, and the others their starts, so that the two can turn into each
    /// other.
    /// </summary>
    private readonly Direction _inbound = (Direction)random.Next(2);

    /// <summary>
    /// Only the courses that are due under way in this band may be cut otherwise. A few changes at a time are easier to
    /// judge.
    /// </summary>
    private Band _focus;

    public List<Offer> Of(WorkingDay draft)
    {
        int[] troubled =
        [
            .. incident.Courses.SelectMany(course => course.Calls).Where(MeetsIncident).Select(call => call.Departure),
        ];
        int centre = troubled is [] ? incident.Now : troubled[random.Next(troubled.Length)];
        int reach = 225 << random.Next(5);
        _focus = new(centre - reach, random.Next(3) == 0 ? -1 : centre + reach, 0);
        var cancelled = incident.Courses.Except(draft.Trips.Select(trip => trip.Course)).Select(CoursePart.Expected);
        List<Offer> offers =
        [
            .. draft.Trips.Concat(cancelled)
                .Select((trip, number) => new Offer(number, trip, number < draft.Trips.Length)),
        ];
        offers.ForEach(Fill);
        return offers;
    }

    private static long Price(Course course, int first, int last) => Terms.OfSkips(Terms.CutOff(course, first, last))
        + (Gap * course.Calls.Where((call, index) =>
            (index < first || index > last) && call.Node.Measured == course.Direction).Count());

    private static int Lateness(CoursePart trip, int call) =>
        Math.Max(0, trip.Halts[call - trip.First].Arrival - trip.Course.Calls[call].Arrival);

    private static bool MeetsIncident(Call call) => call.Departed is null && (call.HeldFor > 0
        || call.Node.LongDwells.Concat(call.Onward?.SlowRuns ?? [])
            .Any(window => window.Covers(call.Departure + Terms.Late)));

    private void Fill(Offer offer)
    {
        var trip = offer.Trip;
        var course = offer.Course;
        var last = offer.Course.Calls.Length - 1;
        AddStart(offer, trip.First, 0);
        AddEnd(offer, trip.Last, trip.Halts[^1].Arrival, 0);
        if (course.IsOver || !course.CarriesPassengers)
        {
            offer.Cancellation = course.HasBegun ? null : course.IsExtra ? -EmptyRun : EmptyRun;
            return;
        }

        if (course.Calls[0].Departure > _focus.Until || course.Calls[last].Arrival < _focus.From)
        {
            offer.Cancellation = offer.Runs ? null : -Never;
            return;
        }

        // What was cut before is tried whole again now and then.
        long again = (long)((1 - (2 * random.NextDouble()))
            * Price(course, offer.Runs ? trip.First : last + 1, trip.Last) / 4);
        if (!offer.Runs || trip.Halts.Length <= last)
        {
            offer.Cancellation = offer.Runs ? null : again;
            if (trip.First > 0)
                AddStart(offer, 0, -again);
            if (trip.Last < last)
                AddEnd(offer, last, course.Calls[last].Arrival + Lateness(trip, trip.Last), -again);
            return;
        }

        AddCuts(offer);
    }

    private void AddCuts(Offer offer)
    {
        var trip = offer.Trip;
        var course = offer.Course;
        var last = offer.Trip.Last;
        long skips = Terms.OfSkips(
            course.Calls.Where((call, index) => call is { Stops: true, Arrived: null } && !trip.Halts[index].Stops)
                .Select(call => Terms.Worth(course, call, call.Arrival)));
        long loss = (long)(_knockOn * (Terms.OfDelay(Lateness(trip, last) - Lateness(trip, 0)) + skips));

        // The reference rules would charge nothing for this cancellation, which is an oversight in them.
        offer.Cancellation = course.HasBegun || rules == Rules.Reference ? null : Price(course, last + 1, last) - loss;
        bool cutsEnd = course.HasBegun || course.Direction == _inbound;
        for (int call = 1; call < last; call++)
        {
            long price = cutsEnd ? Price(course, 0, call) : Price(course, call, last);
            if (course.Calls[call] is not { Stops: true, Departed: null, HeldFor: 0, Node: var node }
                || !(node.IsDepot || node.ShortTurns.Any(arriving => (arriving == course.Direction) == cutsEnd))
                || price > 3 * (loss + Terms.OfDelay(Lateness(trip, 0))))
            {
                continue;
            }

            bool avoids = (cutsEnd ? course.Calls[call..] : course.Calls[..call]).Any(MeetsIncident);
            if (!cutsEnd)
                AddStart(offer, call, price - (avoids ? loss : 0));
            else if (avoids)
                AddEnd(offer, call, course.Calls[call].Arrival + Lateness(trip, 0), price - loss);
        }
    }

    private void AddStart(Offer offer, int call, long cost) =>
        offer.Starts.Add(
            new(offer, call, offer.Course.StartAt(call), Terms.Soonest(offer.Course, call, incident.Now), cost));

    private void AddEnd(Offer offer, int call, int time, long cost) => offer.Ends.Add(
        new(offer, call, offer.Course.EndAt(call), offer.Course.Calls[call].Arrived
            ?? Math.Max(incident.Now, time), cost));
}
