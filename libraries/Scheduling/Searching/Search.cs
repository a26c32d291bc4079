namespace RailOps.Scheduling;

public readonly record struct SearchMark(int Trail, long Cost);

/// <summary>Local search on one graph: try a move, repair it, and keep it if it is cheap enough.</summary>
public sealed class Search
{
    private const long WorkPerRepair = 300_000;
    private const int CommitsBetweenThinning = 64;
    private const int UsualDraws = 24;
    private const int DrawsWithHorizon = 1_000;
    private const int LongestTrace = 1_000;

    private readonly Func<int, bool> _isDisturbed;
    private readonly Func<int, bool> _overruns;
    private long _surcharge;
    private int _commits;
    private bool _focused;

    public Search(EventGraph graph, IChoices choices, SeededRandom random)
    {
        Graph = graph;
        Choices = choices;
        Random = random;
        Repair = new Repair(graph, choices, random);
        Overruns = new Overruns(graph, choices, Repair.Conflicts);
        _isDisturbed = Repair.Conflicts.IsDisturbed;
        _overruns = id => Repair.Conflicts.OverrunOf(graph.ActivityAt(id)) > 0;
        IMove reverse = new ReverseOrder();
        IMove chain = new FreeChain();
        IMove mode = new ChangeMode();
        LocalMoves =
        [
            reverse, reverse, reverse, reverse, chain, chain, new FreePlace(mostReach: 900), mode, mode, mode,
        ];
    }

    public EventGraph Graph { get; }

    public IChoices Choices { get; }

    public SeededRandom Random { get; }

    public Repair Repair { get; }

    public Overruns Overruns { get; }

    /// <summary>The moves on orders and modes, each as many times as it is likely.</summary>
    public IMove[] LocalMoves { get; }

    /// <summary>Scratch space for moves.</summary>
    public ReusableList<Mode> Modes { get; } = new();

    /// <summary>See <see cref="Repair.Caution"/>.</summary>
    public double Caution { get; init; }

    public MaxGapPenalty[] GapPenalties { get; init; } = [];

    /// <summary>A cost that only the graph's owner can work out.</summary>
    public Func<long>? OwnersCost { get; init; }

    /// <summary>
    /// If given, this draws an event that costs, or -1, and moves start from what holds that event back. It suits a
    /// graph in which most decisions are harmless.
    /// </summary>
    public Func<int>? PickCostlyEvent { get; init; }

    /// <summary>If given, moves start from no later activity, though their repairs may reach one.</summary>
    public int? Horizon { get; set; }

    public long Cost => Graph.Cost + _surcharge;

    private int Draws => Horizon is null || _focused ? UsualDraws : DrawsWithHorizon;

    /// <summary>Settles a freshly loaded graph and makes it the schedule to improve.</summary>
    public bool Build(Rule rule, double noise, long work, CancellationToken stop)
    {
        Repair.Rule = rule;
        Repair.Noise = noise;
        Repair.Caution = Caution;
        if (!Repair.Build(work, stop))
            return false;
        Graph.DropIdleDecisions();
        _surcharge = Surcharge();
        _commits = 0;
        Commit();
        Graph.Renumber();
        return true;
    }

    public IMove AnyLocalMove() => LocalMoves[Random.Next(LocalMoves.Length)];

    /// <summary>Keeps the move, uncommitted, if the repaired schedule costs no more than the limit.</summary>
    public bool Try(IMove move, long limit, Rule rule = Rule.Cheapest)
    {
        int mark = Graph.Mark();
        Graph.Work += 10;
        Repair.Remedies.NextRound();
        Repair.Rule = rule;
        Repair.Noise = Random.Next(3) == 0 ? 2 * Random.NextDouble() : 0;
        Repair.Caution = Random.Next(2) == 0 ? Caution : 0;
        bool kept = move.Apply(this);

        // The surcharge is priced last, so a repair is cut short on the guess that a move spares at most half of it.
        Graph.Ceiling = limit - (_surcharge / 2);
        kept = kept && Repair.Mend(mark, WorkPerRepair * (rule == Rule.FollowGuide ? 5 : 1));
        Graph.Ceiling = long.MaxValue;
        if (kept)
        {
            Graph.DropIdleDecisions(mark);
            long surcharge = Surcharge();
            if (Graph.Cost + surcharge <= limit)
            {
                _surcharge = surcharge;
                return true;
            }
        }

        Graph.Undo(mark);
        return false;
    }

    /// <summary>
    /// Tries a move that upsets well-tuned orders, and so looks worse than it is. The move may exceed the limit by a
    /// margin. Its decisions are then tuned, and the whole is kept if that comes under the limit. Start from a commit.
    /// </summary>
    public bool TryAndTune(IMove move, long limit, long margin, int patience)
    {
        var start = Mark();
        if (!Try(move, limit + margin))
            return false;

        _focused = true;
        for (int idle = 0; Cost > limit && idle < patience && !Graph.NewArcs.IsEmpty; idle++)
        {
            long excess = Cost - limit;
            if (Try(AnyLocalMove(), Cost) && Cost - limit < excess - (excess / 8))
                idle = 0;
        }

        _focused = false;
        if (Cost <= limit)
            return true;
        Undo(start);
        return false;
    }

