using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// What trains are taken to follow, by timetable row. That is the plan in force, or the timetable if there is none yet
/// or if nobody carries it out.
/// </summary>
internal sealed record PlanInForce
{
    private readonly OperatingDay _day;

    public PlanInForce(OperatingDay day, PlanInStore? plan, HashSet<CallIndex> reinstated)
    {
        _day = day;
        Source = plan;
        Reinstated = reinstated;
        Listed = plan?.On(day).Running(day, reinstated) ?? new Plan();
        Plan = DayOf(Listed);
    }

    /// <summary>The latest published plan. In shadow mode <see cref="Plan"/> has nothing of it.</summary>
    public PlanInStore? Source { get; init; }

    public HashSet<CallIndex> Reinstated { get; }

    public long Version => Source?.Version ?? 0;

    /// <summary>The last entry that the plan knew of.</summary>
    public long JournalEntry => Source?.Stored.JournalEntry ?? 0;

    public Day Plan { get; private init; }

    public IReadOnlyList<PlanAction> Actions => Source?.Stored.Summary.Actions ?? [];

    /// <summary>The trains that differ from the timetable.</summary>
    public Plan Listed { get; private init; }

    /// <summary>The turn or turnaround that a row is either end of.</summary>
    public UnitLink? LinkAt(CallIndex row) => Plan.LinkAt.GetValueOrDefault(row);

    /// <summary>The plan with these trains on other ways, each by a diversion or by none.</summary>
    public PlanInForce Going(IEnumerable<(TrainIndex Train, TrainIndex Path)> ways)
    {
        var listed = ways.Aggregate(Listed, (plan, way) => plan.Going(_day, way.Train, way.Path));
        return this with { Listed = listed, Plan = DayOf(listed) };
    }

    private Day DayOf(Plan listed) => Day.Of(_day.Railway, new Scenario(default), listed);
}
