namespace RailOps.Scheduling;

/// <summary>
/// One step that a chain may take. It lasts until the next one starts; the last holds its resource for ever.
/// </summary>
/// <param name="Resource">-1 if it needs none.</param>
/// <param name="Next">The operations of which one must follow. They come later in the chain's list.</param>
public sealed record Operation(int Resource, int Duration, int Earliest, int TimeCost, int[] Next);

/// <summary>
/// Chains that each find their own way through a network of operations, from the first to the last. Operations at the
/// same depth share an activity, of which they are the modes, and the event at which it starts, which has the same
/// number.
/// </summary>
public sealed class RouteMap
{
    /// <summary>An operation that skips more depths than this is an alternative only at the first so many.</summary>
    private const int MostSkipped = 64;

    private readonly int[] _firstActivity;
    private readonly int[] _firstOperation;

    /// <param name="grain">A second is two to this power of the map's units of time.</param>
    public RouteMap(IReadOnlyList<Operation[]> chains, Resource[] resources, TimeCost[] timeCosts, int grain)
    {
        Resources = resources;
        TimeCosts = timeCosts;
        Grain = grain;
        _firstActivity = new int[chains.Count + 1];
        _firstOperation = new int[chains.Count + 1];
        Nodes = new Node[chains.Sum(chain => chain.Length)];
        for (int chain = 0; chain < chains.Count; chain++)
        {
            int first = _firstOperation[chain];
            _firstOperation[chain + 1] = first + chains[chain].Length;
            var nodes = Nodes.AsSpan(first, chains[chain].Length);
            for (int index = 0; index < nodes.Length; index++)
            {
                nodes[index] = new Node(first + index, chain, chains[chain][index])
                {
                    Activity = _firstActivity[chain],
                };
            }

            Link(nodes, chains[chain]);
            Measure(nodes);
            _firstActivity[chain + 1] = nodes[^1].Activity + 1;
            FindAlternatives(nodes);
        }

        var held = Nodes.Where(node => node.Mode.Resource >= 0 && node.Next is not [])
            .Select(node => (double)node.Mode.Duration
                + resources[node.Mode.Resource].Claims!.Max(claim => claim.Lead + claim.Tail));

        // A chain is the likelier to be met in an operation, the longer that lasts.
        TypicalSeconds = 1 + (long)(held.Sum(time => time * time) / Math.Max(1, held.Sum()) / (1 << grain));
    }

    public Resource[] Resources { get; }

    public TimeCost[] TimeCosts { get; }

    public int Grain { get; }

    /// <summary>The operations, by the tag of their modes.</summary>
    public Node[] Nodes { get; }

    public int Chains => _firstActivity.Length - 1;

    public int Activities => _firstActivity[^1];

    /// <summary>How long an operation holds its resources.</summary>
    public long TypicalSeconds { get; }

    /// <summary>What it costs to wait that long, for a chain that is late already.</summary>
    public double TypicalWait =>
        TimeCosts.SelectMany(timeCost => timeCost.Charges).Where(charge => charge.AtOnce + charge.PerGrain > 0)
            .Select(charge => (double)charge.AtOnce + (charge.PerGrain * TypicalSeconds)).DefaultIfEmpty().Average();

    /// <summary>
    /// No schedule costs less than the charges for the operations that every way takes, each at its soonest.
    /// </summary>
    public long Floor
    {
        get
        {
            long floor = 0;
            for (int tag = 0, reach = 0; tag < Nodes.Length; tag++)
            {
                floor += reach <= tag ? TimeCosts[Nodes[tag].TimeCost].At(Nodes[tag].Soonest) : 0;
                reach = Nodes[tag].Next.Select(next => next.Mode.Tag).Append(reach).Max();
            }

            return floor;
        }
    }

    public Range ActivitiesOf(int chain) => _firstActivity[chain].._firstActivity[chain + 1];

