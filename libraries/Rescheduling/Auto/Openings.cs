using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>Plans to start the search from.</summary>
internal static class Openings
{
    /// <summary>The quickest way to a fair plan: the dispatcher's cuts, with the cheaper train first at each conflict.</summary>
    public static Candidate? Quick(Schedule schedule, CancellationToken stop) =>
        schedule.Settle(Dispatcher.Cut(schedule.Instance, schedule.Instance.Reference), Rule.Cheapest, stop);

    /// <summary>The starting plan's decisions, timed for what is now known.</summary>
    public static Candidate? AsBefore(Schedule schedule, CancellationToken stop) =>
        schedule.Settle(schedule.Instance.Reference, Rule.Reference, stop);

    /// <summary>The cut model's choice, under these assumptions or random ones.</summary>
    public static Candidate? Modelled(Schedule schedule, Budget budget, double units, Outlook? given = null) =>
        Cuts(schedule, budget, units, given ?? Outlook.Any(schedule.Dice)) is { } cuts ? Settled(schedule, cuts, budget.Stop) : null;

    public static Candidate? Settled(Schedule schedule, Draft cuts, CancellationToken stop) =>
        schedule.Settle(cuts, Rule.FirstCome, stop) ?? schedule.Settle(cuts, Rule.Cheapest, stop);

    // From the timetable: a starting plan's cuts hide the obstructions, and with them the trains that could turn otherwise.
    public static Draft? Cuts(Schedule schedule, Budget budget, double units, Outlook outlook)
    {
        var instance = schedule.Instance;
        var timetable = instance.Request.Continuity is null ? new Draft(instance.Prepared) : Reconciliation.OfTimetable(instance);
        schedule.Graph.Work += (long)(units / 4 * Budget.StepsPerUnit);
        return CutModel.Solve(instance, timetable, outlook, budget.ForExact(units, 1), budget.Stop);
    }
}
