using System.Runtime.InteropServices;
using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>
/// Finds the cheapest way for one person from where they are free to home, when each task that they work earns a prize.
/// </summary>
/// <remarks>
/// It goes once through the tasks in the order in which they leave. A <see cref="Label"/> is one way of having made a
/// task. Besides its cost, only the end of the last break tells two such ways apart, so few are worth keeping.
/// </remarks>
internal sealed class DutyFinder(TaskNetwork network, DutyDay duties, DutyOptions options)
{
    private const int NoTaxi = -1;

    /// <summary>The first search follows only the ways that may end within so much of the bound.</summary>
    private const double FirstMargin = 150;

    private readonly CrewRules _rules = duties.Roster.Rules;

    // Labels that came earlier to a station are dearer, or they would have been dropped. Once they are early enough
    // for a break they have little else to offer, so on a large railway only so many of those are tried.
    private readonly int _mostOlder = network.IsSmall ? int.MaxValue : 1;

    // There, a dearer label is not kept for a break that ends no more than so many seconds later.
    private readonly int _sameRest = network.IsSmall ? 0 : 600;

    private readonly List<Label> _labels = [];
    private readonly List<Label> _boarding = [];
    private readonly List<int>[] _atStation = [.. Enumerable.Range(0, network.Stations).Select(_ => new List<int>())];
    private readonly double[] _cheapestAt = new double[network.Stations];
    private readonly List<StationIndex> _reached = [];

    // By the leg that they can take in less than the usual time, these are labels and when each is ready for it.
    private readonly Dictionary<CallIndex, List<(int Label, int Ready)>> _quick = [];

    private CrewMember _member = null!;
    private (double Cost, int Label, int TaxiLeaves) _best;

    /// <summary>A count of the work done so far.</summary>
    public long Steps { get; private set; }

    /// <summary>The option with the least cost less prizes, or null unless that is below the bound.</summary>
    /// <param name="prizes">By the number of a task.</param>
    public DutyOption? Cheapest(TaskOffers offers, double[] prizes, double below)
    {
        long before = offers.Steps;
        double[] leastAfter = offers.LeastCostsAfter(prizes);
        Steps += offers.Steps - before;
        below -= offers.PriceOfChanging;

        // The bound is often close, and the tighter the limit on the cost, the fewer ways have to be followed.
        for (double margin = FirstMargin; leastAfter[^1] < below; margin *= 8)
        {
            double limit = Math.Min(below, leastAfter[^1] + margin);
            Search(offers, prizes, leastAfter, limit);
            if (_best.Label >= 0)
                return WithoutRepeats(options.Of(_member, StepsOfBest()));
            if (limit == below)
                break;
        }

        return null;
    }

    // A task that is offered at several times can be worked only once, which labels do not keep track of.
    private static DutyOption? WithoutRepeats(DutyOption option) =>
        option.Tasks.Distinct().Count() == option.Tasks.Length ? option : null;

    private void Search(TaskOffers offers, double[] prizes, double[] leastAfter, double below)
    {
        Start(offers.Member, below);
        for (int index = 0; index < offers.Tasks.Length && !_member.IsMissing; index++)
        {
            double cost = offers.CostOf(index, prizes);
            Board(offers.Tasks[index], offers.PricesOfStarting[index], below: _best.Cost - leastAfter[index] - cost);
            foreach (var label in _boarding)
                Arrive(label with { Cost = label.Cost + cost });
        }
    }

    private void Start(CrewMember member, double below)
    {
        _member = member;
        _best = (below, -1, NoTaxi);
        _labels.Clear();
        _quick.Clear();
        _reached.ForEach(station => _atStation[station].Clear());
        _reached.Clear();
        _labels.Add(new Label(0, member.Rested, Parent: -1, NoTaxi)
        {
            Station = member.Station,
            Arrives = member.Arrived,
            Ready = Math.Max(member.NotBefore, member.Arrived + member.ChangeTime),
        });
        Keep(member.LastLeg, options.Law.OnwardFrom(member.LastLeg));
    }

