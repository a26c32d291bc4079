namespace RailOps.Rescheduling.Crewing;

/// <summary>
/// The tasks among which one person chooses, in the order in which they leave, and what each costs them.
/// </summary>
internal sealed class TaskOffers
{
    private readonly double[] _costs;
    private readonly double[] _mostGain;

    public TaskOffers(CrewMember member, double priceOfChanging, IEnumerable<(CrewTask Task, double Cost)> offers)
    {
        var inOrder = offers.OrderBy(offer => offer.Task.Leaves).ToArray();
        Member = member;
        PriceOfChanging = priceOfChanging;
        Tasks = Array.ConvertAll(inOrder, offer => offer.Task);
        _costs = Array.ConvertAll(inOrder, offer => offer.Cost);
        _mostGain = new double[Tasks.Length + 1];
        FirstAfter = new int[Tasks.Length];
        for (int index = 0; index < Tasks.Length; index++)
            FirstAfter[index] = FirstLeavingAt(Tasks[index].Arrives, from: index + 1);
    }

    public CrewMember Member { get; }

    /// <inheritdoc cref="DutyOptions.PriceOfChanging"/>
    public double PriceOfChanging { get; }

    public CrewTask[] Tasks { get; }

    /// <summary>For each task, the place of the first that leaves once it has arrived.</summary>
    public int[] FirstAfter { get; }

    /// <param name="prizes">By the number of a task.</param>
    public double CostOf(int index, double[] prizes) =>
        Tasks[index].IsWork ? _costs[index] - prizes[Tasks[index].Number] : _costs[index];

    /// <summary>
    /// For each place in the list, the most that the tasks from there on could gain if they were all at one station.
    /// The next call overwrites the result.
    /// </summary>
    public double[] MostGainFrom(double[] prizes)
    {
        for (int index = Tasks.Length - 1; index >= 0; index--)
            _mostGain[index] = Math.Max(_mostGain[index + 1], _mostGain[FirstAfter[index]] - CostOf(index, prizes));
        return _mostGain;
    }

    private int FirstLeavingAt(int time, int from)
    {
        int until = Tasks.Length;
        while (from < until)
        {
            int middle = (from + until) / 2;
            if (Tasks[middle].Leaves < time)
                from = middle + 1;
            else
                until = middle;
        }

        return from;
    }
}
