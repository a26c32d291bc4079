using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// A request as every method sees it: bounds, choices and prices by timetable row. It does not change once built.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class Instance
{
    private readonly Restriction[][] _restrictions;
    private readonly PlatformOutage[][] _closedPlatforms;
    private readonly Costs[] _costs;
    private readonly Costs[]? _costsByRow;
    private readonly PathPrices _pathPrices;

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
        _pathPrices = new PathPrices(prepared, TimetabledCostsOf);
        CrewPrices = CrewPrices.Of(prepared, request.Scenario.Crews);
        StartingPlan = request.Start?.ToDraft(prepared, "start") ?? new Draft(prepared);
        OwnDelays = new OwnDelays(prepared, request.Scenario);
        _closedPlatforms = Restrictions.PlatformsByStation(prepared, request.Scenario);
        Facts = Bounds.Of(prepared, request.Scenario, CostsOf, _closedPlatforms);
        Pins = new Pins(prepared, request, StartingPlan, Facts);
        _restrictions = Restrictions.ByDirectedSection(prepared.Railway, request.Scenario);
        Bounds.ApplyRequest(request, Facts);
        if (request.Stability is not null)
            ObservedConstraints.Apply(this);
        PathFacts.Time(prepared, Now, Facts);
        PortionFacts.Settle(prepared, Facts);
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
        _pathPrices = whole._pathPrices;
        CrewPrices = whole.CrewPrices;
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

    /// <summary>Null without crews.</summary>
    internal CrewPrices? CrewPrices { get; }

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

    /// <summary>Whether a link can cost more, for differing from the starting plan's or for its crew.</summary>
    internal bool PricesRelinking => Request.Stability is not null || CrewPrices is not null;

    /// <summary>Whether some trains are frozen.</summary>
    public bool IsPart => Whole != this;

    public Costs CostsOf(CallIndex row) =>
        row < _pathPrices.FirstDiverted ? TimetabledCostsOf(row) : _pathPrices.OfCall(row) ?? TimetabledCostsOf(row);

    /// <summary>What a leg costs by running, apart from its delays. That is nothing unless it is on a path.</summary>
    public double CostOfRunning(CallIndex leg) =>
        !Rows[leg].IsOptional ? 0 : _pathPrices.OfStart(leg) + (Rows[leg].IsEmptyRun ? CostsOf(leg).EmptyLeg : 0);

    /// <summary>Whether the train ends at the call, rather than going on by itself or by its diversion.</summary>
    public bool Ends(CallIndex row, in DraftCall call) =>
        call.Arrives && !call.Departs && !Prepared.IsJoin(row, call.Link.Row);

    /// <summary>
    /// The price of a call's link, with the legs that a cut there wastes. A turn is paid once, by the call that
    /// arrives.
    /// </summary>
    public double CostOfLink(CallIndex row, Link link, bool arrives) => link.Kind switch
    {
        LinkKind.None or LinkKind.Through => 0,
        LinkKind.Turn when Prepared.IsJoin(arrives ? row : link.Row, arrives ? link.Row : row) => 0,
        LinkKind.Turn when arrives && !IsPlannedTurn(row, link.Row) =>
            CostsOf(row).Turn + CostOfCutting(row, arrives) + (DisplacesUnit(row, link.Row) ? Policy.Costs.Shunt : 0),
        LinkKind.Yard or LinkKind.Stable => CostsOf(row).Shunt + CostOfCutting(row, arrives),
        _ => CostOfCutting(row, arrives),
    };

    /// <summary>
    /// The price of a second of long delay at the row's arrival. The last train of the evening pays none.
    /// </summary>
    public double LongDelayPrice(CallIndex row) =>
        Prepared.Timetable.EndOfDay.IsLastTrain(Rows[Prepared.Timetable.Original(row)].Train)
            ? 0
            : CostsOf(row).LongDelay;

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

    private Costs TimetabledCostsOf(CallIndex row) =>
        row < _costsByRow?.Length ? _costsByRow[row] : _costs[Prepared.Places[row].Train];

    private Costs[] WithStopPrices()
    {
        var prices = Policy.SkippedStops.ToLookup(price => price.Station);
        return [.. Prepared.Timetable.AllCalls.Select(Priced)];

        Costs Priced(CallIndex row) =>
            prices[Rows[row].Call.Station].FirstOrDefault(price => price.Concerns(Prepared.Timetable, row)) is { } own
                ? TimetabledCostsOf(row) with { SkippedStop = own.Cost }
                : TimetabledCostsOf(row);
    }
}
