namespace RailOps.Contracts;

/// <summary>A new plan is in force. The store has it, and its difference from the last, in full.</summary>
/// <param name="Announced">The ids of its new actions.</param>
/// <param name="Withdrawn">The ids of the actions that it takes back.</param>
/// <param name="Retimed">How many trains have other times.</param>
public sealed record PlanPublished(
    long Plan, long Step, IReadOnlyList<string> Announced, IReadOnlyList<string> Withdrawn, int Retimed)
    : BusMessage;
