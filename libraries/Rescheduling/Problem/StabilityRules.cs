using System.ComponentModel;

namespace RailOps.Rescheduling;

/// <summary>What a running railway asks of a plan that replaces the one in force. Notice is in seconds.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record StabilityRules
{
    /// <summary>The notice for making or withdrawing a turn or a cancellation.</summary>
    public int TurnNotice { get; init; }

    /// <summary>
    /// The wait before a train leaves with another unit, where a person must approve that. Unlike notice, it never
    /// costs a plan.
    /// </summary>
    public int ApprovalNotice { get; init; }

    public int PlatformNotice { get; init; }

    /// <summary>The notice for a train to go ahead of another, or to take another track.</summary>
    public int OrderNotice { get; init; }

    /// <summary>What a change of order must gain. By default it is the request's price of a change.</summary>
    public double? OrderGain { get; init; }

    /// <summary>What a new turn or shunt must gain, on top of the request's price of a change.</summary>
    public double TurnGain { get; init; }

    /// <summary>
    /// What it must gain besides for each minute that it lies ahead, since it could as well be decided when more is
    /// known.
    /// </summary>
    public double HasteGain { get; init; }

    /// <summary>What it must gain to withdraw a turn, a shunt or a cancellation.</summary>
    public double WithdrawalGain { get; init; }

    /// <summary>
    /// What a turn must gain to be at another station than its line's others. Another platform must gain a third of it.
    /// </summary>
    public double PatternGain { get; init; }
}
