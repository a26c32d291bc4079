using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Bounding;

/// <summary>
/// The least that an arrival costs at a given time. None of these sums falls with time, so sooner is never worse.
/// </summary>
internal static class ArrivalCosts
{
    public static double OfDelay(Instance instance, CallIndex row, int time) =>
        instance.CostsOf(row).ArrivalDelay * Math.Max(0, time - instance.Rows[row].Arrival);

    public static double OfLongDelay(Instance instance, CallIndex row, int time) =>
        time - instance.Rows[row].Arrival <= instance.Policy.DelayAllowance
            ? 0
            : instance.LongDelayPrice(row) * Math.Max(0, time - LongFrom(instance, row));

    /// <summary>
    /// What standing adds to those two for a stabled unit, which may come later than it could so as to stand less.
    /// </summary>
    public static double OfStabling(Instance instance, CallIndex row, int soonest)
    {
        int freeFrom = instance.ClosingTime(row) - instance.Policy.StandingAllowance;
        if (soonest >= freeFrom)
            return 0;

        // The sum is convex in the time, so it is least at one of its corners.
        double least = Math.Min(At(soonest), At(freeFrom));
        least = Math.Min(least, At(Math.Clamp(LongFrom(instance, row), soonest, freeFrom)));
        least = Math.Min(least, At(Math.Clamp(instance.Rows[row].Arrival, soonest, freeFrom)));
        return least - OfLateness(soonest);

        double OfLateness(int time) => OfDelay(instance, row, time) + OfLongDelay(instance, row, time);
        double At(int time) => OfLateness(time) + (instance.CostsOf(row).Standing * (freeFrom - time));
    }

    // Taking every own delay to count, whether or not its leg runs, can only lower the bound.
    private static int LongFrom(Instance instance, CallIndex row) =>
        instance.Rows[row].Arrival + instance.Policy.DelayAllowance + instance.OwnDelays.Before(row, static _ => true);
}
