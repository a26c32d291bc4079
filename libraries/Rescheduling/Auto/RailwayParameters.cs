using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// The optimiser's settings for a railway. Costs follow the price of a second's delay, and lengths the number of calls.
/// </summary>
internal static class RailwayParameters
{
    /// <param name="limit">Of the budget. A long search has longer rounds.</param>
    public static SearchParameters Of(Instance instance, double limit)
    {
        double second = Prices.OfSecond(instance);

        // A change may look dear only because it holds up a train of a dearer category until it has been tuned.
        double priority = Math.Max(1, Prices.OfDearestSecond(instance) / second);
        return new SearchParameters
        {
            Heat = new Spread(50, 450) * second,
            MostHeatByCost = 1.0 / 150,
            CoolingRange = 20,
            LongestCooling = 2 + (0.05 * instance.Rows.Length),
            LargeShare = new Spread(0.35, 0.85),
            LargeHeat = new Spread(1, 16),
            TuningMargin = new Spread(3_000, 15_000 * priority) * second,
            FirstRound = 30,
            LongestRound = Math.Max(600, limit / 16),
            LeastGain = 0.002,
            RestartShare = 0.33,
            KickShare = 0.5,
            KickMargin = 40_000 * second,
        };
    }
}
