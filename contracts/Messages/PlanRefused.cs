namespace RailOps.Contracts;

/// <summary>A proposed plan was not published.</summary>
/// <param name="Outdated">It was overtaken by events or by another leader, as opposed to being invalid.</param>
public sealed record PlanRefused(long Step, bool Outdated, string Reason) : BusMessage
{
    /// <summary>The ids of the trains with which the checker has found fault.</summary>
    public IReadOnlyList<string> Trains { get; init; } = [];

    /// <summary>Whether the checker accepts its trains, and has found fault only with its duties.</summary>
    public bool IsOfCrews { get; init; }
}
