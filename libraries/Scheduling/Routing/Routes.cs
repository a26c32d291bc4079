using Node = RailOps.Scheduling.RouteMap.Node;

namespace RailOps.Scheduling;

/// <summary>Lays the chains of a map on a graph, and moves them from one way to another.</summary>
internal sealed class Routes : IChoices
{
    private readonly SeededRandom _random;
    private readonly List<Node> _way = [], _frontier = [];
    private readonly Node?[] _reachedFrom;

    public Routes(RouteMap map, TimeCost[] timeCosts, SeededRandom random)
    {
        Map = map;
        _random = random;
        _reachedFrom = new Node?[map.Nodes.Length];
        Graph = new EventGraph(map.Activities, map.Activities, map.Resources, Activity.Forever - 1)
        {
            TimeCosts = timeCosts,
        };
    }

    public RouteMap Map { get; }

    public EventGraph Graph { get; }

    public Node NodeOf(int activity) => Map.Nodes[Graph.ActivityAt(activity).Mode.Tag];

    /// <summary>
    /// Loads the ways, with their starts for reference. False if they cannot keep their deadlines even alone.
    /// </summary>
    public bool Load(ChosenWays routing)
    {
        Graph.BeginLoad();
        for (int activity = Map.Activities - 1, next = -1; activity >= 0; activity--)
        {
            if (routing.Operations[activity] < 0)
                continue;
            var node = Map.Nodes[routing.Operations[activity]];
            Graph.SetEvent(activity, node.Earliest, 0, node.TimeCost);
            Graph.SetGuideTime(activity, routing.Starts[activity]);
            Graph.SetActivity(activity, ActivityOf(node, node.Next is [] ? -1 : next));
            next = activity;
        }

        foreach (var node in Map.Nodes)
            Graph.Declare(node.Activity, due: node.Soonest + (1 << Map.Grain), standing: 0, isFixed: false);
        return Graph.EndLoad() && !Enumerable.Range(0, Map.Activities).Any(Graph.IsOverdue);
    }

    public ChosenWays Snapshot()
    {
        var operations = new int[Map.Activities];
        var starts = new int[Map.Activities];
        for (int id = 0; id < operations.Length; id++)
        {
            operations[id] = Graph.ActivityAt(id).Exists ? Graph.ActivityAt(id).Mode.Tag : -1;
            starts[id] = Graph.EventAt(id).Time;
        }

        return new(operations, starts, Graph.Cost);
    }

    public void ListModes(int activity, ReusableList<Mode> modes)
    {
        modes.Count = 0;
        foreach (var node in NodeOf(activity).Beside)
            modes.Add(node.Mode);
    }

    public bool Take(int activity, in Mode mode)
    {
        var node = Map.Nodes[mode.Tag];
        if (IsTaken(node))
            return true;
        if (node.Activity == activity && Joins(node.Previous, Graph.Preceding(activity))
            && Joins(node.Next, Graph.Following(activity)))
        {
            ref readonly var start = ref Graph.EventAt(activity);
            if (start.Earliest == node.Earliest && start.TimeCost == node.TimeCost)
                return Graph.SetMode(activity, mode);
        }

        _way.Clear();
        Connect(node, back: true);
        _way.Add(node);
        int middle = _way.Count;
        Connect(node, back: false);
        _way.Reverse(middle, _way.Count - middle);
        return Lay(_way);
    }

    /// <summary>
    /// Replaces the stretch of a chain between two operations that it takes, or lays all of one that is not there.
    /// </summary>
    public bool Lay(List<Node> way)
    {
        if (!Graph.ActivityAt(way[^1].Activity).Exists)
        {
            Graph.SetEvent(way[0].Activity, way[0].Earliest, 0, way[0].TimeCost);
            Graph.SetEvent(way[^1].Activity, way[^1].Earliest, 0, way[^1].TimeCost);
            Graph.SetActivity(way[^1].Activity, ActivityOf(way[^1], -1));
        }

        for (int activity = way[0].Activity; activity < way[^1].Activity; activity++)
        {
            if (Graph.ActivityAt(activity).Exists)
                Graph.SetActivity(activity, Activity.Absent);
            if (activity > way[0].Activity && Graph.EventAt(activity).TimeCost != 0)
                Graph.SetEvent(activity, 0, 0);
        }

        for (int step = 0; step < way.Count - 2; step++)
        {
            var next = way[step + 1];
            Graph.Extend(way[step].Activity, ActivityOf(way[step], next.Activity), next.Earliest, next.TimeCost);
        }

        return (way.Count == 1 || Graph.SetActivity(way[^2].Activity, ActivityOf(way[^2], way[^1].Activity)))
            && !way.Exists(node => Graph.IsOverdue(node.Activity));
    }

    public int OpenFrom(int activity, in Mode mode) => Graph.StartOf(Graph.ActivityAt(activity));

    public bool Approves() => true;

    private static Activity ActivityOf(Node node, int to) =>
        Activity.Absent with
        {
            From = node.Activity,
            To = to,
            Mode = node.Mode,
            Owner = node.Chain,
            Flexible = node.Beside.Length > 1,
        };

    private bool IsTaken(Node node) =>
        Graph.ActivityAt(node.Activity) is { Exists: true } taken && taken.Mode.Tag == node.Mode.Tag;

    private bool Joins(Node[] neighbours, int activity) => Array.IndexOf(neighbours, NodeOf(activity)) >= 0;

    // This adds the fewest steps that lead from the chain's present way to the operation, which is left out. Ties are
    // broken at random.
    private void Connect(Node operation, bool back)
    {
        _frontier.Clear();
        _frontier.Add(operation);
        int head = 0;
        for (; head == 0 || !IsTaken(_frontier[head]); head++)
        {
            var around = back ? _frontier[head].Previous : _frontier[head].Next;
            for (int count = 0, offset = _random.Next(around.Length); count < around.Length; count++)
            {
                var node = around[(offset + count) % around.Length];
                if (_reachedFrom[node.Mode.Tag] is not null)
                    continue;
                _reachedFrom[node.Mode.Tag] = _frontier[head];
                _frontier.Add(node);
            }
        }

        for (var node = _frontier[head]; node != operation; node = _reachedFrom[node.Mode.Tag]!)
            _way.Add(node);
        foreach (var node in _frontier)
            _reachedFrom[node.Mode.Tag] = null;
        Graph.Work += _frontier.Count;
    }
}
