using RailOps.Rescheduling.Circulation;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>One way to arrive at cuts. No one way suits every railway, so the openings and restarts differ in it.</summary>
/// <param name="Rounds">
/// How often the planner may choose again after a jam. Few rounds keep more trains running and rely on the search. Many thin the service
/// until it fits.
/// </param>
internal readonly record struct CutStrategy(CutAssumptions Assumptions, int Rounds)
{
    public static CutStrategy Usual => new(CutAssumptions.Usual, Rounds: 8);

    public static CutStrategy Bold => new(CutAssumptions.Bold, Rounds: 8);

    public static CutStrategy Stopping => new(CutAssumptions.Stopping, Rounds: 4);

    public static CutStrategy Any(Dice dice) => new(CutAssumptions.Any(dice), Rounds: dice.Next(2, 8));

    /// <summary>The boldest comes first, since it grows wary by itself where it has to.</summary>
    public static CutStrategy OfOpening(int number, Dice dice) => number switch
    {
        0 => Bold,
        1 => Usual,
        _ => Any(dice),
    };
}
