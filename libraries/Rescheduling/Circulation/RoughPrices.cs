using RailOps.Model;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// What cancellations and links cost in a <see cref="RoughPlan"/>, in the scenario's units and apart from delays.
/// </summary>
internal sealed class RoughPrices(Instance instance)
{
    /// <summary>
    /// The price of what no plan may have, such as a train without a unit. It outweighs all that it could spare.
    /// </summary>
    public const double Impossible = 1e12;

    private TurnPatternPenalty TurnPatterns => field ??= TurnPatternPenalty.Of(instance);

    /// <summary>
    /// An extra price on a turn, in seconds of delay. A unit that leaves its duty tends to upset other trains in ways
    /// that counts do not show.
    /// </summary>
    private const double TurnFriction = 150;

    /// <summary>
    /// Where short turns are avoided, a few of them are still better than a unit that is left in the way all day.
    /// </summary>
    private const int ShortTurnsPerStabling = 5;

    private readonly double _change = instance.Request.ChangeCost;
    private readonly double _friction = TurnFriction * Prices.OfSecond(instance) / Prices.Scale;

    /// <summary>See <see cref="CutAssumptions.ShortTurn"/>.</summary>
    public double OfShortTurn { get; set; }

    public double OfLeg(CallIndex leg, bool runs)
    {
        var costs = instance.CostsOf(leg);
        bool changed = runs != instance.StartingPlan[leg].Departs;
        if (!runs)
            return costs.CancelledLeg + (changed ? _change : 0);
        if (instance.Rows[leg].IsOptional)
            return instance.CostOfRunning(leg) + (changed ? _change : 0);
        return changed ? _change + ((double)Prices.OfRestoring(instance, leg) / Prices.Scale) : 0;
    }

    /// <summary>
    /// The price of one call's part of a link. A call that runs through has only the part of the arrival.
    /// </summary>
    public double OfLink(CallIndex row, Link link, bool arrives)
    {
        double cost = link.Kind == LinkKind.None ? Impossible : instance.CostOfLink(row, link, arrives);
        if (instance.Facts[row].MustUse)
            cost -= Impossible / 2;
        if (link.Kind == LinkKind.Stable)
            cost += ShortTurnsPerStabling * OfShortTurn;
        if (arrives && link.Kind == LinkKind.Turn && !instance.IsPlannedTurn(row, link.Row))
        {
            bool samePlatform = instance.Prepared.Calls[row].Platform == instance.Prepared.Calls[link.Row].Platform;
            cost += _friction + (samePlatform ? 0 : instance.CostsOf(row).PlatformChange);
            cost += instance.Rows[row].IsLast && instance.Rows[link.Row].IsFirst ? 0 : OfShortTurn;
        }

        if (!instance.PricesRelinking && _change == 0)
            return cost;
        int arrival = arrives ? 0 : TimetableRow.NoTime;
        int departure = !arrives || link.Kind == LinkKind.Through ? 0 : TimetableRow.NoTime;
        var call = new DraftCall(arrival, departure, 0, 0, false, link);
        long stability = Prices.OfRelinking(instance, row, call) + TurnPatterns.PriceOfStation(row, call);
        return cost + ((double)stability / Prices.Scale) + (link == instance.StartingPlan[row].Link ? 0 : _change);
    }

    /// <summary>
    /// The price of a call that is no longer used, though a turn or shunt may have been announced there.
    /// </summary>
    public double OfUnused(CallIndex row) =>
        (double)Prices.OfRelinking(
            instance, row, new DraftCall(TimetableRow.NoTime, TimetableRow.NoTime, 0, 0, false, Link.None))
        / Prices.Scale;

    public double OfStanding(CallIndex row, Link link, int arrival, int departure)
    {
        int until = link.Kind == LinkKind.Stable ? int.MaxValue : departure;
        if (until - arrival <= instance.Policy.StandingAllowance || !instance.PaysForStanding(row, link))
            return 0;
        int seconds = Math.Min(until, instance.ClosingTime(row)) - arrival - instance.Policy.StandingAllowance;
        return Math.Max(0, seconds) * instance.CostsOf(row).Standing;
    }
}
