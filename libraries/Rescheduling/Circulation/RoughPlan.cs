using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// One step of a change to a <see cref="RoughPlan"/>: a leg that is cancelled or restored, a new link, or both.
/// </summary>
/// <param name="Leg">The row whose leg changes, or none.</param>
/// <param name="From">The row that arrives in the new link, or none.</param>
/// <param name="To">The row that departs in the new link, or none.</param>
internal readonly record struct Edit(CallIndex Leg, CallIndex From, CallIndex To, LinkKind Kind)
{
    /// <summary>The platform for the unit in the new link. Null means the planned one.</summary>
    public short? Platform { get; init; }

    public static Edit Nothing => new(CallIndex.None, CallIndex.None, CallIndex.None, LinkKind.None);
}

/// <summary>
/// Cancellations and links, with each unit timed as if it had the railway to itself. Trains do not wait for each other.
/// Instead they pay wherever more of them want a station or a track than it can take. A change is therefore cheap to
/// price however bad the plan is, where the event graph would have to shift a whole queue. A call may be left without a
/// unit, at a price that outweighs all else.
/// </summary>
internal sealed partial class RoughPlan
{
    private const int NoTime = TimetableRow.NoTime;

    /// <summary>The work of adding one call to the counts, or of taking it away.</summary>
    private const int StepsPerCount = 3;

    private readonly Instance _instance;
    private readonly ReusableList<(CallIndex Row, DraftCall Call)> _journal = new();
    private readonly CallSet _edited;
    private readonly HashSet<CallIndex> _trapped;
    private Draft _loaded;
    private double _plainCost, _delayCost, _overload;

    /// <summary>Starts as the timetable, whatever the scenario says.</summary>
    public RoughPlan(Instance instance)
    {
        _instance = instance;
        _loaded = new Draft(instance.Prepared);
        Calls = [.. instance.Prepared.Timetabled];
        Timing = new FreeTiming(instance, Calls);
        _trapped = TrappedTrains.Queue(instance, Timing);
        Prices = new RoughPrices(instance);
        var minutes = new Minutes(instance);
        Platforms = new PlatformCapacity(instance, minutes);
        Tracks = new TrackCapacity(instance, minutes);
        Yards = new YardLevels(instance, minutes.Count);
        Changed = new CallSet(Calls.Length);
        _edited = new CallSet(Calls.Length);
    }

    public DraftCall[] Calls { get; }

    public FreeTiming Timing { get; }

    public RoughPrices Prices { get; }

    public PlatformCapacity Platforms { get; }

    public TrackCapacity Tracks { get; }

    public YardLevels Yards { get; }

    /// <summary>
    /// The rows that differ from the timetable or once did, and those that found something in their way when it was
    /// loaded.
    /// </summary>
    public CallSet Changed { get; }

    public CutAssumptions Assumptions
    {
        get;
        set
        {
            field = value;
            double second = Problem.Prices.OfSecond(_instance) / Problem.Prices.Scale;
            PriceOfOverload = 60 * value.Crowding * second;
            Prices.OfShortTurn = value.ShortTurn * second;
        }
    }

    /// <summary>The price of a weighted minute of overload.</summary>
    public double PriceOfOverload { get; private set; }

    /// <summary>The row at which the steps of the last change did not fit together, or none.</summary>
    public CallIndex Misfit { get; private set; }

    /// <summary>The rows of the last change.</summary>
    public ReadOnlySpan<CallIndex> Edited => _edited.Members;

    private Func<CallIndex, DraftCall> CallAt => field ??= row => Calls[row];

    /// <summary>
    /// Takes over the cancellations and links that an event graph has come to have otherwise. False if there are none.
    /// </summary>
    public bool Follow(ICuts cuts)
    {
        Begin();
        foreach (var row in cuts.RelinkedRows)
            Follow(cuts, row);
        foreach (var row in Changed.Members)
            Follow(cuts, row);
        Timing.Steps += (cuts.RelinkedRows.Length + Changed.Members.Length) / 16;
        foreach (var edited in _edited.Members.ToArray())
        {
            for (var row = Calls[edited].Departs ? edited : CallIndex.None; row.Exists && TimeLeg(row);)
                row = Onward(row.Next);
        }

        Reprice();
        return !Edited.IsEmpty;
    }

