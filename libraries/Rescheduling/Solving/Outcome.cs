using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling;

/// <summary>
/// The answer to a <see cref="Request"/>: a plan that the checker has accepted, or why there is none.
/// </summary>
public sealed record Outcome
{
    internal Outcome()
    {
    }

    public Plan? Plan { get; internal init; }

    public Verdict? Verdict { get; internal init; }

    /// <summary>Why there is no plan. It is set exactly when there is none.</summary>
    public Failure? Failure { get; internal init; }

    /// <summary>
    /// The plan is valid but poor: its trains' waiting for each other costs over half as much as all else in it. A
    /// longer search will probably find a much better one.
    /// </summary>
    public bool IsJammed { get; internal init; }

    /// <summary>No valid plan costs less, among those with the diversions and empty runs that were on offer.</summary>
    public double? LowerBound { get; internal init; }

    /// <summary>
    /// The bound leaves out diversions or empty runs that <see cref="Method.Auto"/> would be offered, so that method
    /// may beat it.
    /// </summary>
    public bool BoundLeavesPathsOut { get; internal init; }

    /// <summary>The cost of the <see cref="Method.Dispatcher"/> baseline, if it was worked out.</summary>
    public double? DispatcherCost { get; internal init; }

    /// <summary>The cost of the <see cref="Method.Wait"/> baseline, if it was worked out.</summary>
    public double? WaitCost { get; internal init; }

    /// <summary>The first valid plan, then each better one.</summary>
    public IReadOnlyList<Progress> History { get; internal init; } = [];

    /// <summary>Why each late event cannot be sooner. An event that is not listed is past or on time.</summary>
    public IReadOnlyList<Binding> Bindings { get; internal init; } = [];

    /// <summary>Why the checker refused plans along the way. Each is a fault in a method.</summary>
    internal IReadOnlyList<string> Rejections { get; init; } = [];

    /// <summary>
    /// The same with the plan of another outcome, which the checker has judged again by this one's prices.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Outcome WithPlanOf(Outcome other, Verdict verdict) =>
        this with { Plan = other.Plan, Verdict = verdict, Bindings = other.Bindings };
}

/// <summary>Why there is no plan.</summary>
/// <param name="Proved">No valid plan exists, as opposed to none being found in time.</param>
/// <param name="Trains">The ids of the trains at fault.</param>
public sealed record Failure(bool Proved, IReadOnlyList<string> Trains, string Message)
{
    /// <summary>The pins at fault, if there is a plan without them.</summary>
    public IReadOnlyList<Pin> Pins { get; init; } = [];
}
