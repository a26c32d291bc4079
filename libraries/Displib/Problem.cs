namespace RailOps.Displib;

/// <param name="Trains">Each one's operations, from its entry to its exit.</param>
public sealed record Problem(IReadOnlyList<TrainOperation[]> Trains, IReadOnlyList<DelayCost> Objective);

/// <param name="Latest">Null if it may start at any time.</param>
public sealed record TrainOperation(int Earliest, int? Latest, int Duration, Usage[] Resources, int[] Successors);

/// <param name="Release">How long after the operation's end the resource stays closed to other trains.</param>
public readonly record struct Usage(string Resource, int Release);

/// <summary>
/// An operation that starts at the threshold or later costs the increment, and the coefficient for each unit beyond.
/// </summary>
public sealed record DelayCost(int Train, int Operation, int Threshold, int Increment, int Coefficient);

/// <param name="Objective">As stated; null if it is not.</param>
/// <param name="Events">Their order decides between those at the same time.</param>
public sealed record DisplibSolution(long? Objective, IReadOnlyList<Start> Events);

public readonly record struct Start(int Time, int Train, int Operation)
{
    public override string ToString() => $"train {Train}'s operation {Operation} at {Time}";
}
