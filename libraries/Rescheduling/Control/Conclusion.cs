using System.ComponentModel;
using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Control;

/// <summary>A plan to propose, and when its changed decisions take effect.</summary>
/// <param name="LargestDelay">In seconds, of the arrivals still to come.</param>
/// <param name="Holds">Those for notice, and those of the trains that wait for their crews.</param>
/// <param name="Bindings">Null for the announced plan as it stands.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Conclusion(
    Plan Plan, int LargestDelay, IReadOnlyList<Hold> Holds, IReadOnlyList<Binding>? Bindings)
{
    /// <summary>Its trains, as a later repair takes a suggestion. Null for the announced plan as it stands.</summary>
    public Draft? Draft { get; init; }

    /// <summary>The legs that it leaves out since no crew could be found for them, with those of the request.</summary>
    public IReadOnlyList<CallIndex> Uncrewed { get; init; } = [];

    /// <summary>
    /// The legs that it has run without a crew, since no other plan was found. The checker accepts it only if the
    /// scenario lists them too.
    /// </summary>
    public IReadOnlyList<CrewGap> CrewGaps { get; init; } = [];

    /// <summary>The pins that no duty could keep. The checker accepts the plan only without them.</summary>
    public IReadOnlyList<CrewPin> BrokenCrewPins { get; init; } = [];

    /// <summary>What telling people of its duties is priced at, where those differ from the ones in force.</summary>
    public double PriceOfCrewAdvice { get; init; }
}
