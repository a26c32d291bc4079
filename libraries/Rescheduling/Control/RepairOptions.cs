using System.ComponentModel;

namespace RailOps.Rescheduling.Control;

/// <summary>What a session is to make of a request's starting plan.</summary>
/// <param name="Change">A change gets new cuts and turns. Without one, the plan is only timed again.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record RepairOptions(DisruptionChange Change)
{
    /// <summary>It is taken instead if its trains turn out cheaper.</summary>
    public Suggestion? Suggestion { get; init; }

    /// <summary>
    /// Whether to try the slowest openings, should the others fail. A caller with a quicker way out sets it to false.
    /// </summary>
    public bool Exhaustive { get; init; } = true;

    /// <summary>Once it says so, any answer that is not jammed will do.</summary>
    public Func<bool> IsOverdue { get; init; } = () => false;
}
