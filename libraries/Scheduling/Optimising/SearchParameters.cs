namespace RailOps.Scheduling;

/// <summary>
/// A range from which each use draws its own value, evenly on a logarithmic scale. No one value suits every problem.
/// </summary>
public readonly record struct Spread(double Least, double Most)
{
    public static implicit operator Spread(double value) => new(value, value);

    public static Spread operator *(Spread spread, double factor) => new(factor * spread.Least, factor * spread.Most);

    public double Draw(SeededRandom random) =>
        Least == Most ? Least : Least * Math.Pow(Most / Least, random.NextDouble());
}

/// <summary>
/// Every setting of the <see cref="Optimiser{TWorker, TSolution}"/>. Costs are in the graph's own units and lengths in
/// those of the <see cref="Budget"/>, so each kind of problem scales them from its instance.
/// </summary>
public sealed record SearchParameters
{
    /// <summary>How much dearer a schedule may get by one small move at the start of a cooling, on average.</summary>
    public required Spread Heat { get; init; }

    /// <summary>The least heat is lowered to this share of the cost, for a schedule that is cheap already.</summary>
    public double MostHeatByCost { get; init; } = double.PositiveInfinity;

    /// <summary>How many times colder a cooling ends than it starts.</summary>
    public double CoolingRange { get; init; } = 50;

    /// <summary>The last part of a cooling, in which nothing dearer is accepted.</summary>
    public double GreedyShare { get; init; } = 0.04;

    /// <summary>A worker whose round is longer cools several times.</summary>
    public Spread LongestCooling { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// If positive, a cooling remembers the cheapest schedule that it meets, at most once in so many steps.
    /// </summary>
    public long StepsBetweenRecords { get; init; }

    /// <summary>The share of a cooling's work that goes to large moves.</summary>
    public Spread LargeShare { get; init; } = 0.5;

    /// <summary>The heat of large moves, as a multiple of that of small moves.</summary>
    public Spread LargeHeat { get; init; } = 1;

    /// <summary>
    /// How much dearer a large move may look at first, on average, and still have its surroundings tuned.
    /// </summary>
    public Spread TuningMargin { get; init; } = 0;

    /// <summary>The small moves without gain after which that tuning gives up.</summary>
    public int TuningPatience { get; init; } = 30;

    /// <summary>The steps that a move takes outside the graph, which its count of work would otherwise miss.</summary>
    public long WorkPerMove { get; init; }

    /// <summary>The same for loading and finishing the schedule of a cooling.</summary>
    public long WorkPerCooling { get; init; } = Budget.StepsPerUnit / 10;

    /// <summary>Rounds start short, for early improvements, and grow, for deep ones.</summary>
    public required double FirstRound { get; init; }

    public double RoundGrowth { get; init; } = 1.4;

    public required double LongestRound { get; init; }

    /// <summary>
    /// Once about so much of the budget is left, one round takes it all. A deep cooling beats several shallow ones.
    /// </summary>
    public double LastRound { get; init; }

    /// <summary>A round that is so short is not worth starting.</summary>
    public double ShortestRound { get; init; } = 2;

    /// <summary>
    /// Whether a round's result replaces a best solution of the same cost, so that the search drifts across plateaus.
    /// </summary>
    public bool TakesEquals { get; init; }

    /// <summary>
    /// Whether the results of a round are combined even after the search has been stopped. That must then be quick.
    /// </summary>
    public bool CombinesWhenStopped { get; init; }

    /// <summary>A round that gains no more than this share of the cost has stalled.</summary>
    public double LeastGain { get; init; }

    /// <summary>
    /// Once rounds have stalled, the share of workers that anneal a restart instead of the best solution.
    /// </summary>
    public double RestartShare { get; init; }

    /// <summary>Multiplies the heat of a cooling from a restart.</summary>
    public Spread RestartHeat { get; init; } = 1;

    /// <summary>
    /// Like <see cref="LongestCooling"/>, but for a cooling from a restart. By default it is the same.
    /// </summary>
    public Spread? LongestRestart { get; init; }

    /// <summary>
    /// Once rounds have stalled, the share of the other coolings that begin by forcing a few large moves through.
    /// </summary>
    public double KickShare { get; init; }

    /// <summary>How much dearer each of those moves may make the schedule.</summary>
    public double KickMargin { get; init; }

    /// <summary>The time that a <see cref="ForwardBuilder"/> adds to its schedule at once.</summary>
    public int Stretch { get; init; } = 1200;

    /// <summary>A stretch is annealed if it adds more than this share to the cost.</summary>
    public double LeastRise { get; init; } = 0.01;

    /// <exception cref="ArgumentOutOfRangeException">
    /// A setting would keep the search from ending, or means nothing.
    /// </exception>
    public SearchParameters Validated()
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(FirstRound);
        ArgumentOutOfRangeException.ThrowIfLessThan(LongestRound, FirstRound);
        ArgumentOutOfRangeException.ThrowIfNegative(LastRound);
        ArgumentOutOfRangeException.ThrowIfNegative(ShortestRound);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(WorkPerCooling);
        ArgumentOutOfRangeException.ThrowIfLessThan(RoundGrowth, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(CoolingRange, 1);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(LongestCooling.Least);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(
            (LongestRestart ?? LongestCooling).Least, nameof(LongestRestart));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Stretch);
        foreach (double share in (double[])[GreedyShare, LargeShare.Most, RestartShare, KickShare])
        {
            ArgumentOutOfRangeException.ThrowIfNegative(share);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(share, 1);
        }

        return this;
    }
}
