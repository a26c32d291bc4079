using Node = RailOps.Scheduling.RouteMap.Node;

namespace RailOps.Scheduling;

/// <summary>
/// Finds a chain its quickest way through the gaps that the others leave, by A* over operations and their gaps.
/// It holds nobody up, so it cannot deadlock.
/// </summary>
internal sealed class Pathfinder(Routes routes, SeededRandom random)
{
    private const int TieBits = 4;

    /// <summary>Ways into one gap that trade time for cost. Beyond so many, only a sooner one is followed.</summary>
    private const int MostRivals = 4;

    private readonly EventGraph _graph = routes.Graph;
    private readonly ReusableList<Label> _labels = new();
    private readonly PriorityQueue<int, long> _open = new();
    private readonly int[] _lastClosed = new int[routes.Map.Nodes.Length];
    private readonly List<Node> _way = [];
    private Node _target = null!;

    /// <summary>
    /// For each chain, whether paths are planned through it. It is then left to be rerouted or repaired.
    /// </summary>
    public bool[] Ignored { get; } = new bool[routes.Map.Chains];

    /// <summary>
    /// Lays the way between two operations that the chain takes, or its entry and exit, and orders it where it waits.
    /// </summary>
    public bool Route(Node from, Node to)
    {
        int before = _graph.ActivityAt(from.Activity).Exists ? _graph.Preceding(from.Activity) : -1;
        int ready = before < 0
            ? 0
            : _graph.StartOf(_graph.ActivityAt(before)) + _graph.ActivityAt(before).Mode.Duration;
        bool wasIgnored = Ignored[from.Chain];
        Ignored[from.Chain] = true;
        _target = to;
        int last = Find(from, ready);
        Ignored[from.Chain] = wasIgnored;
        if (last < 0)
            return false;

        _way.Clear();
        for (int label = last; label >= 0; label = _labels[label].Parent)
            _way.Add(NodeOf(label));
        _way.Reverse();
        if (!routes.Lay(_way))
            return false;
        for (int label = last; label >= 0; label = _labels[label].Parent)
        {
            if (_labels[label].Gap.After is >= 0 and int first && !Order(first, NodeOf(label).Activity))
                return false;
        }

        return true;
    }

    private Node NodeOf(int label) => routes.Map.Nodes[_labels[label].Tag];

    private bool Order(int first, int second)
    {
        ref readonly var leader = ref _graph.ActivityAt(first);
        _graph.Unorder(first, second);
        return _graph.Order(
            first, second, _graph.Occupancy.Between(leader, _graph.ActivityAt(second), leader.Mode.Resource));
    }

    private int Find(Node from, int ready)
    {
        foreach (var label in _labels.Items)
            _lastClosed[label.Tag] = 0;
        _labels.Count = 0;
        _open.Clear();
        Offer(from, ready, parent: -1);
        while (_open.TryDequeue(out int index, out _))
        {
            var label = _labels[index];
            var node = NodeOf(index);
            if (node == _target)
                return index;
            if (label.Gap.Until < Activity.Forever)
                Offer(node, label.Gap.Until - node.Mode.Duration + 1, label.Parent);
            if (!Close(index))
                continue;
            foreach (var next in node.Next)
            {
                if (next == _target || next.Activity < _target.Activity)
                    Offer(next, label.Gap.From + node.Mode.Duration, index);
            }
        }

        return -1;
    }

    // The result is false if the same gap has already been entered as soon and as cheaply.
    private bool Close(int index)
    {
        ref var label = ref _labels[index];
        int sooner = 0;
        for (int closed = _lastClosed[label.Tag] - 1; closed >= 0; closed = _labels[closed].ClosedBefore - 1)
        {
            ref var other = ref _labels[closed];
            if (other.Gap.Until == label.Gap.Until
                && other.Gap.From <= label.Gap.From
                && (other.Cost <= label.Cost || ++sooner == MostRivals))
            {
                return false;
            }
        }

        label.ClosedBefore = _lastClosed[label.Tag];
        _lastClosed[label.Tag] = index + 1;
        return true;
    }

    private void Offer(Node node, int ready, int parent)
    {
        var timeCost = _graph.TimeCosts[node.TimeCost];
        int latest = Math.Min(
            Math.Min(timeCost.Latest, Activity.Forever - 1), parent < 0 ? int.MaxValue : _labels[parent].Gap.Until);
        var gap = _graph.Occupancy.FirstGap(node.Mode, Math.Max(ready, node.Earliest), latest, Ignored);
        if (gap.From > latest || node.Soonest > routes.Map.TimeCosts[node.TimeCost].Latest)
            return;

        // The exit's charges only rise with the time, which is counted already.
        long cost = (parent < 0 ? 0 : _labels[parent].Cost)
            + (node == _target ? 0 : timeCost.At(gap.From) - Unavoidable(node));
        long estimate = (long)gap.From + node.Rest + (cost << routes.Map.Grain);
        _open.Enqueue(_labels.Count, ((estimate >> routes.Map.Grain) << TieBits) + random.Next(1 << TieBits));
        _labels.Add(new Label { Tag = node.Mode.Tag, Gap = gap, Parent = parent, Cost = cost });
    }

    private long Unavoidable(Node node) =>
        node.Beside.Length > 1 ? 0 : _graph.TimeCosts[node.TimeCost].At(node.Soonest);

    private struct Label
    {
        public int Tag;
        public Gap Gap;
        public int Parent;
        public long Cost;

        /// <summary>One more than the label that was closed before it at the same operation.</summary>
        public int ClosedBefore;
    }
}
