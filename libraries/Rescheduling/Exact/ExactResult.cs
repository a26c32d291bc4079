using System.ComponentModel;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact;

[EditorBrowsable(EditorBrowsableState.Never)]
public enum Level
{
    /// <summary>Times, cancellations, turns, yards and tracks. Its plans may put two trains on one platform.</summary>
    Macro,

    /// <summary>Platforms too, and so every rule.</summary>
    Meso,
}

internal enum ExactStatus
{
    Optimal,
    Feasible,
    Infeasible,
    Unknown,
}

/// <summary>
/// What a solve found. Status and bound are about its area and level, unless it <see cref="Proves"/> them.
/// </summary>
/// <param name="Cost">Of the whole day; infinite without a draft.</param>
/// <param name="Bound">No plan for the whole day that differs from the base only within the area costs less.</param>
internal sealed record ExactResult(Draft? Draft, ExactStatus Status, double Cost, double Bound)
{
    public static ExactResult Unknown { get; } = new(null, ExactStatus.Unknown, double.PositiveInfinity, 0);

    public static ExactResult Infeasible { get; } =
        new(null, ExactStatus.Infeasible, double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>Whether status and bound hold for every plan that the request allows.</summary>
    public bool Proves { get; init; }

    /// <summary>
    /// The deterministic seconds used. Preparing the model counts too, and may take this past the budget.
    /// </summary>
    public double Work { get; init; }
}
