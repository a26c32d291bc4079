using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Meso;

namespace RailOps.Rescheduling.Control;

/// <summary>A whole step in one thread, for trying something out. It opens and searches as the loop would.</summary>
internal static class Sketch
{
    private const int Horizon = 2 * 3600;

    /// <summary>Null if it finds no plan. The checker has yet to see one that it finds.</summary>
    /// <param name="stations">By station: whether decisions there may be improved.</param>
    /// <param name="work">Units of search; 0 only mends the plan.</param>
    /// <param name="afresh">Also try cuts that are chosen anew.</param>
    public static Candidate? Of(ControlStep step, bool[] stations, long work, bool afresh, CancellationToken stop)
    {
        var plan = step.Open(Turmoil.Changed, stop, stop);
        if (plan is null || work == 0)
            return plan;
        var scenario = step.Instance.Request.Scenario;
        int horizon = scenario.Disruptions.Select(one => one.End).Append(scenario.Now).Max().Seconds + Horizon;
        var task = new ZoneTask(stations, Level.Macro, horizon, work / (afresh ? 3 : 2), Stream: 1);
        ZoneTask[] first = afresh ? [task, task with { Afresh = true, Stream = 2 }] : [task];
        plan = step.Merge(plan, [.. first.Select(one => step.Solve(one, plan, stop))], stop);
        return step.Merge(plan, [step.Solve(task with { Level = Level.Meso, Stream = 3 }, plan, stop)], stop);
    }
}