    /// <summary>A point to which several moves can be undone at once, until the next commit.</summary>
    public SearchMark Mark() => new(Graph.Mark(), Cost);

    public void Undo(SearchMark mark)
    {
        Graph.Undo(mark.Trail);
        _surcharge = mark.Cost - Graph.Cost;
    }

    public void Commit()
    {
        Graph.Commit();
        Repair.Conflicts.Overrunning.Keep(_overruns);
        if (++_commits % CommitsBetweenThinning == 0)
            Repair.Conflicts.Disturbed.Keep(_isDisturbed);
    }

    /// <summary>A random decision in force, or -1.</summary>
    public int PickDecision()
    {
        if (!_focused && PickCostlyEvent is not null && PickCause(IsHeldByDecision) is >= 0 and int held)
            return Graph.HolderOf(held).Arc;
        int count = _focused ? Graph.NewArcs.Length : Graph.Arcs.Length;
        for (int draw = 0; draw < Draws && count > 0; draw++)
        {
            int arc = _focused ? Graph.NewArcs[Random.Next(count)] : Random.Next(count);
            if (!Graph.ArcAt(arc).IsDecision || !IsBeforeHorizon(Graph.ArcAt(arc).Second))
                continue;
            int upstream = _focused || Random.Next(3) > 0 ? arc : Upstream(arc);
            return IsBeforeHorizon(Graph.ArcAt(upstream).Second) ? upstream : arc;
        }

        return -1;
    }

    /// <summary>Picks a random wanted event among those that hold a costly event back, or returns -1.</summary>
    public int PickCause(Func<int, bool> wanted)
    {
        int found = -1;
        int seen = 0;
        for (int id = PickCostlyEvent!(), steps = 0; id >= 0 && steps < LongestTrace;
            id = Graph.HolderOf(id).Event, steps++)
        {
            if (wanted(id) && Random.Next(++seen) == 0)
                found = id;
        }

        return found;
    }

    /// <summary>A random activity that is part of a decision, or else is late or in a mode that costs; or -1.</summary>
    public int PickActivity()
    {
        if ((_focused || Random.Next(3) > 0) && PickDecision() is >= 0 and int arc)
        {
            return Graph.ArcAt(arc).First >= 0 && Random.Next(2) == 0
                ? Graph.ArcAt(arc).First
                : Graph.ArcAt(arc).Second;
        }

        var members = Repair.Conflicts.Disturbed.Members;
        bool costly = Random.Next(2) == 0;
        int found = -1;
        for (int draw = 0; draw < Draws && !members.IsEmpty; draw++)
        {
            int id = members[Random.Next(members.Length)];
            if (_isDisturbed(id) && IsBeforeHorizon(id))
                found = id;
            if (found == id && (!costly || Graph.ActivityAt(id).Mode.Price > 0))
                break;
        }

        return found;
    }

    /// <summary>Lifts the activity's decisions and, if asked, gives it back its cheapest mode.</summary>
    public bool Free(int id, bool resetMode)
    {
        Graph.Release(id);
        ref readonly var activity = ref Graph.ActivityAt(id);
        if (!resetMode || activity.Mode.Price == 0 || !activity.Flexible)
            return true;
        Choices.ListModes(id, Modes);
        var cheapest = activity.Mode;
        foreach (var mode in Modes.Items)
        {
            if (mode.Price < cheapest.Price)
                cheapest = mode;
        }

        return cheapest == activity.Mode || Choices.Take(id, cheapest);
    }

    // The surcharge is the cost that the graph cannot keep up to date as events move.
    private long Surcharge()
    {
        long price = Overruns.Price() + (OwnersCost?.Invoke() ?? 0);
        foreach (var penalty in GapPenalties)
            price += penalty.Price(Graph);
        return price;
    }

    private bool IsHeldByDecision(int id) => Graph.HolderOf(id).Arc is >= 0 and int arc && Graph.ArcAt(arc).IsDecision;

    private bool IsBeforeHorizon(int id) => Horizon is null || Graph.StartOf(Graph.ActivityAt(id)) < Horizon;

    // In a jam most decisions are mere consequences. Following what holds each one back finds those that many others
    // hang on.
    private int Upstream(int arc)
    {
        for (int id = Graph.ArcAt(arc).From, hops = 1 << Random.Next(7), steps = 0;
            id >= 0 && hops > 0 && steps < LongestTrace; steps++)
        {
            (id, int holding) = Graph.HolderOf(id);
            if (holding >= 0 && Graph.ArcAt(holding).IsDecision)
            {
                arc = holding;
                hops = hops - 1;
            }
        }

        return arc;
    }
}
