namespace RailOps.Scheduling;

/// <summary>Settles conflicts, the earliest first, until none is left.</summary>
public sealed class Repair
{
    private readonly EventGraph _graph;
    private readonly IChoices _choices;
    private readonly SeededRandom _random;
    private readonly DeadEnds _deadEnds;
    private readonly ReusableList<Option> _options = new();
    private readonly ReusableList<Mode> _modes = new();

    public Repair(EventGraph graph, IChoices choices, SeededRandom random)
    {
        _graph = graph;
        _choices = choices;
        _random = random;
        Conflicts = new PendingConflicts(graph);
        Remedies = new Remedies(graph, choices, random);
        _deadEnds = new DeadEnds(graph, Remedies, random);
    }

    private enum Remedy
    {
        OrderAside,
        Order,
        OrderHere,
        Switch,
        Displace,
        Open,
        Await,
    }

    public PendingConflicts Conflicts { get; }

    public Remedies Remedies { get; }

    public Rule Rule { get; set; }

    /// <summary>Each option's cost is multiplied by a random factor from 1 to 1 plus this.</summary>
    public double Noise { get; set; }

    /// <summary>
    /// An option's cost leaves out the conflicts that it will cause, and a long wait causes many.
    /// Each option is charged this much times the square of the seconds that it makes an activity wait.
    /// </summary>
    public double Caution { get; set; }

    /// <summary>
    /// If positive, an activity may take a resource that later ones want, which are then moved in their turn. It is
    /// what each of those is expected to cost.
    /// </summary>
    public long PriceOfDisplacing { get; set; }

    /// <summary>
    /// A build is given up once it costs more than this, since settling conflicts hardly ever makes it cheaper.
    /// </summary>
    public long CostLimit { get; set; } = long.MaxValue;

    /// <summary>Conflicts from this time on are let be, so that the schedule holds only up to it.</summary>
    public int Sight { get; set; } = int.MaxValue;

    /// <summary>The two activities, or the one and -1, whose conflict ended the last repair that failed.</summary>
    public (int One, int Other) Unsettled { get; private set; } = (-1, -1);

    /// <summary>
    /// Settles what has changed since the mark. False at a dead end, above the graph's ceiling, or past the work
    /// allowed.
    /// </summary>
    public bool Mend(int mark, long work)
    {
        _graph.Relax();
        Conflicts.AddChangesSince(mark);
        return Run(_graph.Work + work, persist: false, CancellationToken.None);
    }

    /// <summary>
    /// Settles a freshly loaded graph, and goes back on earlier decisions where it meets a dead end. It commits as it
    /// goes.
    /// </summary>
    public bool Build(long work, CancellationToken stop)
    {
        Remedies.NextRound();
        Conflicts.AddDeviations();
        return Run(_graph.Work + work, persist: true, stop);
    }

    private bool Run(long workLimit, bool persist, CancellationToken stop)
    {
        while (Conflicts.TryTake(out int id, out int time))
        {
            ref readonly var activity = ref _graph.ActivityAt(id);
            bool closed = activity.Restricted && _choices.OpenFrom(id, activity.Mode) != _graph.StartOf(activity);
            int other = closed || time >= Sight ? -1 : _graph.Occupancy.FirstConflict(id);
            if (!closed && other < 0)
                continue;
            if (!closed && _graph.StartOf(_graph.ActivityAt(other)) is int later && later > time)
            {
                Conflicts.Defer(id, later);
                continue;
            }

            int mark = _graph.Mark();
            bool settled = closed ? Reopen(id) : Separate(other, id);
            if (!(settled || (persist && _deadEnds.Escape(id, other))) || _graph.Work > workLimit
                || stop.IsCancellationRequested
                || (persist && _graph.Cost > CostLimit))
            {
                Unsettled = (id, other);
                Conflicts.Clear();
                return false;
            }

            _graph.Relax();
            Conflicts.AddChangesSince(mark);
            Conflicts.Add(id);
            if (persist)
                _graph.Commit();
        }

        return _graph.Cost <= _graph.Ceiling && _choices.Approves();
    }

    private bool Reopen(int id)
    {
        _options.Count = 0;
        if (Follow(new Option(Remedy.Await, id, -1, default), id))
            return true;
        _choices.ListModes(id, _modes);
        foreach (var mode in _modes.Items)
        {
            if (_choices.OpenFrom(id, mode) != IChoices.Never)
            {
                _options.Add(
                    new Option(
                        _graph.StartOf(_graph.ActivityAt(id)) < Sight ? Remedy.Switch : Remedy.Open, id, -1, mode));
            }
        }

        // If the queue at the opening has no room for the activity, it only waits. Its conflicts there come up in their
        // turn.
        return TakeCheapest() || Attempt(new Option(Remedy.Await, id, -1, default)) || TakeAnyOpenMode(id);
    }

    private bool TakeAnyOpenMode(int id)
    {
        foreach (var option in _options.Items)
        {
            int mark = _graph.Mark();
            if (Remedies.Open(id, option.Mode))
                return true;
            _graph.Undo(mark);
        }

        return false;
    }

    private bool Separate(int earlier, int later)
    {
        if (_graph.StartOf(_graph.ActivityAt(later)) < _graph.StartOf(_graph.ActivityAt(earlier)))
            (earlier, later) = (later, earlier);
        bool bound = Rule is Rule.FollowGuide or Rule.Adapt;
        if (bound && ReferenceOrder(earlier, later) is var order && Follow(order, order.Other))
            return true;

        if (Rule == Rule.KeepOrder && KeepOrder(earlier, later))
            return true;

        bool laterCan = Remedies.FindAlternative(later, out var laterMode, out _);
        _options.Count = 0;
        if (laterCan)
            _options.Add(new Option(Remedy.Switch, later, -1, laterMode));
        _options.Add(new Option(Remedy.OrderAside, earlier, later, default));
        if (Rule == Rule.FirstCome && TakeCheapest())
            return true;

        if (Remedies.FindAlternative(earlier, out var earlierMode, out _))
            _options.Add(new Option(Remedy.Switch, earlier, -1, earlierMode));
        if (Rule != Rule.FirstCome)
            OfferDisplacing(later);
        _options.Add(new Option(Remedy.OrderAside, later, earlier, default));
        return TakeCheapest();
    }

