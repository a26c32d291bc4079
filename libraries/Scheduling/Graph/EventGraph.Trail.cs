namespace RailOps.Scheduling;

public enum TrailEntryKind
{
    Time,
    Bounds,
    Activity,
    ArcAdded,
    ArcRemoved,
}

/// <summary>One recorded change: to which event, activity or arc, and the old value if it fits here.</summary>
public readonly record struct TrailEntry(TrailEntryKind Kind, int Id, int Old);

// This part of the type keeps the trail of changes since the last commit.
public sealed partial class EventGraph
{
    private readonly ReusableList<TrailEntry> _trail = new();
    private readonly ReusableList<Activity> _oldActivities = new();
    private readonly ReusableList<(long Weight, int TimeCost)> _oldWeights = new();
    private readonly ReusableList<int> _newArcs = new();

    public ReadOnlySpan<TrailEntry> Trail => _trail.Items;

    /// <summary>The arcs added since the last commit. Some may have been lifted again.</summary>
    public ReadOnlySpan<int> NewArcs => _newArcs.Items;

    /// <summary>A point that <see cref="Undo"/> can return to, until the next commit.</summary>
    public int Mark()
    {
        Relax();
        return _trail.Count;
    }

    public void Undo(int mark)
    {
        _loosened.Count = 0;
        while (_trail.Count > mark)
        {
            var (kind, id, old) = _trail.Pop();
            switch (kind)
            {
                case TrailEntryKind.Time:
                    SetTime(id, ref _events[id], old);
                    break;
                case TrailEntryKind.Bounds:
                    var (weight, timeCost) = _oldWeights.Pop();
                    Rewrite(ref _events[id], old, weight, timeCost);
                    break;
                case TrailEntryKind.Activity:
                    Install(id, _oldActivities.Pop());
                    break;
                case TrailEntryKind.ArcAdded:
                    Detach(id);
                    _freeArcs.Add(id);
                    _newArcs.Count--;
                    break;
                default:
                    _arcs[id].Kind = (ArcKind)old;
                    Attach(id);
                    break;
            }
        }
    }

    /// <summary>
    /// Lifts the decisions, among those touched since the mark, that hold nothing back. No time changes, and a later
    /// change meets those conflicts afresh instead of dragging an old order along.
    /// </summary>
    public void DropIdleDecisions(int mark)
    {
        for (int index = mark, end = _trail.Count; index < end; index++)
        {
            var (kind, id, _) = _trail[index];
            if (kind == TrailEntryKind.ArcAdded)
                DropIfIdle(id);
            if (kind != TrailEntryKind.Time)
                continue;
            for (int arc = _events[id].FirstIn; arc >= 0; arc = _arcs[arc].NextIn)
                DropIfIdle(arc);
            for (int arc = _events[id].FirstOut; arc >= 0; arc = _arcs[arc].NextOut)
                DropIfIdle(arc);
        }
    }

    public void DropIdleDecisions()
    {
        for (int arc = 0; arc < _arcs.Count; arc++)
            DropIfIdle(arc);
    }

    public void Commit()
    {
        Relax();
        foreach (var step in _trail.Items)
        {
            if (step.Kind == TrailEntryKind.ArcRemoved)
                _freeArcs.Add(step.Id);
        }

        _trail.Count = _oldActivities.Count = _oldWeights.Count = _newArcs.Count = 0;
    }

    private void DropIfIdle(int arc)
    {
        if (_arcs[arc].IsDecision && SlackOf(_arcs[arc]) > 0)
            Remove(arc);
    }

    private void ForgetTrail() =>
        _trail.Count = _oldActivities.Count = _oldWeights.Count = _newArcs.Count = _stale.Count = 0;

    private void RecordBounds(int id)
    {
        _trail.Add(new TrailEntry(TrailEntryKind.Bounds, id, _events[id].Earliest));
        _oldWeights.Add((_events[id].Weight, _events[id].TimeCost));
    }

    private void RecordActivity(int id)
    {
        _trail.Add(new TrailEntry(TrailEntryKind.Activity, id, 0));
        _oldActivities.Add(_activities[id]);
        Work += 4;
    }

    private void RecordArc(int id)
    {
        _trail.Add(new TrailEntry(TrailEntryKind.ArcAdded, id, 0));
        _newArcs.Add(id);
        Work += 2;
    }
}