    /// <summary>
    /// Makes a change, and gives what it adds to the cost. It is infinite, and nothing changes, if the steps do not
    /// fit.
    /// </summary>
    public double Try(ReadOnlySpan<Edit> edits)
    {
        Begin();
        Misfit = CallIndex.None;
        if (!Rewire(edits) || !KeepsDiversions() || !Retime(edits))
        {
            SwapJournal();
            _journal.Count = 0;
            return double.PositiveInfinity;
        }

        Reprice();
        return _plainCost + (Assumptions.KnockOn * _delayCost) + (PriceOfOverload * _overload);
    }

    /// <summary>
    /// The rows that are due at a station while the unit of one stands there, or within so many seconds of that.
    /// </summary>
    public ReadOnlySpan<CallIndex> RowsDuringStay(CallIndex row, int reach)
    {
        var railway = _instance.Prepared;
        var call = Calls[row];
        int start = call.Arrives ? call.Arrival : call.Departs ? call.Departure : railway.PlannedTime(row);
        int end = call switch
        {
            { Link.Kind: LinkKind.Stable } => ServiceTime.MaxValue.Seconds,
            { Arrives: true, Link.Kind: LinkKind.Turn } => Calls[call.Link.Row].Departure,
            _ => Math.Max(start, call.Departure),
        };
        var station = _instance.Rows[row].Station;
        int first = railway.FirstAtOrAfter(station, start - reach);
        return railway.RowsAt[station].AsSpan(first..Math.Max(first, railway.FirstAtOrAfter(station, end + reach)));
    }

    /// <summary>
    /// Whether a train that runs through the row has yet to stand there for much longer than planned.
    /// </summary>
    public bool IsHeld(CallIndex row) =>
        Calls[row] is { Arrives: true, Departs: true } call && !_instance.Facts[row].DeparturePast
            && call.Departure - call.Arrival > _instance.Rows[row].Departure - _instance.Rows[row].Arrival
                + _instance.Policy.HoldAllowance;

    /// <summary>
    /// What it costs to give a call this link, where another portion of its train is linked otherwise.
    /// </summary>
    /// <param name="sharedWithEdited">Whether a portion that is part of the same change pays the other half.</param>
    public double PriceOfParting(CallIndex row, Link link, bool sharedWithEdited = false)
    {
        var formations = _instance.Prepared.Timetable.Formations;
        double price = 0;
        foreach (var other in link.Kind == LinkKind.None ? [] : formations.Of(row))
        {
            var linked = Calls[other].Link.Kind;
            bool parts = (linked == LinkKind.Through) != (link.Kind == LinkKind.Through) && linked != LinkKind.None;
            if (parts && formations.AreCoupled(row.Previous, other.Previous))
                price += _instance.CostsOf(row).Uncoupling / (sharedWithEdited && _edited.Contains(other) ? 2 : 1);
        }

        return price;
    }

    /// <summary>Whether a train ends at the row with no use for its unit, or starts there without one.</summary>
    public bool IsLoose(CallIndex row) =>
        Calls[row] is { Link.Kind: LinkKind.None } call && call.Arrives != call.Departs;

    /// <summary>Takes the last change back.</summary>
    public void Undo()
    {
        Count(adds: false);
        SwapJournal();
        Count(adds: true);
        _journal.Count = 0;
    }