    private void OfferDisplacing(int activity)
    {
        if (PriceOfDisplacing > 0 && Remedies.FindDisplacing(activity, out var mode, out int displaced))
            _options.Add(new Option(Remedy.Displace, activity, -1, mode) { Forecast = displaced * PriceOfDisplacing });
    }

    private bool KeepOrder(int earlier, int later)
    {
        _options.Count = 0;
        foreach (int activity in (ReadOnlySpan<int>)[later, earlier])
        {
            if (Remedies.FindAlternative(activity, out var mode, out int wait) && wait == 0)
                _options.Add(new Option(Remedy.Switch, activity, -1, mode));
        }

        OfferDisplacing(later);
        _options.Add(ReferenceOrder(earlier, later) with { Remedy = Remedy.OrderAside });
        return TakeCheapest();
    }

    // The guide's way out of a conflict is taken if the rule asks for that.
    private bool Follow(in Option option, int waiting)
    {
        if (Rule == Rule.FollowGuide)
            return Attempt(option);
        if (Rule != Rule.Adapt)
            return false;
        int mark = _graph.Mark();
        ref readonly var activity = ref _graph.ActivityAt(waiting);
        ref readonly Event first = ref _graph.EventAt(activity.FirstEvent);
        ref readonly Event last = ref _graph.EventAt(activity.LastEvent);
        int firstBy = Math.Max(first.Time, first.GuideTime);
        int lastBy = Math.Max(last.Time, last.GuideTime);
        if (Apply(option) && first.Time <= firstBy && last.Time <= lastBy)
            return true;
        _graph.Undo(mark);
        return false;
    }

    private Option ReferenceOrder(int one, int other)
    {
        ref readonly Activity a = ref _graph.ActivityAt(one);
        ref readonly Activity b = ref _graph.ActivityAt(other);
        var separation = _graph.Occupancy.Between(a, b, a.Mode.Resource);
        int aStart = _graph.EventAt(a.FirstEvent).GuideTime - a.Lead;
        int aEnd = _graph.EventAt(a.LastEvent).GuideTime + a.Tail;
        int bStart = _graph.EventAt(b.FirstEvent).GuideTime - b.Lead;
        int bEnd = _graph.EventAt(b.LastEvent).GuideTime + b.Tail;
        int lead = separation.Reversed.Shortfall(bStart, bEnd, aStart, aEnd)
            - separation.Shortfall(aStart, aEnd, bStart, bEnd);
        return lead > 0 || (lead == 0 && one < other)
            ? new(Remedy.OrderHere, one, other, default)
            : new(Remedy.OrderHere, other, one, default);
    }

    private bool TakeCheapest()
    {
        int mark = _graph.Mark();
        int best = -1;
        long before = _graph.Cost;
        long ceiling = _graph.Ceiling;
        double least = double.MaxValue;
        for (int index = 0; index < _options.Count; index++)
        {
            var option = _options[index];
            double factor = Noise == 0 ? 1 : 1 + (Noise * _random.NextDouble());
            _graph.Ceiling = best < 0 ? ceiling : Math.Min(ceiling, before + (long)(least / factor));
            int waiting = option.Other < 0 ? option.One : option.Other;
            int start = _graph.StartOf(_graph.ActivityAt(waiting));
            bool possible = Apply(option);
            if (option.Remedy == Remedy.OrderAside && Remedies.SteppedAside)
                _options.Add(option with { Remedy = Remedy.Order });
            _graph.Relax();
            double wait = _graph.ActivityAt(waiting).Exists
                ? Math.Max(0, _graph.StartOf(_graph.ActivityAt(waiting)) - start)
                : 0;
            double score = (_graph.Cost - before + option.Forecast + (Caution * wait * wait)) * factor;
            if (possible && _graph.Cost <= ceiling && score < least)
            {
                best = index;
                least = score;
            }

            _graph.Ceiling = ceiling;
            if (best == index && index == _options.Count - 1)
                return Counted(option);
            _graph.Undo(mark);
        }

        return best >= 0 && Attempt(_options[best]);
    }

    private bool Attempt(in Option option)
    {
        int mark = _graph.Mark();
        if (Apply(option))
            return Counted(option);
        _graph.Undo(mark);
        return false;
    }

    private bool Counted(in Option option)
    {
        if (option.Remedy is Remedy.Switch or Remedy.Displace)
            Remedies.CountSwitch(option.One);
        return true;
    }

    private bool Apply(in Option option) => option.Remedy switch
    {
        Remedy.OrderAside => Remedies.Order(option.One, option.Other, aside: true),
        Remedy.Order => Remedies.Order(option.One, option.Other, aside: false),
        Remedy.OrderHere => Remedies.Impose(option.One, option.Other),
        Remedy.Switch => Remedies.Switch(option.One, option.Mode),
        Remedy.Displace => _choices.Take(option.One, option.Mode),
        Remedy.Open => Remedies.Open(option.One, option.Mode),
        _ => Remedies.AwaitOpening(option.One),
    };

    private readonly record struct Option(Remedy Remedy, int One, int Other, Mode Mode)
    {
        /// <summary>The expected cost of the conflicts that it leaves for later.</summary>
        public long Forecast { get; init; }
    }
}
