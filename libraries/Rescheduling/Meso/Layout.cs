using RailOps.Model;
using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Micro;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// Lays cancellations and links out as an event graph, and answers the graph's questions about the railway.
/// </summary>
internal sealed partial class Layout : IChoices, ICuts
{
    private readonly Instance _instance;
    private readonly EventGraph _graph;
    private readonly ArrivalTimeCosts _timeCosts;
    private readonly Yards _yards;
    private readonly Interlocking? _interlocking;
    private readonly Func<CallIndex, bool> _isUnusual;
    private readonly CallSet _listed;
    private readonly ReusableList<CallIndex> _changed = new();
    private readonly bool[] _isLaid;

    /// <param name="earlier">The layout that the graph had for another instance, if any.</param>
    public Layout(Instance instance, EventGraph graph, Layout? earlier)
    {
        _instance = instance;
        _graph = graph;
        Legs = new Legs(instance, graph);
        Stays = new Stays(instance, graph);
        Gate = new NoticeGate(instance, graph);
        Unusual = new CallSet(instance.Rows.Length);
        _listed = new CallSet(instance.Rows.Length);
        _isLaid = new bool[instance.IsOver.Length];
        _timeCosts = new ArrivalTimeCosts(instance, graph, earlier?._timeCosts);
        _yards = new Yards(instance, graph, Stays);
        _interlocking = instance.Prepared.Signalling is null ? null : new Interlocking(instance, graph, Stays, this);
        _isUnusual = IsUnusual;
        if (!instance.Prepared.Timetable.Formations.IsEmpty)
        {
            Couplings = new Couplings(
                instance, graph, Legs, ListOwnModes, (activity, mode) => TakeAlone(activity, mode));
        }
    }

    public Legs Legs { get; }

    public Stays Stays { get; }

    public NoticeGate Gate { get; }

    /// <summary>Null on a railway without coupled trains.</summary>
    public Couplings? Couplings { get; }

    /// <summary>The rows whose link is not the timetable's. Every cancelled leg starts at one.</summary>
    public CallSet Unusual { get; }

    /// <summary>The row that made the last load or change impossible, or none.</summary>
    public CallIndex Refused { get; private set; } = CallIndex.None;

    ReadOnlySpan<CallIndex> ICuts.RelinkedRows => Unusual.Members;

    Link ICuts.LinkOf(CallIndex row) => Stays.LinkOf(row);

    bool ICuts.Runs(CallIndex leg) => Legs.Runs(leg);

    public bool IsUnusual(CallIndex row) => Stays.LinkOf(row) != _instance.Prepared.Timetabled[row].Link;

    public void ThinUnusual() => Unusual.Keep(_isUnusual);

    /// <summary>Makes the list depend on the graph alone, and not on what the graph held before.</summary>
    public void SortUnusual()
    {
        ThinUnusual();
        Unusual.Members.Sort();
    }

    /// <summary>
    /// Every row that differs from the timetable, or has since the last load, except of trains that are settled.
    /// </summary>
    public CallIndex[] TouchedRows(List<CallIndex>? andThese = null)
    {
        _graph.RefreshOccupancy();
        _listed.Clear();
        foreach (int id in _graph.Touched.Members)
        {
            _listed.Add(Events.RowOf(id));
            if (_graph.ActivityAt(id).To is >= 0 and int end)
                _listed.Add(Events.RowOf(end));
        }

        andThese?.ForEach(_listed.Add);
        return _listed.Members.ToArray();
    }

    /// <summary>
    /// Applies changes to the graph. Both calls of every turn that is made or broken must be among them, and both ends
    /// of every leg.
    /// </summary>
    public bool Change(ReadOnlySpan<RowChange> changes)
    {
        foreach (var (row, _) in changes)
            Clear(row);
        foreach (var (row, call) in changes)
        {
            if (!SetEvents(row, call))
                return Refuse(row);
        }

        foreach (var (row, call) in changes)
        {
            if (!SetActivities(row, call))
                return Refuse(row);
        }

        foreach (var (row, call) in changes)
        {
            if (_interlocking?.Lay(row, call) == false)
                return Refuse(row);
        }

        _changed.Count = 0;
        foreach (var (row, _) in changes)
            _changed.Add(row);
        return JoinUp(_changed.Items) && PinOrders();
    }