    private void Follow(ICuts cuts, CallIndex row)
    {
        var link = cuts.LinkOf(row).Stated;
        bool departs = cuts.Runs(row);
        int platform = Platforms.IsRigid(row) ? cuts.CallAt(row).Platform : Calls[row].Platform;
        if (link == Calls[row].Link && departs == Calls[row].Departs && platform == Calls[row].Platform)
            return;
        bool arrives = !_instance.Rows[row].IsFirst && cuts.Runs(row.Previous);
        if (arrives)
            Edit(row.Previous);
        Edit(row) = Calls[row] with
        {
            Arrival = arrives ? Math.Max(0, Calls[row].Arrival) : NoTime,
            Departure = departs ? 0 : NoTime,
            Platform = platform,
            Link = link,
        };
    }

    private void Begin()
    {
        _journal.Count = 0;
        _edited.Clear();
        _plainCost = 0;
        _delayCost = 0;
        _overload = 0;
    }

    private ref DraftCall Edit(CallIndex row)
    {
        if (!_edited.Contains(row))
            _journal.Add((row, Calls[row]));
        _edited.Add(row);
        return ref Calls[row];
    }

    private void SwapJournal()
    {
        foreach (ref var entry in _journal.Items)
            (entry.Call, Calls[entry.Row]) = (Calls[entry.Row], entry.Call);
    }

    private void Reprice()
    {
        SwapJournal();
        Count(adds: false);
        SwapJournal();
        Count(adds: true);
        foreach (var row in _edited.Members)
            Changed.Add(row);
    }

    private void Count(bool adds)
    {
        int sign = adds ? 1 : -1;
        foreach (var (row, _) in _journal.Items)
        {
            ref readonly var call = ref Calls[row];
            _plainCost += (sign * PlainCostOf(row)) + (RoughPrices.Impossible * Yards.Change(row, call, adds));
            _overload += Platforms.Change(Platforms.NeedOf(Calls, row), adds);
            if (!call.Departs)
                continue;
            ref readonly var next = ref Calls[row.Next];
            _delayCost += sign * Timing.CostOfLeg(row, call.Departure, next.Arrival, _instance.Ends(row.Next, next));
            _overload += Tracks.Change(row, call.Departure, next.Arrival, adds);
        }

        Timing.Steps += StepsPerCount * _journal.Count;
    }

    private double PlainCostOf(CallIndex row)
    {
        ref readonly var call = ref Calls[row];
        double cost = _instance.Rows[row].IsLast ? 0 : Prices.OfLeg(row, call.Departs);
        cost += PriceOfParting(row, call.Link, sharedWithEdited: true);
        if (!call.Arrives && !call.Departs)
            return cost + Prices.OfUnused(row);
        cost += Prices.OfLink(row, call.Link, call.Arrives);
        int departure = call.Link.Kind == LinkKind.Turn ? Calls[call.Link.Row].Departure : 0;
        return call.Arrives ? cost + Prices.OfStanding(row, call.Link, call.Arrival, departure) : cost;
    }

    private void Loosen(CallIndex row)
    {
        if (Calls[row].Link.Row is { Exists: true } partner)
            Edit(partner) = Calls[partner] with { Link = Link.None };
        Edit(row) = Calls[row] with { Link = Link.None };
    }

    private void SetRunning(CallIndex leg, bool runs)
    {
        Loosen(leg);
        Loosen(leg.Next);
        Edit(leg) = Calls[leg] with
        {
            Departure = runs ? 0 : NoTime,
            Track = _instance.Rows[leg].Track,
            Skip = false,
            RunsAlone = false,
            RouteOut = 0,
        };
        Edit(leg.Next) = Calls[leg.Next] with { Arrival = runs ? 0 : NoTime, Skip = false, RouteIn = 0 };

        // The leg before pays for ending here.
        if (Calls[leg].Arrives)
            Edit(leg.Previous);
    }

