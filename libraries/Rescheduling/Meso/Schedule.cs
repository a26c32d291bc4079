using RailOps.Model;
using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// One worker's whole day as an event graph. It is loaded again for every job, and used by one thread at a time.
/// </summary>
internal sealed class Schedule
{
    private const int Attempts = 8;

    // This is over twice the work, for each call, that it takes to make a whole national day wait.
    private const long MostWorkPerCall = 2_800;

    // A wait of this many seconds is expected to cause others as much delay again.
    private const double Impatience = 60;

    // A train that loses its platform to another is expected to lose this many seconds.
    private const double DelayByDisplacing = 90;

    private readonly StartLater _startLater = new();

    // Until this schedule's first load, this is what an earlier one left. It is null if a load has failed.
    private Contents? _inGraph;

    private CutPlanner? _planner;

    // This is false until the present job has laid a draft out.
    private bool _hasJobBegun;

    // Builds give up when the graph's count of work reaches this.
    private long _workCeiling = long.MaxValue;

    /// <param name="earlier">
    /// A schedule that is no longer needed. This one takes its graph over, if their railways share trains.
    /// </param>
    public Schedule(Instance instance, Schedule? earlier = null)
    {
        Instance = instance;

        // Prices and headways are built into a graph, and so are the claims that routes make.
        if (earlier?.Instance.Policy != instance.Policy || instance.Prepared.Signalling is not null)
            earlier = null;
        if (earlier?.Instance.Prepared.Timetable.TrainsSharedWith(instance.Prepared.Timetable) == 0)
            earlier = null;
        Graph = earlier?.Graph ?? NewGraph(instance);
        Graph.Grow(2 * instance.Rows.Length, 2 * instance.Rows.Length);
        Layout = new Layout(instance, Graph, earlier?.Layout);
        _inGraph = earlier?._inGraph;
        Regulation = new Regulation(instance, Graph);
        Unserved = instance.Policy.UnservedMinute > 0 ? new UnservedStations(instance, Graph, Layout) : null;
        var depots = instance.Policy.WrongDepot > 0 ? new Depots(instance, Layout) : null;
        Search = new Search(Graph, Layout, Random)
        {
            Caution = Prices.OfSecond(instance) / Impatience,
            GapPenalties = Regulation.GapPenalties,
            OwnersCost = () => (depots?.Price() ?? 0) + (Unserved?.Price() ?? 0) + (Layout.Couplings?.Price() ?? 0),
        };
        Search.Repair.Conflicts.HasObstacles = instance.IsPart;
        Search.Repair.PriceOfDisplacing = (long)(DelayByDisplacing * Prices.OfSecond(instance));
    }

    public Instance Instance { get; }

    public SeededRandom Random { get; } = new();

    public EventGraph Graph { get; }

    public Layout Layout { get; }

    public Regulation Regulation { get; }

    /// <summary>Null unless the policy prices stations without trains.</summary>
    public UnservedStations? Unserved { get; }

    public Search Search { get; }

    public CutPlanner Planner => _planner ??= new CutPlanner(Instance, Random);

    /// <summary>The trains at which builds have failed.</summary>
    public HashSet<TrainIndex> Suspects { get; } = [];

    /// <summary>
    /// This is false if the last draft broke a pin or could not be timed even without conflicts, so that trying again
    /// is useless.
    /// </summary>
    public bool Loadable { get; private set; }

    // A build that needs more is jammed, and its plan would be of no use.
    private long WorkPerBuild => Math.Min(1_000_000 + (50L * Instance.Rows.Length), _workCeiling - Graph.Work);

    /// <summary>Drops what earlier jobs have left behind, which would sway the next one.</summary>
    public void ForgetJobs()
    {
        _planner = null;
        _hasJobBegun = false;
        Search.Horizon = null;
        Suspects.Clear();
    }

    /// <summary>Runs some builds, which give up once they have taken so many units of work together.</summary>
    public T Within<T>(double units, Func<T> build)
    {
        _workCeiling = Graph.Work + (long)(units * Budget.StepsPerUnit);
        var result = build();
        _workCeiling = long.MaxValue;
        return result;
    }

    /// <summary>
    /// Takes the draft's cancellations and links as given, and settles orders, platforms and tracks by the rule.
    /// </summary>
    public bool Build(Draft draft, Rule rule, double noise, CancellationToken stop)
    {
        if (!Lay(draft))
        {
            Suspects.Add(Instance.Rows[Layout.Refused].Train);
            return false;
        }

        return Resume(rule, stop, noise);
    }

    /// <summary>Settles the conflicts that the graph has as it stands.</summary>
    public bool Resume(Rule rule, CancellationToken stop, double noise = 0)
    {
        if (Search.Build(rule, noise, WorkPerBuild, stop))
        {
            _startLater.MoveQueuesBack(Search);
            Regulation.Restore(Search);
            return true;
        }

        foreach (int activity in (ReadOnlySpan<int>)[Search.Repair.Unsettled.One, Search.Repair.Unsettled.Other])
        {
            if (activity >= 0)
                Suspects.Add(Instance.Rows[Events.RowOf(Graph.HostOf(activity))].Train);
        }

        return false;
    }

    /// <summary>
    /// What the draft would cost if its trains waited for closures but not for each other; null if it cannot be timed.
    /// </summary>
    public long? CostWithoutConflicts(Draft draft, CancellationToken stop)
    {
        Search.Repair.Sight = int.MinValue;
        bool built = Build(draft, Rule.Cheapest, noise: 0, stop);
        Search.Repair.Sight = int.MaxValue;
        return built ? Search.Cost : null;
    }

