using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

// This part of the type puts a whole draft into the graph: afresh, or in place of another draft or instance.
internal sealed partial class Layout
{
    /// <summary>Whether the load has laid any of the train out, rather than left it as the graph had it.</summary>
    public bool HasLaid(TrainIndex train) => _isLaid[train];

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

    /// <summary>Makes a call's times the ones that <see cref="Rule.FollowGuide"/> follows.</summary>
    public void GuideBy(CallIndex row, in DraftCall call)
    {
        if (call != _instance.Prepared.Timetabled[row])
            Touch(row, call);
        _graph.SetGuideTime(Events.Arrival(row), call.Arrives ? call.Arrival : _instance.Rows[row].Arrival);
        _graph.SetGuideTime(Events.Departure(row), call.Departs ? call.Departure : _instance.Rows[row].Departure);
    }

    private static DraftCall Paired(CallIndex row, Draft draft, Dictionary<CallIndex, CallIndex> partners)
    {
        var call = draft[row];
        return call.Link.Kind == LinkKind.Yard
            ? call with { Link = new Link(LinkKind.Yard, partners.GetValueOrDefault(row, CallIndex.None)) }
            : call;
    }

    private bool Load(Draft draft, CallIndex[] rows)
    {
        _graph.ReversalCost = Prices.Of(_instance.Request.ReversalCost);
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
            _isLaid[_instance.Rows[row].Train] = true;
        if (!JoinUp(rows))
            return false;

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
            : planned.Arrival,
            facts.ArrivalFixed, planned.IsFirst ? 0 : Couplings?.GroupOf(row.Previous) ?? 0);
        _graph.Declare(
            Events.Departure(row),
            planned.Departure,
            standing.Departs ? standing.Departure : planned.Departure,
            facts.DepartureFixed,
            Couplings?.GroupOf(row) ?? 0);
    }

    // The row may be past the end of the next timetable, so its events must cost nothing.
    private void Remove(CallIndex row)
    {
        Clear(row);
        _graph.SetEvent(Events.Arrival(row), earliest: 0, weight: 0);
        _graph.SetEvent(Events.Departure(row), earliest: 0, weight: 0);
    }
}
