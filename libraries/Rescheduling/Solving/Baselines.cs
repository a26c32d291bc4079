using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Solving;

/// <summary>
/// The plans that simple rules give. They do not depend on the seed, and each is null if its rules lead to no plan.
/// </summary>
internal static class Baselines
{
    /// <summary>
    /// Where first come, first served locks up, the cheaper train goes first; where the turns do, trains wait instead.
    /// </summary>
    public static Candidate? Dispatch(Schedule schedule, Draft start, CancellationToken stop)
    {
        schedule.Random.Seed(0, 0);
        var cuts = Dispatcher.Cut(schedule.Instance, start);
        return schedule.ResolveConflicts(cuts, Rule.FirstCome, stop)
            ?? schedule.ResolveConflicts(cuts, Rule.Cheapest, stop) ?? Wait(schedule, start, stop);
    }

    /// <summary>
    /// The timetable's own orders cannot lock up, so they are the last resort. Only what a pin demands is cancelled.
    /// </summary>
    public static Candidate? Wait(Schedule schedule, Draft start, CancellationToken stop)
    {
        schedule.Random.Seed(0, 0);
        return Settle(start) ?? (schedule.Loadable ? null : Settle(WithPinnedCuts(schedule, start, stop)));

        Candidate? Settle(Draft? draft) =>
            draft is null
                ? null
                : schedule.ResolveConflicts(draft, Rule.FirstCome, stop)
                    ?? schedule.ResolveConflicts(draft, Rule.FollowGuide, stop);
    }

    private static Draft? WithPinnedCuts(Schedule schedule, Draft start, CancellationToken stop)
    {
        schedule.Planner.Load(
            Reconciliation.Of(schedule.Instance, start), CutAssumptions.Patient, cutsObstructed: false);
        schedule.Planner.Improve(work: 0, stop);
        return schedule.Planner.Plan.ToDraft();
    }
}
