using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>A lawful way in which a duty could go.</summary>
/// <param name="Steps">All of them, with the later times of the trains that would wait.</param>
/// <param name="Tasks">The numbers of the tasks that it works.</param>
/// <param name="Cost">
/// With the estimates for waiting trains, and the penalties for new advice and for missed pins.
/// </param>
internal sealed record DutyOption(CrewMember Member, TimedStep[] Steps, int[] Tasks, double Cost)
{
    /// <summary>Whether it differs from the planned duty.</summary>
    public required bool IsChanged { get; init; }

    /// <summary>The departures that would wait for the person.</summary>
    public required IReadOnlyList<Hold> Waits { get; init; }

    /// <summary>The part of its cost that the trains would pay for those.</summary>
    public required double CostOfWaits { get; init; }

    /// <summary>The part that is charged for telling the person something new.</summary>
    public required double CostOfAdvice { get; init; }

    public required bool MissesPin { get; init; }
}
