using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>
/// Published costs know nothing of the prices that keep a plan workable, so a comparison with them sets those off.
/// </summary>
internal static class PublishedPrices
{
    public static Costs AtPublishedPrices(this Costs costs) =>
        costs with { LongDelay = 0, Standing = 0, WastedLeg = 0, OpenLineHold = 1, Diversion = null, EmptyRun = null };

    public static Policy AtPublishedPrices(this Policy policy) => policy.WithCosts(AtPublishedPrices);

    public static Scenario AtPublishedPrices(this Scenario scenario) =>
        scenario with { Policy = scenario.Policy.AtPublishedPrices() };

    /// <summary>Forbids diversions and empty runs, which the exact models and the baselines do not choose.</summary>
    public static Policy WithoutNewPaths(this Policy policy) =>
        policy.WithCosts(costs => costs with { Diversion = null, EmptyRun = null });

    private static Policy WithCosts(this Policy policy, Func<Costs, Costs> change) => policy with
    {
        Costs = change(policy.Costs),
        CostsByCategory = policy.CostsByCategory.ToDictionary(own => own.Key, own => change(own.Value)),
    };
}
