namespace RailOps.Scheduling;

/// <summary>Local search on one graph: try a move, repair it, and keep it if it is cheap enough.</summary>
internal sealed class Search
{
    private const long WorkPerRepair = 300_000;
    private const int CommitsBetweenThinning = 64;
    private const int DrawsInWhole = 24;
    private const int DrawsInScope = 1_000;
    private const int LongestTrace = 1_000;

    private readonly Func<int, bool> _isDisturbed;
    private readonly Func<int, bool> _overruns;
    private readonly IMove[] _localMoves;
    private long _overrunCost;
    private int _commits;
    private bool _focused;

    public Search(EventGraph graph, IChoices choices, Dice dice)
    {
        (Graph, Choices, Dice) = (graph, choices, dice);
        Repair = new Repair(graph, choices, dice);
        Overruns = new Overruns(graph, choices, Repair.Agenda);
        _isDisturbed = Repair.Agenda.IsDisturbed;
        _overruns = id => Repair.Agenda.OverrunOf(graph.ActivityAt(id)) > 0;
        IMove reverse = new ReverseOrder(), chain = new FreeChain(), mode = new ChangeMode();
        _localMoves = [reverse, reverse, reverse, reverse, chain, chain, new FreePlace(mostReach: 900), mode, mode, mode];
    }

    public EventGraph Graph { get; }

    public IChoices Choices { get; }

    public Dice Dice { get; }

    public Repair Repair { get; }

    public Overruns Overruns { get; }

    /// <summary>Scratch space for moves.</summary>
    public Pile<Mode> Modes { get; } = new();

    /// <summary>See <see cref="Repair.Caution"/>.</summary>
    public double Caution { get; init; }

    public long Cost => Graph.Cost + _overrunCost;

    private int Draws => Graph.Scope is null || _focused ? DrawsInWhole : DrawsInScope;

    /// <summary>Settles a freshly loaded graph and makes it the schedule to improve.</summary>
    public bool Build(Rule rule, double noise, long work, CancellationToken stop)
    {
        (Repair.Rule, Repair.Noise, Repair.Caution) = (rule, noise, Caution);
        if (!Repair.Build(work, stop))
            return false;
        Graph.DropIdleDecisions();
        (_overrunCost, _commits) = (Overruns.Price(), 0);
        Commit();
        Graph.Renumber();
        return true;
    }

    public IMove AnyLocalMove() => _localMoves[Dice.Next(_localMoves.Length)];

    /// <summary>Keeps the move, uncommitted, if the repaired schedule costs no more than the limit.</summary>
    public bool Try(IMove move, long limit, Rule rule = Rule.Cheapest)
    {
        int mark = Graph.Mark();
        Graph.Work += 10;
        Repair.Remedies.NextRound();
        (Repair.Rule, Repair.Noise) = (rule, Dice.Next(3) == 0 ? 2 * Dice.NextDouble() : 0);
        Repair.Caution = Dice.Next(2) == 0 ? Caution : 0;
        bool kept = move.Apply(this);

        // Overruns are priced last, so a repair is cut short on the guess that a move spares at most half of them.
        Graph.Ceiling = limit - (_overrunCost / 2);
        kept = kept && Repair.Mend(mark, WorkPerRepair * (rule == Rule.Reference ? 5 : 1));
        Graph.Ceiling = long.MaxValue;
        if (kept)
        {
            Graph.DropIdleDecisions(mark);
            long overrunCost = Overruns.Price();
            if (Graph.Cost + overrunCost <= limit)
            {
                _overrunCost = overrunCost;
                return true;
            }
        }

        Graph.Undo(mark);
        return false;
    }

    /// <summary>
    /// For a move that upsets well-tuned orders, and so looks worse than it is: lets it exceed the limit by a margin,
    /// then tunes the decisions that it made and keeps the whole if that comes under the limit. Start from a commit.
    /// </summary>
    public bool TryAndTune(IMove move, long limit, long margin, int patience)
    {
        int mark = Graph.Mark();
        long overrunCost = _overrunCost;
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
        Graph.Undo(mark);
        _overrunCost = overrunCost;
        return false;
    }

    public void Commit()
    {
        Graph.Commit();
        Repair.Agenda.Overrunning.Keep(_overruns);
        if (++_commits % CommitsBetweenThinning == 0)
            Repair.Agenda.Disturbed.Keep(_isDisturbed);
    }

    /// <summary>A random decision in force, or -1.</summary>
    public int PickDecision()
    {
        int count = _focused ? Graph.NewArcs.Length : Graph.Arcs.Length;
        for (int draw = 0; draw < Draws && count > 0; draw++)
        {
            int arc = _focused ? Graph.NewArcs[Dice.Next(count)] : Dice.Next(count);
            if (!Graph.ArcAt(arc).IsDecision || !IsInScope(Graph.ArcAt(arc).Second))
                continue;
            int upstream = _focused || Dice.Next(3) > 0 ? arc : Upstream(arc);
            return IsInScope(Graph.ArcAt(upstream).Second) ? upstream : arc;
        }

        return -1;
    }

    /// <summary>A random activity that is part of a decision, or else is late or in a mode that costs; or -1.</summary>
    public int PickActivity()
    {
        if ((_focused || Dice.Next(3) > 0) && PickDecision() is >= 0 and int arc)
            return Graph.ArcAt(arc).First >= 0 && Dice.Next(2) == 0 ? Graph.ArcAt(arc).First : Graph.ArcAt(arc).Second;

        var members = Repair.Agenda.Disturbed.Members;
        bool costly = Dice.Next(2) == 0;
        int found = -1;
        for (int draw = 0; draw < Draws && !members.IsEmpty; draw++)
        {
            int id = members[Dice.Next(members.Length)];
            found = _isDisturbed(id) && IsInScope(id) ? id : found;
            if (found == id && (!costly || Graph.ActivityAt(id).Mode.Price > 0))
                break;
        }

        return found;
    }

    /// <summary>Lifts the activity's decisions and, if asked, gives it back its cheapest mode.</summary>
    public bool Free(int id, bool resetMode)
    {
        if (!Graph.MayDecide(id))
            return true;
        Graph.Release(id);
        ref readonly var activity = ref Graph.ActivityAt(id);
        if (!resetMode || activity.Mode.Price == 0 || !activity.Flexible)
            return true;
        Choices.ListModes(id, Modes);
        var cheapest = activity.Mode;
        foreach (var mode in Modes.Items)
            cheapest = mode.Price < cheapest.Price ? mode : cheapest;
        return cheapest == activity.Mode || Choices.Take(id, cheapest);
    }

    private bool IsInScope(int id) =>
        Graph.Scope is not { } scope || (Graph.MayDecide(id) && Graph.StartOf(Graph.ActivityAt(id)) < scope.Horizon);

    // In a jam most decisions are mere consequences. Following what holds each one back finds those that many others hang on.
    private int Upstream(int arc)
    {
        for (int id = Graph.ArcAt(arc).From, hops = 1 << Dice.Next(7), steps = 0; id >= 0 && hops > 0 && steps < LongestTrace; steps++)
        {
            ref readonly var point = ref Graph.EventAt(id);
            int holding = point.FirstIn;
            while (holding >= 0 && Graph.SlackOf(Graph.ArcAt(holding)) > 0)
                holding = Graph.ArcAt(holding).NextIn;
            if (holding >= 0 && Graph.ArcAt(holding).IsDecision)
                (arc, hops) = (holding, hops - 1);
            id = holding >= 0 ? Graph.ArcAt(holding).From : point.Time > point.Earliest ? point.Previous : -1;
        }

        return arc;
    }
}
