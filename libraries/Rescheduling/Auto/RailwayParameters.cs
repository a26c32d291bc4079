using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>The optimiser's settings for a railway. Costs follow the price of a second's delay, and lengths the number of calls.</summary>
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
            Heat = new Spread(50, 450) * second * Knob.Of("HT", 1),
            MostHeatByCost = 1.0 / 150,
            CoolingRange = Knob.Of("RG", 20),
            LongestCooling = 2 + (0.05 * instance.Rows.Length),
            LargeShare = new Spread(Knob.Of("LS", 0.35), 0.85),
            LargeHeat = new Spread(Knob.Of("LH0", 1), Knob.Of("LH", 16)),
            TuningMargin = new Spread(3_000, 15_000 * priority) * second * Knob.Of("TM", 1),
            FirstRound = Knob.Of("FR", 30),
            LongestRound = Math.Max(Knob.Of("LR", 600), limit / 16),
            LeastGain = 0.002,
            RestartShare = Knob.Of("RS", 0.33),
            KickShare = Knob.Of("KS", 0.5),
            KickMargin = 40_000 * second,
            Stretch = (int)Knob.Of("STR", 1200),
        };
    }
}
