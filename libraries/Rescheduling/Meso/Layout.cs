using RailOps.Model;
using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Micro;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// Lays cancellations and links out as an event graph, and answers the graph's questions about the railway.
/// </summary>
internal sealed class Layout : IChoices, ICuts
{
    private readonly Instance _instance;
    private readonly EventGraph _graph;
    private readonly ArrivalTimeCosts _timeCosts;
    private readonly Yards _yards;
    private readonly Interlocking? _interlocking;
    private readonly Func<CallIndex, bool> _isUnusual;
    private readonly CallSet _listed;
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
        _interlocking = instance.Prepared.Signalling is null ? null : new Interlocking(instance, graph, Stays);
        _isUnusual = IsUnusual;
    }

    public Legs Legs { get; }

    public Stays Stays { get; }

    public NoticeGate Gate { get; }

    /// <summary>The rows whose link is not the timetable's. Every cancelled leg starts at one.</summary>
    public CallSet Unusual { get; }

    /// <summary>The row that made the last load or change impossible, or none.</summary>
    public CallIndex Refused { get; private set; } = CallIndex.None;

    ReadOnlySpan<CallIndex> ICuts.RelinkedRows => Unusual.Members;

    Link ICuts.LinkOf(CallIndex row) => Stays.LinkOf(row);

    bool ICuts.Runs(CallIndex leg) => Legs.Runs(leg);

    public bool IsUnusual(CallIndex row) => Stays.LinkOf(row) != _instance.Prepared.Timetabled[row].Link;

    /// <summary>Whether the load has laid any of the train out, rather than left it as the graph had it.</summary>
    public bool HasLaid(TrainIndex train) => _isLaid[train];

    public void ThinUnusual() => Unusual.Keep(_isUnusual);

    /// <summary>Makes the list depend on the graph alone, and not on what the graph held before.</summary>
    public void SortUnusual()
    {
        ThinUnusual();
        Unusual.Members.Sort();
    }

    /// <summary>Replaces the whole graph. The draft's times become the guide.</summary>
    public bool Load(Draft draft)
    {
        _graph.BeginLoad();
        return Load(draft, [.. _instance.Prepared.Timetable.AllCalls]);
    }

    /// <summary>
    /// The same as a load, for a graph that holds the layout of another instance. Few trains are laid again.
    /// </summary>
    /// <param name="loaded">The draft that the earlier layout was loaded with.</param>
    public bool TakeOver(Layout earlier, Draft loaded, Draft draft)
    {
        var changed = new ChangedTrains(earlier._instance, _instance);
        changed.AddRows(earlier.TouchedRows());
        changed.AddRows(draft.ChangedRows(_instance.IsSettled));
        changed.AddRows(draft.RowsThatDiffer(loaded, changed.SharedTrains));
        var rows = changed.SharedRows();
        _graph.BeginPartialLoad();
        foreach (var row in rows)
            earlier.Clear(row);
        for (var row = changed.FirstEditedRow; row < earlier._instance.Rows.Length; row++)
            earlier.Remove(row);
        for (var row = changed.FirstEditedRow; row < _instance.Rows.Length; row++)
            rows.Add(row);
        return Load(draft, [.. rows]);
    }

    /// <summary>
    /// The same as a load, for a graph that holds another draft: only what differs is laid out again.
    /// </summary>
    public bool Reload(Draft draft)
    {
        _graph.ReleaseAll();
        var changed = draft.ChangedRows(_instance.IsSettled);
        var partners = Yards.Pair(_instance, draft, changed);
        SortedSet<CallIndex> rows = [];
        foreach (var row in TouchedRows(changed))
        {
            DraftCall now = CallAt(row);
            DraftCall wanted = Paired(row, draft, partners);
            GuideBy(row, wanted);
            bool sameRun = !now.Departs
                || _graph.ActivityAt(Ids.Leg(row)).Mode.Duration == _instance.RunAt(row, wanted.Departure);
            if (sameRun && now.Arrives == wanted.Arrives && now.Departs == wanted.Departs
                && now with { Arrival = wanted.Arrival, Departure = wanted.Departure } == wanted)
            {
                continue;
            }

            foreach (var affected in (ReadOnlySpan<CallIndex>)[row, now.Link.Row, wanted.Link.Row])
                rows.Add(affected);
        }

        rows.Remove(CallIndex.None);
        if (!Change([.. rows.Select(row => new RowChange(row, Paired(row, draft, partners)))]))
            return false;
        ForgetSettledTrains();
        return true;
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

        var lastTrain = TrainIndex.None;
        foreach (var (row, _) in changes)
        {
            var train = _instance.Rows[row].Train;
            if (train != lastTrain)
                _timeCosts.ForgiveOwnDelays(train);
            lastTrain = train;
        }

        return PinOrders();
    }

    /// <summary>Makes a call's times the ones that <see cref="Rule.FollowGuide"/> follows.</summary>
    public void GuideBy(CallIndex row, in DraftCall call)
    {
        if (call != _instance.Prepared.Timetabled[row])
            Touch(row, call);
        _graph.SetGuideTime(Events.Arrival(row), call.Arrives ? call.Arrival : _instance.Rows[row].Arrival);
        _graph.SetGuideTime(Events.Departure(row), call.Departs ? call.Departure : _instance.Rows[row].Departure);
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
        if (_graph.HostOf(activity) != activity)
            _interlocking!.ListModes(activity, modes);
        else if (Ids.IsLeg(activity))
            Legs.ListModes(Events.RowOf(activity), modes);
        else
            Stays.ListModes(Events.RowOf(activity), modes);
    }

    public bool Take(int activity, in Mode mode) => _graph.HostOf(activity) != activity
        ? _interlocking!.Take(activity, mode)
        : _graph.SetMode(activity, mode) && _interlocking?.Follow(activity) != false;

    public int OpenFrom(int activity, in Mode mode) => Ids.IsLeg(activity)
        ? Legs.OpenFrom(Events.RowOf(activity), mode, Gate.OpenFrom(activity, mode))
        : _instance.PlatformOpenFrom(
            Events.RowOf(activity), Stays.PlatformOf(mode), Gate.OpenFrom(activity, mode), TrackInto(activity));

    public bool Approves() =>
        _yards.Approve(Unusual.Members) && Gate.IsKept() && Revisits.CanState(_instance, Unusual.Members, Calls);

    private Func<CallIndex, DraftCall> Calls => field ??= CallAt;

    private static DraftCall Paired(CallIndex row, Draft draft, Dictionary<CallIndex, CallIndex> partners)
    {
        var call = draft[row];
        return call.Link.Kind == LinkKind.Yard
            ? call with { Link = new Link(LinkKind.Yard, partners.GetValueOrDefault(row, CallIndex.None)) }
            : call;
    }

    private bool Load(Draft draft, CallIndex[] rows)
    {
        _graph.ReversalCost = Prices.Of(_instance.Request.ChangeCost);
        Unusual.Clear();
        var partners = Yards.Pair(_instance, draft, draft.ChangedRows());
        foreach (var row in rows)
        {
            Declare(row);
            GuideBy(row, draft[row]);
            SetEvents(row, draft[row]);
        }

        foreach (var row in rows)
        {
            if (!SetActivities(row, Paired(row, draft, partners)))
                return Refuse(row);
        }

        foreach (var row in _interlocking is null ? [] : rows)
            _interlocking!.Lay(row, draft[row]);
        foreach (var row in rows)
        {
            var train = _instance.Rows[row].Train;
            if (!_isLaid[train])
                _timeCosts.ForgiveOwnDelays(train);
            _isLaid[train] = true;
        }

        // Pinned orders come last: only a constraint that is added on its own is checked for closing a cycle.
        bool isTimed = _graph.EndLoad(EventsOf(rows)) || Refuse(Events.RowOf(_graph.Stuck));
        bool isLoaded = isTimed && PinOrders();
        ForgetSettledTrains();
        return isLoaded;
    }

    private static IEnumerable<int> EventsOf(CallIndex[] rows)
    {
        foreach (var row in rows)
        {
            yield return Events.Arrival(row);
            yield return Events.Departure(row);
        }
    }

    // A settled train may have been touched through its unit's next train. A job's result must not depend on the jobs
    // that the graph held before.
    private void ForgetSettledTrains()
    {
        _graph.RefreshOccupancy();
        _graph.Touched.Keep(id => !IsSettled(Events.RowOf(id)) || HandsOverToOpenTrain(id));
    }

    private bool IsSettled(CallIndex row) => _instance.IsSettled[_instance.Prepared.Places[row].Train];

    // The stay of a turn belongs to the train that arrives, but it lasts until the other leaves.
    private bool HandsOverToOpenTrain(int activity) =>
        _instance.IsPart && _graph.ActivityAt(activity).To is >= 0 and int end && !IsSettled(Events.RowOf(end));

    private int TrackInto(int stay) =>
        _graph.ActivityAt(stay).From >= 0 ? _graph.ActivityAt(Ids.Leg(Events.RowOf(stay).Previous)).Mode.Tag : 0;

    // A call is laid at its earliest times. What waited there for a frozen train is then as planned, and in conflict.
    private void Touch(CallIndex row, in DraftCall call)
    {
        _graph.Touched.Add(Ids.Stay(row));
        if (!_instance.IsPart)
            return;
        _graph.Touched.Add(Ids.Leg(row));
        if (call.Arrives)
            _graph.Touched.Add(Ids.Leg(row.Previous));
        if (call.Link.Row.Exists)
            _graph.Touched.Add(Ids.Stay(call.Link.Row));
    }

    private void Declare(CallIndex row)
    {
        var planned = _instance.Rows[row];
        var standing = _instance.StartingPlan[row];
        ref readonly var facts = ref _instance.Facts[row];
        _graph.Declare(Events.Arrival(row), planned.Arrival, standing.Arrives
            ? standing.Arrival
            : planned.Arrival, facts.ArrivalFixed);
        _graph.Declare(
            Events.Departure(row),
            planned.Departure,
            standing.Departs ? standing.Departure : planned.Departure,
            facts.DepartureFixed);
    }

    private void Clear(CallIndex row)
    {
        if (Stays.LinkOf(row).Row is { Exists: true } partner)
        {
            _graph.Unconstrain(Events.Arrival(row), Events.Departure(partner));
            _graph.Unconstrain(Events.Arrival(partner), Events.Departure(row));
        }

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

    // The row may be past the end of the next timetable, so its events must cost nothing.
    private void Remove(CallIndex row)
    {
        Clear(row);
        _graph.SetEvent(Events.Arrival(row), earliest: 0, weight: 0);
        _graph.SetEvent(Events.Departure(row), earliest: 0, weight: 0);
    }

    private bool SetEvents(CallIndex row, in DraftCall call)
    {
        var costs = _instance.CostsOf(row);
        bool stops = !_instance.Rows[row].Call.Passes;
        bool fromYard = call.Departs && call.Link.Kind == LinkKind.Yard;
        long arrivalWeight = call.Arrives && (stops || !call.Departs) ? Prices.Of(costs.ArrivalDelay) : 0;
        long departureWeight = call.Departs && stops ? Prices.Of(costs.DepartureDelay) : 0;
        int earliestDeparture = fromYard ? _instance.EarliestFromYard(row) : _instance.Facts[row].EarliestDeparture;
        if (_instance.Notice.IsNewStart(row, call))
            earliestDeparture = Math.Max(earliestDeparture, _instance.Notice.StartsFrom);
        int timeCost = call.Arrives ? _timeCosts.Of(row, ends: !call.Departs, ownDelay: 0) : 0;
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
