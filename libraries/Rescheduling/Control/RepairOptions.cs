using System.ComponentModel;
using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Control;

/// <summary>What a session is to make of a request's starting plan.</summary>
/// <param name="Change">A change gets new cuts and turns. Without one, the plan is only timed again.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record RepairOptions(DisruptionChange Change)
{
    /// <summary>A plan for a similar request. It is taken instead if it turns out cheaper.</summary>
    public Draft? Suggestion { get; init; }

    /// <summary>The duties that were made for that plan. If it is taken, the crews' repair starts from these.</summary>
    public IReadOnlyList<ChangedDuty>? SuggestedDuties { get; init; }

    /// <summary>
    /// Whether to try the slowest openings, should the others fail. A caller with a quicker way out sets it to false.
    /// </summary>
    public bool Exhaustive { get; init; } = true;

    /// <summary>Once it says so, any answer that is not jammed will do.</summary>
    public Func<bool> IsOverdue { get; init; } = () => false;
}