    private bool Rewire(ReadOnlySpan<Edit> edits)
    {
        foreach (var edit in edits)
        {
            if (edit.Leg.Exists)
                SetRunning(edit.Leg, !Calls[edit.Leg].Departs);
            foreach (var row in (ReadOnlySpan<CallIndex>)[edit.From, edit.To])
            {
                if (row.Exists)
                    Loosen(row);
            }
        }

        foreach (var row in _edited.Members)
        {
            if (Calls[row].Link.Kind == LinkKind.None)
            {
                Calls[row] = Calls[row] with
                {
                    Platform = _instance.Prepared.Calls[row].Platform,
                    RouteIn = 0,
                    RouteOut = 0,
                };
            }
        }

        foreach (var edit in edits)
        {
            var (_, from, to, kind) = edit;
            bool turns = kind == LinkKind.Turn;
            if (from.Exists)
            {
                Calls[from] = Calls[from] with
                {
                    Link = new Link(kind, turns ? to : CallIndex.None),
                    Platform = edit.Platform ?? Calls[from].Platform,
                };
            }

            if (to.IsNone)
                continue;
            int platform = turns && _instance.IsSplit(from, to)
                ? Calls[to].Platform
                : edit.Platform ?? Calls[to].Platform;
            Calls[to] = Calls[to] with { Link = new Link(kind, turns ? from : CallIndex.None), Platform = platform };
        }

        foreach (var (row, before) in _journal.Items)
        {
            if (IsSound(row, before))
                continue;
            Misfit = row;
            return false;
        }

        return true;
    }

    private bool KeepsDiversions()
    {
        var lastTrain = TrainIndex.None;
        foreach (var row in _instance.Prepared.Timetable.HasDiversions ? _edited.Members : [])
        {
            var train = _instance.Prepared.Places[row].Train;
            if (train != lastTrain && (Misfit = Diversions.Misfit(_instance, row, CallAt)).Exists)
                return false;
            lastTrain = train;
        }

        return true;
    }

    // A call with both its times runs through, so one train cannot hand its unit over and go on with another.
    private bool IsSound(CallIndex row, in DraftCall before)
    {
        ref readonly var call = ref Calls[row];
        if (call.Arrives == call.Departs)
            return call.Link.Kind == (call.Arrives ? LinkKind.Through : LinkKind.None);
        return call.Link.Kind switch
        {
            LinkKind.Through => false,
            LinkKind.None =>
                before.Link.Kind == LinkKind.None && before.Arrives == call.Arrives && before.Departs == call.Departs,
            LinkKind.Turn =>
                Calls[call.Link.Row].Link == Link.Turn(row) && Calls[call.Link.Row].Arrives != call.Arrives,
            _ => true,
        };
    }

    // The result is false if a unit comes round to a train that it has already worked.
    private bool Retime(ReadOnlySpan<Edit> edits)
    {
        foreach (var edit in edits)
        {
            for (var row = edit.To; row.Exists && TimeLeg(row);)
            {
                row = Onward(row.Next);
                if (row == edit.To || (row.Exists && Calls[row].Departure > ServiceTime.MaxValue.Seconds))
                    return false;
            }
        }

        return true;
    }

    private int ReadyAt(CallIndex row)
    {
        var link = Calls[row].Link;
        return Timing.Ready(row, link, Calls[link.Kind == LinkKind.Turn ? link.Row : row].Arrival);
    }

    // The result is false if the leg's times stay as they were.
    private bool TimeLeg(CallIndex row)
    {
        int departure = Timing.Departure(row, ReadyAt(row), starts: !Calls[row].Arrives);
        int arrival = Timing.Arrival(row, departure);
        if (departure == Calls[row].Departure && arrival == Calls[row.Next].Arrival)
            return false;
        if (Calls[row].Link.Kind == LinkKind.Turn)
            Edit(Calls[row].Link.Row);
        Edit(row) = Calls[row] with { Departure = departure };
        Edit(row.Next) = Calls[row.Next] with { Arrival = arrival };
        return true;
    }

    // This is the row from which the unit that arrives at the given row leaves next, or none.
    private CallIndex Onward(CallIndex row) =>
        Calls[row].Departs ? row : Calls[row].Link.Kind == LinkKind.Turn ? Calls[row].Link.Row : CallIndex.None;
}
