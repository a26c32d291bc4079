using RailOps.Rescheduling.Circulation;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// One way to arrive at cuts. No one way suits every railway, so the openings and restarts differ in it.
/// </summary>
/// <param name="Rounds">
/// How often the planner may choose again after a jam. Few rounds keep more trains running and rely on the search. Many
/// thin the service until it fits.
/// </param>
internal readonly record struct CutStrategy(CutAssumptions Assumptions, int Rounds)
{
    /// <summary>The budget's reading after which it starts no other round.</summary>
    public double Patience { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether it resorts to <see cref="Stopping"/> if all its choices jam. There is no need once a search has some
    /// plan.
    /// </summary>
    public bool MayStop { get; init; }

    public static CutStrategy Usual => new(CutAssumptions.Usual, Rounds: 8) { MayStop = true };

    public static CutStrategy Stopping => new(CutAssumptions.Stopping, Rounds: 4);

    public static CutStrategy Any(SeededRandom random) => new(CutAssumptions.Any(random), Rounds: random.Next(2, 8));

    /// <summary>
    /// The boldest comes first, since it grows wary by itself where it has to. That can take seconds, so the second
    /// diverts nothing, gives up early, and so sees to it that there is a plan in the meantime.
    /// </summary>
    public static CutStrategy OfOpening(int number, SeededRandom random) => number switch
    {
        0 => Usual with { Assumptions = CutAssumptions.Bold },
        1 => Usual with { Assumptions = CutAssumptions.Usual with { AvoidsDiversions = true }, Patience = 600 },
        _ => Any(random),
    };
}