    /// <summary>The call as the graph has it now.</summary>
    public DraftCall CallAt(CallIndex row)
    {
        var planned = _instance.Prepared.Timetabled[row];
        var link = Stays.LinkOf(row);
        ref readonly Event arrival = ref _graph.EventAt(Events.Arrival(row));
        ref readonly Event departure = ref _graph.EventAt(Events.Departure(row));
        int stay = arrival.After >= 0 ? arrival.After : departure.Before;
        var mode = stay < 0 ? new Mode { Tag = planned.Platform } : _graph.ActivityAt(stay).Mode;
        var routes = _interlocking?.RoutesAt(row) ?? default;
        return new DraftCall(
            arrival.Before >= 0 ? arrival.Time : TimetableRow.NoTime,
            departure.After >= 0 ? departure.Time : TimetableRow.NoTime,
            Stays.PlatformOf(mode),
            departure.After >= 0 ? _graph.ActivityAt(departure.After).Mode.Tag : planned.Track,
            Stays.Skips(mode),
            link.Kind == LinkKind.Yard && link.Row.Exists && Stays.LinkOf(link.Row) != new Link(LinkKind.Yard, row)
                ? Link.Yard
                : link)
        {
            RouteIn = (short)routes.In,
            RouteOut = (short)routes.Out,
            AddsStop = Stays.AddsStop(mode),
            RunsAlone = Legs.RunsAlone(row),
        };
    }

    /// <summary>The unit's next activity, also across a yard or a turn that takes two platforms; or -1.</summary>
    public int Onward(int activity) =>
        _graph.Following(activity) is >= 0 and int next ? next
        : !Ids.IsLeg(activity) && CallAt(Events.RowOf(activity)) is
        {
            Arrives: true,
            Link.Row: { Exists: true } partner,
        }
            ? Ids.Stay(partner)
        : -1;

    public void ListModes(int activity, ReusableList<Mode> modes)
    {
        ListOwnModes(activity, modes);
        if (_graph.HostOf(activity) == activity)
            Couplings?.Narrow(activity, modes);
    }

    public bool Take(int activity, in Mode mode) =>
        TakeAlone(activity, mode) && (_graph.HostOf(activity) != activity || Couplings?.Follow(activity) != false);

    private void ListOwnModes(int activity, ReusableList<Mode> modes)
    {
        if (_graph.HostOf(activity) != activity)
            _interlocking!.ListModes(activity, modes);
        else if (Ids.IsLeg(activity))
            Legs.ListModes(Events.RowOf(activity), modes);
        else
            Stays.ListModes(Events.RowOf(activity), modes);
    }

    private bool TakeAlone(int activity, in Mode mode) => _graph.HostOf(activity) != activity
        ? _interlocking!.Take(activity, mode)
        : _graph.SetMode(activity, mode) && _interlocking?.Follow(activity) != false;

    public int OpenFrom(int activity, in Mode mode) => Ids.IsLeg(activity)
        ? Legs.OpenFrom(Events.RowOf(activity), mode, Gate.OpenFrom(activity, mode))
        : _instance.PlatformOpenFrom(
            Events.RowOf(activity), Stays.PlatformOf(mode), Gate.OpenFrom(activity, mode), TrackInto(activity));

    public bool Approves() =>
        _yards.Approve(Unusual.Members) && Gate.IsKept() && Revisits.CanState(_instance, Unusual.Members, Calls);

    private Func<CallIndex, DraftCall> Calls => field ??= CallAt;

    private int TrackInto(int stay) =>
        _graph.ActivityAt(stay).From >= 0 ? _graph.ActivityAt(Ids.Leg(Events.RowOf(stay).Previous)).Mode.Tag : 0;

    private void Clear(CallIndex row)
    {
        if (Stays.LinkOf(row).Row is { Exists: true } partner)
        {
            _graph.Unconstrain(Events.Arrival(row), Events.Departure(partner));
            _graph.Unconstrain(Events.Arrival(partner), Events.Departure(row));
        }

        Couplings?.Untie(row);
        if (_interlocking is not null)
            _graph.Unconstrain(Events.Departure(row), Events.Arrival(row.Next));
        _graph.SetActivity(Ids.Stay(row), Activity.Absent);
        _graph.SetActivity(Ids.Leg(row), Activity.Absent);
        foreach (var (first, second, _, after) in _instance.Pins.Orders)
        {
            if (first == row || second == row)
                _graph.Unconstrain(Events.Of(first, after), Events.Departure(second));
        }
    }

