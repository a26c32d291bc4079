using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>
/// Published costs know nothing of the prices that keep a plan workable, so a comparison with them sets those off.
/// </summary>
internal static class PublishedPrices
{
    public static Costs AtPublishedPrices(this Costs costs) =>
        costs with { LongDelay = 0, Standing = 0, WastedLeg = 0, OpenLineHold = 1 };

    public static Policy AtPublishedPrices(this Policy policy) => policy with
    {
        Costs = policy.Costs.AtPublishedPrices(),
        CostsByCategory = policy.CostsByCategory.ToDictionary(own => own.Key, own => own.Value.AtPublishedPrices()),
    };

    public static Scenario AtPublishedPrices(this Scenario scenario) =>
        scenario with { Policy = scenario.Policy.AtPublishedPrices() };
}
