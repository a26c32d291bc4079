using RailOps.Scheduling;

namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// Finds cycles of negative cost in a <see cref="UnitNetwork"/>, by the out-of-kilter method for flows of least cost.
/// Each node has a potential. Potentials cancel out around a cycle, and are kept such that few arcs have a negative
/// cost beside them. Only those arcs can be part of a gain, and each search either finds one or moves the potentials
/// until the arc is negative no more.
/// </summary>
/// <remarks>
/// Arcs take far longer to price than to follow, so a node's are kept until the caller says that they are out of date.
/// </remarks>
internal sealed class CycleFinder(UnitNetwork network)
{
    /// <summary>Labels that take as long as one call of a walk along a unit's way.</summary>
    private const int LabelsPerStep = 2;

    private readonly Node[] _nodes = new Node[network.Nodes];
    private readonly ReusableList<UnitArc> _arcs = new();
    private readonly ReusableList<Label> _labels = new();
    private readonly PriorityQueue<int, double> _open = new();
    private readonly ReusableList<(int Tail, int Arc)> _cycle = new();
    private readonly ReusableList<Edit> _edits = new();
    private long _labelled;
    private int _changes = 1;

    public long Steps => _labelled / LabelsPerStep;

    /// <summary>The edits of the cycle that was found last.</summary>
    public ReadOnlySpan<Edit> Edits => _edits.Items;

    /// <summary>What its arcs cost together.</summary>
    public double Cost { get; private set; }

    /// <summary>Forgets all arcs and potentials.</summary>
    public void Clear()
    {
        Array.Clear(_nodes);
        _arcs.Count = 0;
        _labels.Count = 0;
    }

    /// <summary>
    /// Notes that the plan has changed. Arcs that are kept may then be wrong, which shows when a cycle is tried.
    /// </summary>
    public void PlanChanged() => _changes++;

    /// <summary>Keeps the potentials, which are still a good guess.</summary>
    public void ForgetArcs()
    {
        foreach (ref var node in _nodes.AsSpan())
            node.ListedAt = 0;
    }

    public void Forget(int node) => _nodes[node].ListedAt = 0;

    /// <summary>The arc from a node that looks like the largest gain, and that gain; or -1.</summary>
    public (int Arc, double Gain) BestArc(int node)
    {
        var best = (Arc: -1, Gain: 0.0);
        for (var (arc, end) = ArcsOf(node); arc < end; arc++)
        {
            if (-ReducedCost(node, arc) > best.Gain)
                best = (arc, -ReducedCost(node, arc));
        }

        return best;
    }

    /// <summary>A random arc from a node whose cost beside the potentials is below a limit; or -1.</summary>
    public int AnyArc(int node, double limit, SeededRandom random)
    {
        int chosen = -1;
        int seen = 0;
        for (var (arc, end) = ArcsOf(node); arc < end; arc++)
        {
            if (ReducedCost(node, arc) < limit && random.Next(++seen) == 0)
                chosen = arc;
        }

        return chosen;
    }

    /// <summary>The arc from one node to another, or -1.</summary>
    public int ArcBetween(int tail, int head)
    {
        for (var (arc, end) = ArcsOf(tail); arc < end; arc++)
        {
            if (_arcs[arc].Head == head)
                return arc;
        }

        return -1;
    }

    public double ReducedCost(int tail, int arc) =>
        _arcs[arc].Cost + _nodes[tail].Potential - _nodes[_arcs[arc].Head].Potential;

    /// <summary>
    /// Dijkstra's method, from the arc's head back to its tail. Other arcs that look like gains count as free. False if
    /// there is no way within the radius.
    /// </summary>
    /// <param name="widest">The most nodes to settle.</param>
    public bool Find(int tail, int first, double radius, int widest)
    {
        foreach (var label in _labels.Items)
            _nodes[label.Node].Label = 0;
        _labels.Count = 0;
        _open.Clear();
        Reach(_arcs[first].Head, 0, -1, first);
        double reached = 0;
        bool found = false;
        while (!found && widest >= 0 && _open.TryDequeue(out int index, out double distance))
        {
            if (_labels[index].Settled)
                continue;
            _labels[index].Settled = true;
            reached = distance;
            widest--;
            found = _labels[index].Node == tail;
            if (!found)
                radius = Expand(index, tail, radius);
        }

        bool exhausted = !found && widest >= 0 && radius < RoughPrices.Impossible / 8;
        LowerPotentials(exhausted ? radius : reached);
        if (found)
            Trace(tail);
        return found;
    }