    public Node Entry(int chain) => Nodes[_firstOperation[chain]];

    public Node Exit(int chain) => Nodes[_firstOperation[chain + 1] - 1];

    private static void Link(Span<Node> nodes, Operation[] operations)
    {
        var previous = new List<Node>?[nodes.Length];
        for (int index = 0; index < nodes.Length; index++)
        {
            var node = nodes[index];
            node.Previous = [.. previous[index] ?? []];
            node.Next = new Node[operations[index].Next.Length];
            foreach (var (place, next) in operations[index].Next.Index())
            {
                node.Next[place] = nodes[next];
                nodes[next].Activity = Math.Max(nodes[next].Activity, node.Activity + 1);
                (previous[next] ??= []).Add(node);
            }
        }
    }

    private static void FindAlternatives(Span<Node> nodes)
    {
        var beside = new List<Node>?[nodes[^1].Activity - nodes[0].Activity + 1];
        foreach (var node in nodes)
        {
            int until = node.Next is [] ? node.Activity + 1 : node.Next.Min(next => next.Activity);
            for (int activity = node.Activity; activity < Math.Min(until, node.Activity + MostSkipped); activity++)
                (beside[activity - nodes[0].Activity] ??= []).Add(node);
        }

        var shared = Array.ConvertAll(beside, list => list!.ToArray());
        foreach (var node in nodes)
            node.Beside = shared[node.Activity - nodes[0].Activity];
    }

    // A way's length is its duration and, second for unit, what it is sure to be charged.
    private void Measure(Span<Node> nodes)
    {
        long[] before = new long[nodes.Length];
        long[] after = new long[nodes.Length];
        int first = nodes[0].Mode.Tag;
        foreach (var node in nodes)
        {
            long reached = node.Previous.Select(one => (long)one.Soonest + one.Mode.Duration).DefaultIfEmpty().Min();
            node.Soonest = (int)Math.Clamp(reached, node.Earliest, Activity.Forever);
            before[node.Mode.Tag - first] = node.Previous.Select(one => before[one.Mode.Tag - first] + Length(one))
                .DefaultIfEmpty().Min();
        }

        for (int index = nodes.Length - 1; index >= 0; index--)
        {
            var node = nodes[index];
            after[index] = node.Next.Select(next => Length(node) + after[next.Mode.Tag - first]).DefaultIfEmpty().Min();
            node.Rest = (int)
                Math.Min(
                    Activity.Forever,
                    node.Next.Select(next => (long)node.Mode.Duration + next.Rest).DefaultIfEmpty().Min());
        }

        for (int index = 0; index < nodes.Length; index++)
        {
            long detour = (before[index] + after[index] - after[0]) >> Grain;
            nodes[index].Mode = nodes[index].Mode with { Detour = (int)Math.Min(detour, int.MaxValue) };
        }

        long Length(Node node) => node.Mode.Duration + (TimeCosts[node.TimeCost].At(node.Soonest) << Grain);
    }

    /// <summary>An operation, with what has been worked out about it.</summary>
    public sealed class Node(int tag, int chain, Operation operation)
    {
        public Mode Mode { get; set; } =
            new(operation.Resource, operation.Next is [] ? Scheduling.Activity.Forever : operation.Duration, 0, tag, 0);

        public int Chain { get; } = chain;

        public int Earliest { get; } = operation.Earliest;

        public int TimeCost { get; } = operation.TimeCost;

        public int Activity { get; set; }

        /// <summary>When the operation would start if its chain had every resource to itself.</summary>
        public int Soonest { get; set; }

        /// <summary>The least time from its start to the exit's.</summary>
        public int Rest { get; set; }

        public Node[] Previous { get; set; } = [];

        public Node[] Next { get; set; } = [];

        /// <summary>
        /// The operations at its depth, itself among them, and those that reach past it. A way takes one at most.
        /// </summary>
        public Node[] Beside { get; set; } = [];
    }
}
