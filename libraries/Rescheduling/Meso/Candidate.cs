using System.ComponentModel;
using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>A plan that the checker has yet to see.</summary>
/// <param name="Estimate">The search's own cost for it.</param>
/// <param name="Reversals">How often a train waits for one that it preceded in the starting plan.</param>
/// <param name="Waits">Pairs of rows of which the second waits for the first.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Candidate(
    Draft Draft, long Estimate, int Reversals, IReadOnlyList<(CallIndex First, CallIndex Second)> Waits)
    : ISolution
{
    long ISolution.Cost => Estimate;

    /// <summary>When its changed decisions take effect.</summary>
    public IReadOnlyList<Hold> Holds { get; init; } = [];

    /// <summary>
    /// Whether the plan stops whole trains only because every other choice has jammed. It is then worth as much more
    /// search as a jam is.
    /// </summary>
    public bool IsStopgap { get; init; }
}