    /// <summary>Lists anew those arcs of the last cycle that date from an earlier plan. False if none does.</summary>
    public bool Refresh()
    {
        bool any = false;
        foreach (var (tail, _) in _cycle.Items)
        {
            if (_nodes[tail].ListedAt == _changes)
                continue;
            Forget(tail);
            any = true;
        }

        return any;
    }

    /// <summary>
    /// Charges one of the last cycle's new links with what the cycle turned out to cost beyond its arcs.
    /// </summary>
    /// <param name="isSuspect">Whether the fault may lie in a link.</param>
    public void Correct(double error, Func<Edit, bool> isSuspect, SeededRandom random)
    {
        int chosen = _cycle[_cycle.Count - 1].Arc;
        int seen = 0;
        foreach (var (_, arc) in _cycle.Items)
        {
            var edit = _arcs[arc].Edit;
            if (edit.Kind != Problem.LinkKind.None && isSuspect(edit) && random.Next(++seen) == 0)
                chosen = arc;
        }

        _arcs[chosen] = _arcs[chosen] with { Cost = _arcs[chosen].Cost + error };
    }

    // The result is the radius, which shrinks once the target has been reached.
    private double Expand(int index, int target, double radius)
    {
        int node = _labels[index].Node;
        double distance = _labels[index].Distance;
        for (var (arc, end) = ArcsOf(node); arc < end; arc++)
        {
            double further = distance + Math.Max(0, ReducedCost(node, arc));
            if (further < radius && Reach(_arcs[arc].Head, further, index, arc) && _arcs[arc].Head == target)
                radius = further;
        }

        _labelled++;
        return radius;
    }

    private bool Reach(int node, double distance, int parent, int arc)
    {
        if (_nodes[node].Label == 0)
        {
            _labels.Add(new Label { Node = node, Distance = double.MaxValue });
            _nodes[node].Label = _labels.Count;
        }

        int index = _nodes[node].Label - 1;
        ref var label = ref _labels[index];
        if (distance >= label.Distance)
            return false;
        label.Distance = distance;
        label.Parent = parent;
        label.Arc = arc;
        _open.Enqueue(index, distance);
        _labelled++;
        return true;
    }

    private void LowerPotentials(double bound)
    {
        foreach (var label in _labels.Items)
        {
            if (label.Settled)
                _nodes[label.Node].Potential -= bound - label.Distance;
        }
    }

    private void Trace(int tail)
    {
        _cycle.Count = 0;
        _edits.Count = 0;
        Cost = 0;
        for (int index = _nodes[tail].Label - 1; index >= 0; index = _labels[index].Parent)
        {
            var label = _labels[index];
            _cycle.Add((label.Parent < 0 ? tail : _labels[label.Parent].Node, label.Arc));
            _edits.Add(_arcs[label.Arc].Edit);
            Cost += _arcs[label.Arc].Cost;
        }
    }

    private (int First, int End) ArcsOf(int id)
    {
        ref var node = ref _nodes[id];
        if (node.ListedAt > 0)
            return (node.FirstArc, node.FirstArc + node.Arcs);
        var arcs = network.ArcsFrom(id);
        if (arcs.Length > node.Room)
        {
            node.FirstArc = _arcs.Count;
            node.Room = arcs.Length + (arcs.Length / 4);
            for (int place = 0; place < node.Room; place++)
                _arcs.Add(default);
        }

        arcs.CopyTo(_arcs.Items[node.FirstArc..]);
        node.Arcs = arcs.Length;
        node.ListedAt = _changes;
        return (node.FirstArc, node.FirstArc + node.Arcs);
    }

    private struct Node
    {
        public double Potential;
        public int FirstArc;
        public int Arcs;
        public int Room;

        /// <summary>The count of changes when its arcs were listed; 0 if they must be listed anew.</summary>
        public int ListedAt;

        /// <summary>One more than the place of the node's label in this search, or 0 if it has none.</summary>
        public int Label;
    }

    private struct Label
    {
        public double Distance;
        public int Node;
        public int Parent;
        public int Arc;
        public bool Settled;
    }
}
