using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>The plan in force by timetable row, or the timetable if there is none yet.</summary>
internal sealed class PlanInForce
{
    /// <param name="reinstated">The legs that run after all, though the plan had to cancel them.</param>
    public PlanInForce(OperatingDay day, PlanInStore? plan, HashSet<CallIndex> reinstated)
    {
        Source = plan;
        Reinstated = reinstated;
        Version = plan?.Version ?? 0;
        JournalEntry = plan?.Stored.JournalEntry ?? 0;
        Plan = Day.Of(day.Railway, new Scenario(default), plan?.On(day).Running(day, reinstated) ?? new Plan());
        Actions = plan?.Stored.Summary.Actions ?? [];
    }

    public PlanInStore? Source { get; }

    public HashSet<CallIndex> Reinstated { get; }

    public long Version { get; }

    /// <summary>The last entry that the plan knew of.</summary>
    public long JournalEntry { get; }

    public Day Plan { get; }

    public IReadOnlyList<PlanAction> Actions { get; }

    /// <summary>The turn or turnaround that a row is either end of.</summary>
    public UnitLink? LinkAt(CallIndex row) => Plan.LinkAt.GetValueOrDefault(row);
}
