using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>The search counts cost in whole thousandths, so that adding and undoing never drift.</summary>
internal static class Prices
{
    public const int Scale = 1000;

    /// <summary>
    /// A delay that is paid once, at the destination, compares with one that is paid at about so many stops.
    /// </summary>
    private const int StopsOnTheWay = 10;

    public static long Of(double cost) => (long)Math.Floor((cost * Scale) + 0.5);

    /// <summary>The price of a second's delay at one stop. It is the yardstick for the search's own settings.</summary>
    public static double OfSecond(Instance instance) => OfSecond(instance.Policy.Costs);

    /// <summary>The same for the category of train that pays most.</summary>
    public static double OfDearestSecond(Instance instance) =>
        instance.Policy.CostsByCategory.Values.Append(instance.Policy.Costs).Max(OfSecond);

    /// <summary>
    /// The price of a decision that differs from the starting plan. It is never nothing: of equal plans, the one that
    /// changes least wins.
    /// </summary>
    public static long OfChange(Instance instance) => Of(instance.Request.ChangeCost) + 1;

    /// <summary>
    /// What a call's link costs beyond the plan's own prices: what it takes to crew it and, on a running railway, the
    /// price of making a turn or shunt there and of withdrawing the announced one.
    /// </summary>
    public static long OfRelinking(Instance instance, CallIndex row, in DraftCall call)
    {
        long crewing = call.Arrives == call.Departs ? 0 : Of(instance.CrewPrices?.Of(row, call) ?? 0);
        if (instance.Request.Stability is not { } stability || call.Link.Stated == instance.StartingPlan[row].Link)
            return crewing;
        double minutesAhead = Math.Max(0, instance.Prepared.PlannedTime(row) - instance.Now) / 60.0;
        return crewing + (IsMeasure(call) ? Of(stability.TurnGain + (stability.HasteGain * minutesAhead)) : 0)
            + (IsMeasure(instance.StartingPlan[row]) ? Of(stability.WithdrawalGain) : 0);

        bool IsMeasure(in DraftCall call) => call.Link.Kind is LinkKind.Yard or LinkKind.Stable
            || (call.Departs && instance.Rows[row] is { IsDiversion: true, IsFirst: true })
            || (call is { Arrives: true, Link.Kind: LinkKind.Turn } && !instance.IsPlannedTurn(row, call.Link.Row));
    }

    /// <summary>
    /// On a running railway, the price of running a leg that was announced as cancelled. It is the leg's share of
    /// withdrawing the whole cut.
    /// </summary>
    public static long OfRestoring(Instance instance, CallIndex leg)
    {
        if (instance.Request.Stability is not { } stability)
            return 0;
        var from = leg;
        var to = leg;
        while (!instance.Rows[from].IsFirst && !instance.StartingPlan[from.Previous].Departs)
            from--;
        while (!instance.Rows[to].IsLast && !instance.StartingPlan[to].Departs)
            to++;
        return Of(stability.WithdrawalGain / (to - from));
    }

    private static double OfSecond(Costs costs) =>
        Of(Math.Max(0.01, costs.ArrivalDelay + costs.DepartureDelay + (costs.DestinationDelay / StopsOnTheWay)));
}
