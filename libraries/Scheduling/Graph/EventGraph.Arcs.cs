namespace RailOps.Scheduling;

// This part of the type adds and lifts arcs.
public sealed partial class EventGraph
{
    public bool Constrain(int from, int to, int gap) =>
        Add(new Arc { Kind = ArcKind.Given, From = from, To = to, Gap = gap, First = -1, Second = -1 });

    public bool Wait(int activity, int until)
    {
        ref readonly var waiting = ref _activities[activity];
        var arc = new Arc { Kind = ArcKind.Wait, From = -1, To = waiting.FirstEvent, First = -1, Second = activity };
        return Add(arc with { Gap = until + waiting.Lead });
    }

    /// <summary>Decides that one activity uses their resource before the other.</summary>
    public bool Order(int first, int second, Separation separation, int firmIn = 0)
    {
        ref readonly Activity one = ref _activities[first];
        ref readonly Activity other = ref _activities[second];
        bool reverses = ReversalCost > 0 && _events[one.FirstEvent].Standing > _events[other.FirstEvent].Standing;
        var arc = new Arc
        {
            Kind = ArcKind.Order,
            First = first,
            Second = second,
            FirmIn = firmIn,
            Reverses = reverses,
        };
        int gap = separation.Gap;
        return separation.Following
            ? Add(arc with { From = one.From, To = other.From, Gap = gap })
                && Add(arc with { From = one.To, To = other.To, Gap = gap })
            : Add(arc with { From = one.LastEvent, To = other.FirstEvent, Gap = one.Tail + gap + other.Lead });
    }

    /// <summary>Lifts every decision that the activity or one of its attached activities is part of.</summary>
    public void Release(int activity)
    {
        ReleaseWaits(activity);
        ReleaseFollowers(activity);
    }

    public void ReleaseAll()
    {
        for (int arc = 0; arc < _arcs.Count; arc++)
        {
            if (_arcs[arc].IsDecision)
                Remove(arc);
        }
    }

    /// <summary>
    /// Numbers the arcs afresh, in the order of their events, so that a search goes the same way whatever the graph
    /// held before. Only right after a commit.
    /// </summary>
    public void Renumber()
    {
        Arc[] live = [.. _arcs.Items.ToArray().Where(arc => arc.Kind != ArcKind.None)
            .OrderBy(arc => (arc.To, arc.From, arc.Gap, arc.First, arc.Second))];
        for (int id = 0; id < _arcs.Count; id++)
        {
            if (_arcs[id].Kind != ArcKind.None)
                Detach(id);
        }

        _arcs.Count = _freeArcs.Count = 0;
        foreach (var arc in live)
        {
            _arcs.Add(arc);
            Attach(_arcs.Count - 1);
        }
    }

    /// <summary>Lifts the decisions that make the activity wait.</summary>
    public void ReleaseWaits(int activity)
    {
        foreach (int id in (ReadOnlySpan<int>)[_activities[activity].From, _activities[activity].To])
        {
            for (int arc = id < 0 ? -1 : _events[id].FirstIn; arc >= 0; arc = _arcs[arc].NextIn)
            {
                if (_arcs[arc].Second == activity || HostOf(_arcs[arc].Second) == activity)
                    Remove(arc);
            }
        }
    }

    /// <summary>Lifts the decisions that make others wait for the activity.</summary>
    public void ReleaseFollowers(int activity)
    {
        foreach (int id in (ReadOnlySpan<int>)[_activities[activity].From, _activities[activity].To])
        {
            for (int arc = id < 0 ? -1 : _events[id].FirstOut; arc >= 0; arc = _arcs[arc].NextOut)
            {
                if (_arcs[arc].First == activity || HostOf(_arcs[arc].First) == activity)
                    Remove(arc);
            }
        }
    }

    /// <summary>Lifts the order of two activities. False if the given repair made it firm.</summary>
    public bool Unorder(int first, int second, int repair = -1)
    {
        foreach (int id in (ReadOnlySpan<int>)[_activities[second].From, _activities[second].To])
        {
            for (int arc = id < 0 ? -1 : _events[id].FirstIn; arc >= 0; arc = _arcs[arc].NextIn)
            {
                if (_arcs[arc].First != first || _arcs[arc].Second != second)
                    continue;
                if (_arcs[arc].FirmIn == repair)
                    return false;
                Remove(arc);
            }
        }

        return true;
    }

    /// <summary>Lifts the caller's constraints from one event to another.</summary>
    public void Unconstrain(int from, int to)
    {
        for (int arc = _events[from].FirstOut; arc >= 0; arc = _arcs[arc].NextOut)
        {
            if (_arcs[arc].Kind == ArcKind.Given && _arcs[arc].To == to)
                Remove(arc);
        }
    }

    private bool Add(in Arc arc)
    {
        Relax();
        if (_freeArcs.Count == 0)
        {
            _freeArcs.Add(_arcs.Count);
            _arcs.Add(default);
        }

        int id = _freeArcs.Pop();
        _arcs[id] = arc;
        Attach(id);
        if (_loading)
            return true;
        RecordArc(id);
        return Push(arc.To, arc.Gap + (arc.From < 0 ? 0 : _events[arc.From].Time), arc.From, id);
    }

    // The arc keeps its own links, so a loop may go on from an arc that it has just removed.
    private void Remove(int id)
    {
        _trail.Add(new TrailEntry(TrailEntryKind.ArcRemoved, id, (int)_arcs[id].Kind));
        if (SlackOf(_arcs[id]) == 0)
            _loosened.Add(_arcs[id].To);
        Detach(id);
    }

    private void Attach(int id)
    {
        ref var arc = ref _arcs[id];
        arc.NextIn = _events[arc.To].FirstIn;
        _events[arc.To].FirstIn = id;
        if (arc.From >= 0)
        {
            arc.NextOut = _events[arc.From].FirstOut;
            _events[arc.From].FirstOut = id;
        }

        Cost += arc.Reverses ? ReversalCost : 0;
    }

    private void Detach(int id)
    {
        ref var arc = ref _arcs[id];
        ref int link = ref _events[arc.To].FirstIn;
        while (link != id)
            link = ref _arcs[link].NextIn;
        link = arc.NextIn;
        if (arc.From >= 0)
        {
            link = ref _events[arc.From].FirstOut;
            while (link != id)
                link = ref _arcs[link].NextOut;
            link = arc.NextOut;
        }

        arc.Kind = ArcKind.None;
        Cost -= arc.Reverses ? ReversalCost : 0;
    }
}
