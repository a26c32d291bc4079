using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>A planner first makes do with few duties, and then shares the work out evenly among them.</summary>
internal enum PlanningAim
{
    FewDuties,
    EvenDuties,
}

/// <summary>
/// Makes a duty of some trips, with the home and the transfers that suit them best, and says what a crew planner would
/// think of it. Costs are in seconds of paid time.
/// </summary>
internal sealed class DutyLayout(Railway railway, CrewBases bases, PassengerRides rides)
{
    public const double Impossible = double.PositiveInfinity;

    private const int Minute = 60;
    private const int Hour = 3600;
    private const int SignOn = 15 * Minute;
    private const int SignOff = 10 * Minute;

    // A planner leaves a margin on the rules, so that a small delay breaks no duty.
    private const int Margin = 5 * Minute;
    private const int ShortDuty = 6 * Hour;
    private const int LongDuty = 8 * Hour;
    private const int LongestDuty = 9 * Hour;

    /// <summary>A base's own region reaches so far by taxi.</summary>
    private const int Region = 70 * Minute;

    private const double DutyCost = 3 * Hour;
    private const double UnitChangeCost = 25 * Minute;
    private const double RideCost = 20 * Minute;
    private const double TaxiCost = 4 * Hour;
    private const double OutstationCost = 90 * Minute;
    private const double BrokenRuleCost = 24 * Hour;

    private static readonly CrewRules Rules = new();

    private readonly DutySteps _finder = new(railway.Timetable, _ => TrainIndex.None);

    public PlanningAim Aim { get; set; }

    /// <summary>Whether one person can work the second trip after the first.</summary>
    public bool CanFollow(Trip trip, Trip next) => trip.Onward == next.Start
        || (next.Leaves - trip.Arrives >= Rules.ChangeTime
            && (trip.To == next.From || RideBetween(trip, next) is not null));

    /// <param name="trips">Each can follow the one before.</param>
    public double CostOf(ReadOnlySpan<Trip> trips) => trips.IsEmpty ? 0 : CostOfChanges(trips) + BestFrame(trips).Cost;

    /// <summary>The duty has no id yet.</summary>
    public Duty DutyOf(Trip[] trips)
    {
        var frame = BestFrame(trips);
        List<DutyPart> parts = [.. PartsOf(frame.Out)];
        List<CallIndex> worked = [];
        foreach (var (index, trip) in trips.Index())
        {
            if (index > 0 && trips[index - 1].To != trip.From)
            {
                parts.AddRange(PartsOf(DutyPartKind.Work, worked));
                parts.AddRange(PartsOf(RideBetween(trips[index - 1], trip)));
                worked.Clear();
            }

            worked.AddRange(CallIndex.Range(trip.Start, trip.End - trip.Start));
        }

        parts.AddRange([.. PartsOf(DutyPartKind.Work, worked), .. PartsOf(frame.Back)]);
        string home = railway.Stations[frame.Home].Id;
        return new Duty("", home, new ServiceTime(frame.Start), home, new ServiceTime(frame.End), parts)
        {
            Base = railway.Stations[bases.NearestTo(frame.Home)].Id,
        };
    }

    private static double CostOf(Transfer? transfer) => transfer is null
        ? 0
        : (transfer.IsTaxi ? TaxiCost : RideCost) + transfer.Arrives - transfer.Leaves;

    private static bool HasBreak(ReadOnlySpan<Trip> trips, int start, int end)
    {
        if (end - start <= Rules.LongestStretch)
            return true;
        for (int index = 1; index < trips.Length; index++)
        {
            Trip before = trips[index - 1], after = trips[index];
            if (after.Leaves - before.Arrives >= Rules.BreakTime + Margin && before.To == after.From
                && Math.Max(before.Arrives - start, end - after.Leaves) <= Rules.LongestStretch - Margin)
            {
                return true;
            }
        }

        return false;
    }

    private double CostOfLength(ReadOnlySpan<Trip> trips, int length)
    {
        double cost = DutyCost + length + (0.5 * Math.Max(0, length - LongDuty));
        if (length > LongestDuty)
            cost += BrokenRuleCost + length;
        if (Aim == PlanningAim.EvenDuties)
            return cost + (2.5 * Math.Max(0, ShortDuty - length));

        // The square rewards each move of work from a light duty to a heavy one, until the light one is gone.
        double work = 0;
        foreach (var trip in trips)
            work += trip.Arrives - trip.Leaves;
        return cost - (work * work / LongDuty);
    }