    private bool SetEvents(CallIndex row, in DraftCall call)
    {
        var costs = _instance.CostsOf(row);
        bool stops = !_instance.Rows[row].Call.Passes;
        bool ends = _instance.Ends(row, call);
        bool fromYard = call.Departs && call.Link.Kind == LinkKind.Yard;
        long arrivalWeight = call.Arrives && (stops || ends) ? Prices.Of(costs.ArrivalDelay) : 0;
        long departureWeight = call.Departs && stops ? Prices.Of(costs.DepartureDelay) : 0;
        int earliestDeparture = fromYard ? _instance.EarliestFromYard(row) : _instance.Facts[row].EarliestDeparture;
        if (_instance.Notice.IsNewStart(row, call))
            earliestDeparture = Math.Max(earliestDeparture, _instance.Notice.StartsFrom);
        // At its planned time a portion would be with its train, whatever else the plan said.
        if (Couplings is not null && Legs.IsAlone(row, call) && !_instance.Facts[row].DepartureFixed)
            earliestDeparture = Math.Max(earliestDeparture, _instance.Rows[row].Departure + 1);
        int timeCost = call.Arrives ? _timeCosts.Of(row, ends, ownDelay: 0) : 0;
        return _graph.SetEvent(Events.Arrival(row), _instance.Facts[row].EarliestArrival, arrivalWeight, timeCost)
            && _graph.SetEvent(Events.Departure(row), earliestDeparture, departureWeight);
    }

    private bool SetActivities(CallIndex row, in DraftCall call)
    {
        if (call.Link != _instance.Prepared.Timetabled[row].Link)
            Unusual.Add(row);
        if (!_instance.Allows(row, call) || !Stays.TryDescribe(row, call, out var stay)
            || !_graph.SetActivity(Ids.Stay(row), stay))
        {
            return false;
        }

        if (call.Departs)
            return Legs.TryRunning(row, call, out var leg) && _graph.SetActivity(Ids.Leg(row), leg);
        if (!_instance.Rows[row].IsLast)
            _graph.SetActivity(Ids.Leg(row), Legs.Cancelled(row));
        if (call.Link.Row.IsNone || stay.To >= 0)
            return true;

        int? gap = call.Link.Kind == LinkKind.Yard
            ? _instance.YardStay(row) + _instance.Policy.ShuntTime
            : _instance.TurnTime(row, call.Link.Row);
        return gap is null || _graph.Constrain(Events.Arrival(row), Events.Departure(call.Link.Row), gap.Value);
    }

    // This does what depends on more than one call, once all have been laid out.
    private bool JoinUp(ReadOnlySpan<CallIndex> rows)
    {
        var lastTrain = TrainIndex.None;
        foreach (var row in rows)
        {
            var train = _instance.Prepared.Places[row].Train;
            if (train == lastTrain)
                continue;
            lastTrain = train;
            _timeCosts.ForgiveOwnDelays(train);
            if (_instance.Prepared.Timetable.HasDiversions
                && Diversions.Misfit(_instance, row, Calls) is { Exists: true } misfit)
            {
                return Refuse(misfit);
            }
        }

        foreach (var row in Couplings is null ? [] : rows)
        {
            if (!Couplings!.Tie(row))
                return Refuse(row);
        }

        foreach (var row in Couplings is null ? [] : rows)
        {
            if (!Couplings!.Align(row))
                return Refuse(row);
        }

        return true;
    }

    private bool PinOrders()
    {
        foreach (var (first, second, _, after) in _instance.Pins.Orders)
            _graph.Unconstrain(Events.Of(first, after), Events.Departure(second));
        foreach (var (first, second, gap, after) in _instance.Pins.Orders)
        {
            bool both = Legs.Runs(after == EventKind.Arrival ? first.Previous : first) && Legs.Runs(second);
            if (both && !_graph.Constrain(Events.Of(first, after), Events.Departure(second), gap))
                return Refuse(second);
        }

        return true;
    }

    private bool Refuse(CallIndex row)
    {
        Refused = row;
        return false;
    }
}
