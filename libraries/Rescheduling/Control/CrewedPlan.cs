using RailOps.Model;

namespace RailOps.Rescheduling.Control;

/// <summary>A plan that the checker has accepted with its duties.</summary>
/// <param name="Session">Has its trains, and a request that keeps to the waits and cancellations for crews.</param>
internal sealed record CrewedPlan(PlanningSession Session, Plan Plan, Verdict Verdict, IReadOnlyList<Binding> Bindings)
{
    /// <summary>That of the trains and the crews together.</summary>
    public double Cost => Verdict.Cost + Verdict.Crews!.Cost;
}
