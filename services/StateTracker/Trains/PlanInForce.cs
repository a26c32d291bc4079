using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>The plan in force by timetable row, or the timetable if there is none yet.</summary>
internal sealed class PlanInForce
{
    private readonly OperatingDay _day;
    private readonly Plan _listed;

    public PlanInForce(OperatingDay day, PlanInStore? plan, HashSet<CallIndex> reinstated)
        : this(day, plan, reinstated, plan?.On(day).Running(day, reinstated) ?? new Plan())
    {
    }

    private PlanInForce(OperatingDay day, PlanInStore? plan, HashSet<CallIndex> reinstated, Plan listed)
    {
        _day = day;
        _listed = listed;
        Source = plan;
        Reinstated = reinstated;
        Version = plan?.Version ?? 0;
        JournalEntry = plan?.Stored.JournalEntry ?? 0;
        Plan = Day.Of(day.Railway, new Scenario(default), listed);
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

    /// <summary>The plan with these trains on other ways, each by a diversion or by none.</summary>
    public PlanInForce Going(IEnumerable<(TrainIndex Train, TrainIndex Path)> ways) =>
        new(_day, Source, Reinstated, ways.Aggregate(_listed, (plan, way) => plan.Going(_day, way.Train, way.Path)));
}