    /// <summary>Lays the draft out, with no conflict settled. Only a new graph takes work for every row.</summary>
    public bool Lay(Draft draft)
    {
        long work = Graph.Work;
        Loadable = _inGraph?.Layout == Layout ? LayAgain(draft) : LayFirst(draft);
        Layout.SortUnusual();

        // Neither the work that is counted nor the order of the arcs may depend on earlier jobs, or runs would not
        // repeat. Even a build that is given up takes more or fewer steps to lift if its arcs are in another order.
        if (!_hasJobBegun)
            Graph.Work = work + (2 * Instance.Rows.Length);
        if (!Loadable)
            return false;
        _hasJobBegun = true;
        Graph.Commit();
        Graph.Renumber();
        return true;
    }

    /// <summary>Dead ends are escaped at random, so a build that fails is tried again while its work lasts.</summary>
    public Candidate? ResolveConflicts(Draft draft, Rule rule, CancellationToken stop)
    {
        long until = Graph.Work + WorkPerBuild;
        for (int attempt = 0; attempt < Attempts && Graph.Work < until && !stop.IsCancellationRequested; attempt++)
        {
            if (Build(draft, rule, noise: attempt, stop))
                return Snapshot();
            if (!Loadable)
                break;
        }

        return null;
    }

    /// <summary>Settles the draft in its own order, however long the queues and the work.</summary>
    public Candidate? ResolveAtAnyCost(Draft draft, CancellationToken stop)
    {
        long work = 5_000_000 + (MostWorkPerCall * Instance.Rows.Length);
        return Lay(draft) && Search.Build(Rule.FollowGuide, 0, work, stop) ? Snapshot() : null;
    }

    /// <summary>
    /// The cheaper of a candidate and the draft settled by the rule. It stops as soon as the draft is seen to lose.
    /// </summary>
    /// <param name="preferred">Whether the draft wins a tie.</param>
    public Candidate? Rival(Candidate? best, Draft draft, Rule rule, CancellationToken stop, bool preferred = false)
    {
        return best is null
            ? ResolveConflicts(draft, rule, stop)
            : Below(best.Estimate + (preferred ? 1 : 0), draft, rule, stop) ?? best;
    }

    /// <summary>The draft settled by the rule, or null as soon as that is seen not to cost less than this.</summary>
    public Candidate? Below(long cost, Draft draft, Rule rule, CancellationToken stop)
    {
        Search.Repair.CostLimit = cost;
        bool built = Build(draft, rule, noise: 0, stop);
        Search.Repair.CostLimit = long.MaxValue;
        return built && Search.Cost < cost ? Snapshot() : null;
    }

    /// <summary>
    /// The schedule as it stands, with trains held at platforms rather than on the open line wherever that is free.
    /// </summary>
    public Candidate Snapshot()
    {
        int mark = Graph.Mark();
        int reversals = 0;
        Search.Overruns.PostponeAll();
        var draft = _inGraph!.History.Copy();
        CallIndex[] touched = Layout.TouchedRows();
        foreach (var row in touched)
        {
            var call = Layout.CallAt(row);
            draft[row] = call with { Link = call.Link.Stated };
        }

        Graph.Undo(mark);
        List<(CallIndex, CallIndex)> waits = [];
        foreach (ref readonly var arc in Graph.Arcs)
        {
            if (arc.Kind != ArcKind.Order)
                continue;
            waits.Add((Events.RowOf(arc.From), Events.RowOf(arc.To)));
            reversals += arc.Reverses ? 1 : 0;
        }

        return new Candidate(draft, Search.Cost, reversals, waits) { Holds = [.. Layout.Gate.Holds(Layout, touched)] };
    }

    private static EventGraph NewGraph(Instance instance)
    {
        var railway = instance.Prepared;
        var resources = new Resource[railway.ResourceCount];
        resources.AsSpan(0, railway.PlatformCount).Fill(new Resource(0, instance.Policy.PlatformGap));
        for (var section = SectionIndex.First; section < railway.Railway.Sections.Count; section++)
        {
            resources.AsSpan(railway.TrackResource(section, 1), railway.TrackCount(section))
                .Fill(new Resource(instance.Headway(section), instance.Policy.OpposingGap));
        }

        int size = 2 * instance.Rows.Length;
        return new EventGraph(
            size, size, resources, ServiceTime.MaxValue.Seconds, railway.Signalling?.AttachedActivities);
    }

    private bool LayFirst(Draft draft)
    {
        bool isLaid = _inGraph is null ? Layout.Load(draft) : Layout.TakeOver(_inGraph.Layout, _inGraph.Loaded, draft);
        _inGraph = isLaid ? new Contents(Layout, draft.Copy(), History(_inGraph?.History)) : null;
        return isLaid;
    }

    private bool LayAgain(Draft draft)
    {
        int mark = Graph.Mark();
        if (Layout.Reload(draft))
            return true;
        Graph.Undo(mark);
        Graph.Commit();
        return false;
    }

    private Draft History(Draft? earlier)
    {
        var history = new Draft(Instance.Prepared);
        var timetable = Instance.Prepared.Timetable;
        for (var train = TrainIndex.First; train < Instance.IsSettled.Length; train++)
        {
            if (!Instance.IsSettled[train])
                continue;
            if (earlier is not null && !Layout.HasLaid(train))
            {
                history.TakeCalls(train, earlier);
                continue;
            }

            for (var row = timetable.FirstRow(train); row <= timetable.LastRow(train); row++)
                history[row] = Layout.CallAt(row);
        }

        return history;
    }

    /// <summary>What a graph holds: a layout, the draft that it was loaded with, and its settled trains.</summary>
    private sealed record Contents(Layout Layout, Draft Loaded, Draft History);
}
