using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// The ways out of a gridlock, which ordinary moves undo only slowly. The plan is built again by <see cref="Rolling"/>: with the cuts
/// that it has or, where more trains must turn than the last stations hold, with cuts that turn many of them further back.
/// </summary>
internal static class Escape
{
    /// <summary>A gridlock's conflicts cost over twice all else in the plan, and more than so many seconds' delay.</summary>
    private const int SmallestJam = 200_000;

    /// <summary>For each attempt, the turning stations that the cut model may use on each side; 0 to keep the cuts.</summary>
    private static readonly int[] Depths = [0, 0, 2, 0, 4, 3];

    public static int Attempts => Depths.Length;

    /// <summary>The cost above which these cuts and turns are in a gridlock.</summary>
    public static long Threshold(Schedule schedule, Draft draft) =>
        schedule.Lay(draft) ? schedule.Graph.Cost + Math.Max(2 * schedule.Graph.Cost, Least(schedule)) : long.MaxValue;

    public static bool IsCalledFor(Schedule schedule, Candidate plan) =>
        plan.Estimate > Least(schedule) && schedule.Instance.Request.Scenario.Disruptions.Count > 0
        && plan.Estimate > Threshold(schedule, plan.Draft);

    public static Candidate? Try(int attempt, Schedule schedule, Budget budget, Draft jammed, double units)
    {
        var cuts = Depths[attempt] == 0 ? jammed : Openings.Cuts(schedule, budget, units / 2, Outlook.Wary(schedule.Dice, Depths[attempt]));
        if (cuts is null)
            return null;

        // Tuning can leave a later stretch at a dead end. New cuts are then still worth having, however they are timed.
        return new Rolling(schedule, budget).Run(cuts, Rule.Cheapest, units)
            ?? (Depths[attempt] == 0 ? null : Openings.Settled(schedule, cuts, budget.Stop));
    }

    private static long Least(Schedule schedule) => (long)(SmallestJam * Prices.OfSecond(schedule.Instance));
}