    // This fills the list with the best ways of being on the task as it leaves, among those below a cost.
    private void Board(CrewTask task, double priceOfStarting, double below)
    {
        _boarding.Clear();
        Steps++;
        if (double.IsNegativeInfinity(below))
            return;
        var labels = CollectionsMarshal.AsSpan(_labels);
        if (_quick.TryGetValue(task.Legs[0], out var quick))
        {
            foreach (var (label, ready) in quick)
            {
                if (ready > task.Leaves || labels[label].Cost >= below)
                    continue;
                var (leg, kind) = labels[label].Task is { } last ? (last.Legs[^1], last.Kind) : _member.LastStep;
                Walk(label, task, options.IsSamePart(leg, kind, task.Legs[0], task.Kind) ? 0 : priceOfStarting);
            }
        }

        if (task.Leaves < options.Law.NoticeEnds && !_member.AnnouncedLegs.Contains((task.Legs[0], task.Kind)))
            return;
        below -= priceOfStarting;
        var waiting = _atStation[task.From];
        for (int place = waiting.Count - 1, older = 0; place >= 0 && older < _mostOlder; place--)
        {
            ref readonly var label = ref labels[waiting[place]];
            if (label.Ready <= task.Leaves && label.Cost < below)
                Walk(waiting[place], task, priceOfStarting);
            older += label.Arrives + _rules.BreakTime <= task.Leaves ? 1 : 0;
        }

        foreach (var from in _reached)
        {
            if (from != task.From && _cheapestAt[from] < below)
                ComeByTaxi(from, task, priceOfStarting, below);
        }
    }

    private void Walk(int parent, CrewTask task, double price)
    {
        var label = _labels[parent];
        int rested = _member.RestedAfter(label.Rested, task.From, label.Arrives, task.Leaves);
        AddBoarding(new Label(label.Cost + price, rested, parent, NoTaxi), task);
    }

    // The break can be before the taxi, if that leaves as late as it can, or after it, if it leaves at once.
    private void ComeByTaxi(StationIndex from, CrewTask task, double priceOfStarting, double below)
    {
        var taxi = _member.TaxiBetween(from, task.From);
        bool isOffered = taxi.IsPlanned || taxi.Seconds <= network.LongestTaxiTo(task.Kind);
        if (!isOffered || _cheapestAt[from] + taxi.Price >= below)
            return;
        int latest = task.Leaves - taxi.ChangeTime - taxi.Seconds;
        var waiting = _atStation[from];
        for (int place = waiting.Count - 1, older = 0; place >= 0 && older < _mostOlder; place--)
        {
            int parent = waiting[place];
            var label = _labels[parent];
            Steps++;
            older += label.Arrives + _rules.BreakTime <= latest ? 1 : 0;
            int soonest = Math.Max(label.Arrives, _member.NotBefore);
            if (soonest > latest || label.Cost + taxi.Price >= below)
                continue;
            foreach (int leaves in (ReadOnlySpan<int>)[soonest, latest])
            {
                int rested = _member.RestedAfter(label.Rested, from, label.Arrives, leaves);
                rested = _member.RestedAfter(rested, task.From, leaves + taxi.Seconds, task.Leaves);
                AddBoarding(new Label(label.Cost + taxi.Price + priceOfStarting, rested, parent, leaves), task);
            }
        }
    }

    private void AddBoarding(Label label, CrewTask task)
    {
        Steps++;
        if (!_member.MayGoOnUntil(task.Arrives, label.Rested))
            return;
        for (int index = _boarding.Count - 1; index >= 0; index--)
        {
            var other = _boarding[index];
            if (other.Cost <= label.Cost && other.Rested + _sameRest >= label.Rested)
                return;
            if (label.Cost <= other.Cost && label.Rested >= other.Rested)
                _boarding.RemoveAt(index);
        }

        int ready = task.Arrives + _rules.ChangeTime;
        _boarding.Add(label with { Task = task, Station = task.To, Arrives = task.Arrives, Ready = ready });
    }

    private void Arrive(Label label)
    {
        _labels.Add(label);
        Keep(label.Task!.Legs[^1], label.Task.Onward);
    }

