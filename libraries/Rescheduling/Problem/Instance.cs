using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// A request as every method sees it: bounds, choices and prices by timetable row. It does not change once built.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Instance
{
    private readonly Restriction[][] _restrictions;
    private readonly PlatformOutage[][] _closedPlatforms;
    private readonly Costs[] _costs;
    private readonly Costs[]? _costsByRow;

    /// <exception cref="ModelException">The request does not fit the railway.</exception>
    public Instance(PreparedRailway prepared, Request request)
    {
        request.Scenario.Validate(prepared.Railway);
        ModelException.ThrowIfOutside(request.ChangeCost, 0, Limits.CostPerMeasure, "changeCost");
        Prepared = prepared;
        Request = request;
        Rows = prepared.Rows;
        Policy = request.Scenario.Policy;
        Now = request.Scenario.Now.Seconds;
        _costs = [.. prepared.Railway.Trains.Select(Policy.CostsOf)];
        _costsByRow = Policy.CostsByCall;
        _costsByRow = Policy.SkippedStops.Count == 0 ? _costsByRow : WithStopPrices();
        StartingPlan = request.Start?.ToDraft(prepared, "start") ?? new Draft(prepared);
        OwnDelays = new OwnDelays(prepared, request.Scenario);
        Facts = Bounds.Of(prepared, request.Scenario, CostsOf);
        Pins = new Pins(prepared, request, StartingPlan, Facts);
        _restrictions = Restrictions.ByDirectedSection(prepared.Railway, request.Scenario);
        _closedPlatforms = Restrictions.PlatformsByStation(prepared, request.Scenario);
        if (request.Stability is not null)
            ObservedConstraints.Apply(this);
        IsOver = request.Stability is null
            ? new bool[prepared.Railway.Trains.Count]
            : ObservedConstraints.TrainsOver(this);
        IsSettled = IsOver;
        Whole = this;
        Notice = new NoticePeriods(this);
    }

    private Instance(Instance whole, Draft plan, IReadOnlyCollection<TrainIndex> frozen)
    {
        _restrictions = whole._restrictions;
        _closedPlatforms = whole._closedPlatforms;
        _costs = whole._costs;
        _costsByRow = whole._costsByRow;
        Whole = whole;
        Prepared = whole.Prepared;
        Request = whole.Request;
        Rows = whole.Rows;
        Policy = whole.Policy;
        Now = whole.Now;
        StartingPlan = whole.StartingPlan;
        OwnDelays = whole.OwnDelays;
        Notice = whole.Notice;
        IsOver = whole.IsOver;
        Facts = whole.Facts.Copy();
        Pins = new Pins(whole.Pins, Facts, plan, frozen);
        IsSettled = [.. whole.IsSettled];
        foreach (var train in frozen)
            IsSettled[train] = true;
    }

    public PreparedRailway Prepared { get; }

    public Request Request { get; }

    public TimetableRow[] Rows { get; }

    public Policy Policy { get; }

    public int Now { get; }

    public PagedArray<CallFacts> Facts { get; }

    public Pins Pins { get; }

    public OwnDelays OwnDelays { get; }

    public NoticePeriods Notice { get; }

    /// <summary>
    /// For each train, whether nothing about it can change or matter any more. By the evening of a live day that is
    /// most trains.
    /// </summary>
    public bool[] IsOver { get; }

    /// <summary>
    /// For each train, whether it is over or <see cref="Freezing">frozen</see>. A graph lays such a train out once, and
    /// no search or repair looks at it again.
    /// </summary>
    public bool[] IsSettled { get; }

    /// <summary>The instance of which this one is a part, or else this one.</summary>
    public Instance Whole { get; }

    /// <summary>The starting plan, or the timetable.</summary>
    public Draft StartingPlan { get; }

    /// <summary>
    /// The smaller problem in which some trains keep their times, platforms, tracks and links, as a valid plan has
    /// them.
    /// </summary>
    public Instance Freezing(IReadOnlyCollection<TrainIndex> trains, Draft plan) =>
        trains.Count == 0 ? this : new Instance(this, plan, trains);

    /// <summary>Whether some trains are frozen.</summary>
    public bool IsPart => Whole != this;

    public Costs CostsOf(CallIndex row) => _costsByRow?[row] ?? _costs[Prepared.Places[row].Train];

    /// <summary>
    /// The price of a call's link, with the legs that a cut there wastes. A turn is paid once, by the call that
    /// arrives.
    /// </summary>
    public double CostOfLink(CallIndex row, Link link, bool arrives) => link.Kind switch
    {
        LinkKind.None or LinkKind.Through => 0,
        LinkKind.Turn when arrives && !IsPlannedTurn(row, link.Row) => CostsOf(row).Turn + CostOfCutting(row, arrives),
        LinkKind.Yard or LinkKind.Stable => CostsOf(row).Shunt + CostOfCutting(row, arrives),
        _ => CostOfCutting(row, arrives),
    };

    /// <summary>
    /// The price of a second of long delay at the row's arrival. The last train of the evening pays none.
    /// </summary>
    public double LongDelayPrice(CallIndex row) =>
        Prepared.Timetable.EndOfDay.IsLastTrain(Rows[row].Train) ? 0 : CostsOf(row).LongDelay;

    /// <summary>Whether a unit that arrives at the row and has this link pays for standing long.</summary>
    public bool PaysForStanding(CallIndex row, Link link) =>
        link.Kind == LinkKind.Stable || (link.Kind == LinkKind.Turn && !IsPlannedTurn(row, link.Row));

    /// <summary>Standing at the row's station is free from this time on.</summary>
    public int ClosingTime(CallIndex row) => Prepared.Timetable.EndOfDay.ClosingTime(Rows[row].Station);

    public int Headway(SectionIndex section) => Prepared.Railway.Sections[section].Headway ?? Policy.Headway;

    /// <summary>The stations that have a closed platform, or a disruption on some way out.</summary>
    public IEnumerable<StationIndex> DisruptedStations() =>
        StationIndex.Range(0, _closedPlatforms.Length).Where(station =>
            _closedPlatforms[station] is not [] || Prepared.Railway.Network.Neighbours(station).Any(next =>
                _restrictions[2 * next.Section] is not [] || _restrictions[(2 * next.Section) + 1] is not []));

    /// <summary>The disruptions that the leg can meet, at any time of day.</summary>
    public Restriction[] RestrictionsOn(CallIndex row) =>
        Facts[row].DeparturePast ? [] : _restrictions[Prepared.WayOf(row)];

    /// <summary>
    /// The closures at the call's station, at any time of day. A unit that fails is not kept from the platform it
    /// closes.
    /// </summary>
    public PlatformOutage[] ClosedPlatformsAt(CallIndex row) => Facts[row].StandsUntil > 0
        ? Array.FindAll(_closedPlatforms[Rows[row].Station], closed => closed.FailedUnit != row)
        : _closedPlatforms[Rows[row].Station];

    /// <summary>
    /// The first time, from the given one on, at which a stay may begin at that platform of the call's station.
    /// </summary>
    /// <param name="track">That the unit comes in on, if that is settled.</param>
    public int PlatformOpenFrom(CallIndex row, int platform, int time, int track = 0)
    {
        foreach (var closed in ClosedPlatformsAt(row))
        {
            if (closed.Platform == platform && time >= closed.Start && time < closed.End
                && (closed.Track == 0 || closed.Track == track))
            {
                time = closed.End;
            }
        }

        return time;
    }

    /// <summary>The least running time of the leg if it departs then.</summary>
    public int RunAt(CallIndex row, int departure)
    {
        int run = Facts[row].MinRun;
        foreach (var restriction in RestrictionsOn(row))
        {
            if (restriction.Kind == RestrictionKind.Speed && restriction.Covers(departure))
                run = Math.Max(run, Prepared.PlannedRun(row) + restriction.ExtraSeconds);
        }

        return run;
    }

    public bool IsPlannedTurn(CallIndex from, CallIndex to) => Prepared.Timetabled[from].Link == Link.Turn(to);

    /// <summary>Whether the turn holds two platforms for a moment each, rather than one throughout.</summary>
    public bool IsSplit(CallIndex from, CallIndex to) => IsPlannedTurn(from, to)
        && (Prepared.Calls[from].Platform != Prepared.Calls[to].Platform
            || (Facts[to].DeparturePast && IsDetached(from, to)));

    /// <summary>
    /// The least seconds from arrival to departure, or null if the departure has happened whatever the arrival does.
    /// </summary>
    public int? TurnTime(CallIndex from, CallIndex to)
    {
        if (Facts[to].DeparturePast && (Facts[from].ArrivalPast || IsPlannedTurn(from, to)))
            return IsSplit(from, to) ? null : Facts[to].EarliestDeparture - Facts[from].EarliestArrival;
        int least = IsPlannedTurn(from, to)
            ? Math.Min(Policy.TurnTime, Rows[to].Departure - Rows[from].Arrival)
            : Policy.TurnTime;
        return Math.Max(least, Facts[to].DeparturePast ? 0 : Facts[from].StandsUntil - Facts[from].EarliestArrival);
    }

    /// <summary>How long a unit bound for the yard holds its platform after arriving.</summary>
    public int YardStay(CallIndex row) =>
        Facts[row].Committed ? Policy.ShuntTime : Math.Max(Policy.ShuntTime, Now - Facts[row].EarliestArrival);

    /// <summary>The earliest departure with a unit from the yard.</summary>
    public int EarliestFromYard(CallIndex row) =>
        Math.Max(Facts[row].EarliestDeparture, Facts[row].Committed ? 0 : Now + Policy.ShuntTime);

    /// <summary>Whether the unit arriving at one call may leave as another at the same station, times apart.</summary>
    public bool MayTurn(CallIndex from, CallIndex to)
    {
        if (!Admits(from, Link.Turn(to), arrives: true) || !Admits(to, Link.Turn(from), arrives: false))
            return false;
        if (IsSplit(from, to))
            return true;
        return !(Facts[from].ArrivalPlatforms & Facts[to].DeparturePlatforms).IsEmpty
            && (IsPlannedTurn(from, to) || Facts[from].Committed
                || (!Facts[to].DeparturePast && !IsGone(from) && from != to && !Facts[from].MayNotTurn
                    && Prepared.TrainOf(from).Stock == Prepared.TrainOf(to).Stock
                    && (Prepared.StationOf(from).CanTurn || (Rows[from].IsLast && Rows[to].IsFirst))));
    }

    /// <summary>Whether a call that only arrives may end in a yard, stabled, or at its terminus.</summary>
    public bool MayEnd(CallIndex row, Link link) => Admits(row, link, arrives: true) && link.Kind switch
    {
        LinkKind.Yard => Prepared.StationOf(row).Yard is { Capacity: > 0 } && !IsGone(row)
            && (Facts[row].Committed || Facts[row].StandsUntil <= Now),
        LinkKind.Stable => !IsGone(row),
        _ => link == Link.Terminus && (Prepared.Timetabled[row].Link == link || IsUntracked(row)),
    };

    /// <summary>Whether a call that only departs may start from a yard or at its terminus.</summary>
    public bool MayStart(CallIndex row, Link link) => Admits(row, link, arrives: false) && link.Kind switch
    {
        LinkKind.Yard => Prepared.StationOf(row).Yard is not null
            && (!Facts[row].DepartureFixed || EarliestFromYard(row) == Facts[row].EarliestDeparture),
        _ => link == Link.Terminus && (Prepared.Timetabled[row].Link == link || IsUntracked(row)),
    };

    public bool IsUntracked(CallIndex row) => Facts[row].Committed && Facts[row].Required == Link.Terminus;

    public bool MayGoThrough(CallIndex row) =>
        Facts[row].Required.Kind == LinkKind.None
            && !(Facts[row].ArrivalPlatforms & Facts[row].DeparturePlatforms).IsEmpty;

    /// <summary>
    /// Whether the call may have this link and run or not run its leg. Times, platforms and tracks are not looked at.
    /// </summary>
    public bool Allows(CallIndex row, in DraftCall call) => (call.Arrives, call.Departs) switch
    {
        _ when (call.Departs ? Facts[row].MustCancel : Facts[row].MustRun) => false,
        (true, true) => call.Link.Kind == LinkKind.Through && MayGoThrough(row),
        (true, false) => call.Link.Kind == LinkKind.Turn ? MayTurn(row, call.Link.Row) : MayEnd(row, call.Link),
        (false, true) => call.Link.Kind == LinkKind.Turn || MayStart(row, call.Link),
        _ => call.Link.Kind == LinkKind.None && !Facts[row].MustUse,
    };

    /// <summary>The price of the legs that are wasted if the train ends, or starts, at the row.</summary>
    public double CostOfCutting(CallIndex row, bool arrives)
    {
        if (Rows[row].IsFirst || Rows[row].IsLast)
            return 0;
        int legs = 0;
        for (var call = row; Rows[call] is { Call.Passes: true, IsFirst: false, IsLast: false };
            call += arrives ? -1 : 1)
        {
            legs++;
        }

        return legs * CostsOf(row).WastedLeg;
    }

    private bool Admits(CallIndex row, Link link, bool arrives)
    {
        ref readonly var facts = ref Facts[row];
        if (arrives
            ? Rows[row].IsFirst || Facts[row.Previous].MustCancel || facts.MustRun
            : Rows[row].IsLast || facts.MustCancel || MustArrive(row))
        {
            return false;
        }

        if ((arrives ? facts.ArrivalPlatforms : facts.DeparturePlatforms).IsEmpty)
            return false;
        if (facts.Required.Kind != LinkKind.None)
            return facts.Required == link.Stated;

        if (Request.Stability is not null && facts.Crowded && link.Stated != StartingPlan[row].Link
            && link != Prepared.Timetabled[row].Link)
        {
            return false;
        }

        return !Pins.Forbids(row, link.Stated, arrives);
    }

    private Costs[] WithStopPrices()
    {
        var prices = Policy.SkippedStops.ToLookup(price => price.Station);
        return [.. Prepared.Timetable.AllCalls.Select(Priced)];

        Costs Priced(CallIndex row) =>
            prices[Rows[row].Call.Station].FirstOrDefault(price => price.Concerns(Prepared.Timetable, row)) is { } own
                ? CostsOf(row) with { SkippedStop = own.Cost }
                : CostsOf(row);
    }

    private bool MustArrive(CallIndex row) => !Rows[row].IsFirst && Facts[row.Previous].MustRun;

    private bool IsDetached(CallIndex from, CallIndex to) =>
        !Facts[from].ArrivalPast || Facts[from].ArrivalPlatforms != Facts[to].DeparturePlatforms;

    public bool IsGone(CallIndex row) => Prepared.Timetabled[row].Link == Link.Terminus && !Facts[row].Committed
        && Facts[row].ArrivalPast && Facts[row].EarliestArrival + Policy.ShuntTime < Now;
}
