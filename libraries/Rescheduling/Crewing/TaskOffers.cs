using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>
/// The tasks among which one person chooses, in the order in which they leave, and what each costs them. It also bounds
/// what the rest of the duty can cost after each, by leaving out the break.
/// </summary>
internal sealed class TaskOffers
{
    private const double Never = double.PositiveInfinity;

    private readonly TaskNetwork _network;
    private readonly int _changeTime;
    private readonly double[] _costs;

    // For each task, this is the place of the next in its queue. The place after the last means none.
    private readonly int[] _nextInQueue;

    // The place after the last task stands for where the person is free.
    private readonly Onward[] _onward;
    private readonly double[] _leastAfter;
    private readonly double[] _leastFromTask;
    private readonly double[] _leastFromQueue;

    // A queue has the tasks of one kind that leave one station, the latest first.
    private readonly Dictionary<(StationIndex, DutyPartKind), List<int>> _queues = [];
    private readonly Dictionary<CallIndex, List<int>> _byFirstLeg = [];

    public TaskOffers(
        CrewMember member, DutyOptions options, TaskNetwork network, IEnumerable<(CrewTask Task, double Cost)> offers)
    {
        var inOrder = offers.OrderBy(offer => offer.Task.Leaves).ThenBy(offer => offer.Task.Arrives).ToArray();
        _network = network;
        _changeTime = options.Law.Rules.ChangeTime;
        Member = member;
        PriceOfChanging = options.PriceOfChanging(member);
        Tasks = Array.ConvertAll(inOrder, offer => offer.Task);
        _costs = Array.ConvertAll(inOrder, offer => offer.Cost);
        PricesOfStarting = Array.ConvertAll(Tasks, task => options.PriceOfStarting(member, task.Legs[0], task.Kind));
        _nextInQueue = new int[Tasks.Length];
        _onward = new Onward[Tasks.Length + 1];
        _leastAfter = new double[Tasks.Length + 1];
        _leastFromTask = new double[Tasks.Length];
        _leastFromQueue = new double[Tasks.Length + 1];
        for (int index = Tasks.Length - 1; index >= 0; index--)
        {
            var task = Tasks[index];
            _onward[index] = OnwardFrom(task.To, task.Arrives, _changeTime, task.Legs[^1], task.Onward);
            var queue = ListOf(_queues, (task.From, task.Kind));
            _nextInQueue[index] = queue is [.., int next] ? next : Tasks.Length;
            queue.Add(index);
            ListOf(_byFirstLeg, task.Legs[0]).Add(index);
        }

        _onward[^1] = OnwardFrom(
            member.Station, member.Arrived, member.ChangeTime, member.LastLeg, options.Law.OnwardFrom(member.LastLeg));
    }

    public CrewMember Member { get; }

    /// <inheritdoc cref="DutyOptions.PriceOfChanging"/>
    public double PriceOfChanging { get; }

    public CrewTask[] Tasks { get; }

    /// <summary>What each task costs besides, unless the person comes to it in the same part of the duty.</summary>
    public double[] PricesOfStarting { get; }

    /// <summary>A count of the work done so far.</summary>
    public long Steps { get; private set; }

    /// <param name="prizes">By the number of a task.</param>
    public double CostOf(int index, double[] prizes) =>
        Tasks[index].IsWork ? _costs[index] - prizes[Tasks[index].Number] : _costs[index];

    /// <summary>
    /// For each task, the least that the duty can cost after it. One more entry has the same from where the person is
    /// free. The next call overwrites the result.
    /// </summary>
    public double[] LeastCostsAfter(double[] prizes)
    {
        _leastFromQueue[^1] = Never;
        for (int index = Tasks.Length - 1; index >= 0; index--)
        {
            _leastAfter[index] = LeastOf(_onward[index]);
            _leastFromTask[index] = CostOf(index, prizes) + _leastAfter[index];
            _leastFromQueue[index] = Math.Min(
                _leastFromQueue[_nextInQueue[index]], PricesOfStarting[index] + _leastFromTask[index]);
        }

        _leastAfter[^1] = LeastOf(_onward[^1]);
        return _leastAfter;
    }

    private static List<int> ListOf<TKey>(Dictionary<TKey, List<int>> lists, TKey key)
        where TKey : notnull => lists.TryGetValue(key, out var list) ? list : lists[key] = [];

    private double LeastOf(Onward onward)
    {
        double least = onward.Home;
        foreach (var (first, price) in onward.Queues)
            least = Math.Min(least, price + _leastFromQueue[first]);
        foreach (int task in onward.Quick)
            least = Math.Min(least, _leastFromTask[task]);
        Steps += 1 + (onward.Queues.Length / 8);
        return least;
    }

    private Onward OnwardFrom(StationIndex station, int time, int changeTime, CallIndex lastLeg, CallIndex[] ofUnit)
    {
        List<(int First, double Price)> queues = [];
        var noTaxi = new Taxi(Seconds: 0, Price: 0, changeTime, IsPlanned: true);
        foreach (var ((other, kind), queue) in _queues)
        {
            var taxi = other == station ? noTaxi : Member.TaxiBetween(station, other);
            if (!taxi.IsPlanned && taxi.Seconds > _network.LongestTaxiTo(kind))
                continue;
            int last = queue.Count - 1;
            while (last >= 0 && Tasks[queue[last]].Leaves < time + taxi.Seconds + taxi.ChangeTime)
                last--;
            if (last >= 0)
                queues.Add((queue[last], taxi.Price));
        }

        Steps += _queues.Count / 2;
        List<int> quick = [];
        bool isPlanned = Member.QuickChanges.TryGetValue(lastLeg, out var planned);
        foreach (var leg in isPlanned ? [.. ofUnit, planned.Leg] : ofUnit)
            quick.AddRange(_byFirstLeg.GetValueOrDefault(leg) ?? []);
        quick.RemoveAll(task => Tasks[task].Leaves < time);

        var home = station == Member.Home || Member.IsMissing ? default : Member.TaxiBetween(station, Member.Home);
        int end = time + home.Seconds;
        return new(end <= Member.LastChance ? home.Price + Member.PriceOfEnding(end) : Never, [.. queues], [.. quick]);
    }

    /// <param name="Home">The cost of going straight home.</param>
    /// <param name="Queues">For each queue, the first task that can be reached in it, and the price of that.</param>
    /// <param name="Quick">The tasks that can be taken in less than the usual time.</param>
    private readonly record struct Onward(double Home, (int First, double Price)[] Queues, int[] Quick);
}
