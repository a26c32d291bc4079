using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Meso;

/// <summary>The search counts cost in whole thousandths, so that adding and undoing never drift.</summary>
internal static class Prices
{
    public const int Scale = 1000;

    public static long Of(double cost) => (long)((cost * Scale) + 0.5);

    /// <summary>Of a second's delay at one stop: the yardstick for the search's own settings.</summary>
    public static double OfSecond(Instance instance) =>
        Of(Math.Max(0.01, instance.Policy.Costs.ArrivalDelay + instance.Policy.Costs.DepartureDelay));

    /// <summary>
    /// Of a decision that differs from the reference. It is never nothing: of equal plans, the one that changes least wins.
    /// </summary>
    public static long OfChange(Instance instance) => Of(instance.Request.ChangeCost) + 1;
}