    // The newest label is offered to the trains that it can go on with, and is tried as the end of the duty.
    private void Keep(CallIndex lastLeg, CallIndex[] onward)
    {
        int number = _labels.Count - 1;
        var label = _labels[number];
        TryGoingHome(number);
        foreach (var leg in onward)
            AddQuick(leg, seconds: 0);
        if (_member.QuickChanges.TryGetValue(lastLeg, out var planned))
            AddQuick(planned.Leg, planned.Seconds);

        var waiting = _atStation[label.Station];
        var labels = CollectionsMarshal.AsSpan(_labels);
        if (waiting.Count == 0)
            _reached.Add(label.Station);
        _cheapestAt[label.Station] = waiting.Count == 0 ? label.Cost : Math.Min(_cheapestAt[label.Station], label.Cost);
        Steps += 2 + waiting.Count;
        for (int index = waiting.Count - 1; index >= 0; index--)
        {
            if (labels[waiting[index]].IsAsGoodAs(label))
                return;
            if (label.IsAsGoodAs(labels[waiting[index]]))
                waiting.RemoveAt(index);
        }

        waiting.Add(number);

        void AddQuick(CallIndex leg, int seconds)
        {
            ref var ready = ref CollectionsMarshal.GetValueRefOrAddDefault(_quick, leg, out _);
            (ready ??= []).Add((number, Math.Max(_member.NotBefore, label.Arrives + seconds)));
        }
    }

    private void TryGoingHome(int number)
    {
        var label = _labels[number];
        if (label.Station == _member.Home || _member.IsMissing)
        {
            Try(label.Arrives, label.Rested, price: 0, NoTaxi);
            return;
        }

        var taxi = _member.TaxiBetween(label.Station, _member.Home);
        foreach (int wait in (ReadOnlySpan<int>)[0, _rules.BreakTime])
        {
            int leaves = Math.Max(label.Arrives + wait, _member.NotBefore);
            int rested = _member.RestedAfter(label.Rested, label.Station, label.Arrives, leaves);
            Try(leaves + taxi.Seconds, rested, taxi.Price, leaves);
        }

        void Try(int end, int rested, double price, int taxiLeaves)
        {
            double cost = label.Cost + price + _member.PriceOfEnding(end);
            if (cost < _best.Cost && _member.MayEndAt(end, rested))
                _best = (cost, number, taxiLeaves);
        }
    }

    private TimedStep[] StepsOfBest()
    {
        List<TimedStep> backwards = [];
        if (_best.TaxiLeaves != NoTaxi)
            backwards.Add(duties.TaxiStep(_member.Index, _labels[_best.Label].Station, _member.Home, _best.TaxiLeaves));
        for (var label = _labels[_best.Label]; label.Task is { } task; label = _labels[label.Parent])
        {
            for (int index = task.Legs.Length - 1; index >= 0; index--)
            {
                var step = duties.StepOn(task.Legs[index], task.Kind);
                backwards.Add(step with { Leaves = step.Leaves + task.Delay, Arrives = step.Arrives + task.Delay });
            }

            var before = _labels[label.Parent].Station;
            if (label.TaxiLeaves != NoTaxi)
                backwards.Add(duties.TaxiStep(_member.Index, before, task.From, label.TaxiLeaves));
        }

        backwards.Reverse();
        return [.. _member.Settled, .. backwards];
    }

    /// <param name="Rested">The end of the last break.</param>
    /// <param name="TaxiLeaves">When the taxi left that brought the person to the task, if one did.</param>
    private readonly record struct Label(double Cost, int Rested, int Parent, int TaxiLeaves)
    {
        /// <summary>Null where the person is free.</summary>
        public CrewTask? Task { get; init; }

        public StationIndex Station { get; init; }

        public int Arrives { get; init; }

        /// <summary>When the person can leave on any other train.</summary>
        public int Ready { get; init; }

        public bool IsAsGoodAs(in Label other) =>
            Cost <= other.Cost && Rested >= other.Rested && Arrives <= other.Arrives && Ready <= other.Ready;
    }
}