    private double CostOfChanges(ReadOnlySpan<Trip> trips)
    {
        double cost = 0;
        for (int index = 1; index < trips.Length; index++)
        {
            Trip before = trips[index - 1], after = trips[index];
            if (before.Onward == after.Start)
                continue;
            int missingMargin = Math.Max(0, Rules.ChangeTime + Margin - (after.Leaves - before.Arrives));
            cost += UnitChangeCost + (3 * missingMargin);
            if (before.To != after.From)
                cost += CostOf(RideBetween(before, after));
        }

        return cost;
    }

    private Transfer? RideBetween(Trip trip, Trip next) =>
        rides.FirstFrom(trip.To, next.From, trip.Arrives + Rules.ChangeTime) is { } ride
        && ride.Arrives + Rules.ChangeTime <= next.Leaves ? ride : null;

    // Where no train comes from a base in time, a person signs on and off at the outstation rather than take a taxi.
    private Frame BestFrame(ReadOnlySpan<Trip> trips)
    {
        StationIndex first = trips[0].From, last = trips[^1].To;
        ReadOnlySpan<StationIndex> homes = [first, last, bases.NearestTo(first), bases.NearestTo(last)];
        var best = FrameAt(first, trips);
        for (int index = 1; index < homes.Length; index++)
        {
            if (!homes[..index].Contains(homes[index]) && FrameAt(homes[index], trips) is var frame
                && frame.Cost < best.Cost)
            {
                best = frame;
            }
        }

        return best;
    }

    private Frame FrameAt(StationIndex home, ReadOnlySpan<Trip> trips)
    {
        var outward = home == trips[0].From ? null : TransferTo(trips[0], home);
        var back = home == trips[^1].To ? null : TransferFrom(trips[^1], home);
        int leaves = outward?.Leaves ?? trips[0].Leaves;
        int start = Math.Max(0, leaves - SignOn) / Minute * Minute;
        int end = ((back?.Arrives ?? trips[^1].Arrives) + SignOff) / Minute * Minute;
        double cost = CostOfLength(trips, end - start) + CostOf(outward) + CostOf(back);
        cost += bases.Has(home) ? 0 : OutstationCost;
        cost += HasBreak(trips, start, end) ? 0 : BrokenRuleCost;
        int[] distances = bases.Taxis.From(home);
        foreach (var trip in trips)
            cost += 0.6 * Math.Max(0, distances[trip.To] - Region);
        return new Frame(home, outward, back, start, end, leaves < 0 ? Impossible : cost);
    }

    private Transfer TransferTo(Trip trip, StationIndex home)
    {
        int due = trip.Leaves - Rules.ChangeTime;
        int byTaxi = due - bases.Taxis.Between(home, trip.From);
        return rides.LastBy(home, trip.From, due) is { } ride && ride.Leaves > byTaxi - Hour
            ? ride
            : new Transfer(home, trip.From, byTaxi, due);
    }

    private Transfer TransferFrom(Trip trip, StationIndex home)
    {
        int byTaxi = trip.Arrives + bases.Taxis.Between(trip.To, home);
        int ready = trip.Arrives + Rules.ChangeTime;
        return rides.FirstFrom(trip.To, home, ready) is { } ride && ride.Arrives < byTaxi + Hour
            ? ride
            : new Transfer(trip.To, home, trip.Arrives, byTaxi);
    }

    private IEnumerable<DutyPart> PartsOf(Transfer? transfer) => transfer switch
    {
        null => [],
        { IsTaxi: false } => PartsOf(DutyPartKind.Ride, CallIndex.Range(transfer.Start, transfer.End - transfer.Start)),
        _ =>
        [
            new DutyPart(DutyPartKind.Taxi, railway.Stations[transfer.From].Id, railway.Stations[transfer.To].Id)
            {
                Leaves = new ServiceTime(transfer.Leaves),
                Seconds = transfer.Arrives - transfer.Leaves,
            },
        ],
    };

    private IEnumerable<DutyPart> PartsOf(DutyPartKind kind, IEnumerable<CallIndex> legs) => _finder.StretchesOf(legs)
        .Select(way => new DutyPart(kind, way.From, way.To) { Train = way.Train, Visit = way.Visit });

    /// <summary>All of a duty that lies around its trips.</summary>
    private readonly record struct Frame(
        StationIndex Home, Transfer? Out, Transfer? Back, int Start, int End, double Cost);
}
