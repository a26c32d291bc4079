using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Exact.Areas;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// A zone's task by <see cref="Method.Milp"/>. The macro model chooses cuts and turns without platforms; the meso model
/// keeps them. The event graph times either result, which gives it platforms and its notice.
/// </summary>
internal static class ZoneMilp
{
    /// <summary>How much later than at the start an event may be.</summary>
    private const int Slack = 900;

    public static Candidate Run(Schedule schedule, Budget budget, ZoneTask task, Candidate start)
    {
        var instance = schedule.Instance;
        var reached = Area.Reduced(instance, start.Draft);
        var chosen = reached.Calls
            .Where(call => task.Owns(instance, call.Key) && instance.Prepared.PlannedTime(call.Key) < task.Horizon)
            .Select(call => instance.Rows[call.Key].Train)
            .ToHashSet();

        // A train's times are free wherever it goes, but it is cut and linked only in the zone.
        var calls = reached.Calls.Where(call => chosen.Contains(instance.Rows[call.Key].Train)).ToDictionary(
            call => call.Key, call =>
                task.Level == Level.Macro && task.Owns(instance, call.Key) ? call.Value.Freedom : Freedom.Retime);
        if (calls.Count == 0)
            return start;
        var area = reached with { Calls = Windows.Of(instance, start.Draft, calls, Slack) };
        var share = budget.ForExact(task.Work, 1, instance.Request.Seed);
        var result = ExactSolver.Solve(instance, start.Draft, area, task.Level, share, null, budget.Stop);
        var rule = task.Level == Level.Macro ? Rule.Adapt : Rule.FollowGuide;
        return (result.Draft is null ? null : schedule.ResolveConflicts(result.Draft, rule, CancellationToken.None))
            ?? start;
    }
}
