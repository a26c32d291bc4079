using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// What a draft costs, in the scenario's units, without the destinations, frequency and depots that no exact model
/// knows.
/// </summary>
internal static class DraftCost
{
    public static double Of(Instance instance, Draft draft) => draft.ChangedRows().Sum(row => Of(instance, draft, row));

    /// <summary>The cost of one call, its link and the leg that leaves it.</summary>
    public static double Of(Instance instance, Draft draft, CallIndex row)
    {
        var call = draft[row];
        var planned = instance.Prepared.Timetabled[row];
        var costs = instance.CostsOf(row);
        bool stops = !instance.Rows[row].Call.Passes;
        double cost = (call.Skip ? costs.SkippedStop ?? 0 : 0) + (call.AddsStop ? costs.AddedStop : 0);
        if (call.Arrives && (stops || instance.Ends(row, call)))
            cost += costs.ArrivalDelay * Math.Max(0, call.Arrival - instance.Rows[row].Arrival);
        if (call.Departs)
        {
            int allowed = Math.Max(instance.RunAt(row, call.Departure), instance.Prepared.PlannedRun(row))
                + instance.Policy.HoldAllowance;
            cost += costs.OpenLineHold * Math.Max(0, draft[row.Next].Arrival - call.Departure - allowed);
            cost += instance.CostOfRunning(row);
            cost += stops ? costs.DepartureDelay * Math.Max(0, call.Departure - instance.Rows[row].Departure) : 0;
        }
        else if (planned.Departs)
        {
            cost += costs.CancelledLeg;
        }

        if ((call.Arrives || call.Departs) && call.Platform != planned.Platform && !IsJoinedEnd(instance, row, call))
            cost += costs.PlatformChange;
        return cost + instance.CostOfLink(row, call.Link, call.Arrives) + OfLongWaits(instance, draft, row);
    }

    /// <summary>
    /// The part of a call's cost that also depends on calls further away: its long delay, and its unit's standing.
    /// </summary>
    public static double OfLongWaits(Instance instance, Draft draft, CallIndex row) =>
        (instance.LongDelayPrice(row) * LongDelay(instance, draft, row))
        + (instance.CostsOf(row).Standing * Standing(instance, draft, row));

    /// <summary>The seconds by which the arrival is later than the delay allowance and the train's own delay.</summary>
    public static int LongDelay(Instance instance, Draft draft, CallIndex row)
    {
        int beyond = draft[row].Arrives
            ? draft[row].Arrival - instance.Rows[row].Arrival - instance.Policy.DelayAllowance
            : 0;
        return beyond <= 0 ? 0 : Math.Max(0, beyond - OwnDelay(instance, draft, row));
    }

    /// <summary>The seconds of standing that the unit which arrives at the row pays for.</summary>
    public static int Standing(Instance instance, Draft draft, CallIndex row)
    {
        var call = draft[row];
        if (instance.Rows[row].IsNewPath && call is { Arrives: true, Departs: true })
            return call.Departure - call.Arrival;
        if (!call.Arrives || !instance.PaysForStanding(row, call.Link))
            return 0;
        int leaves = call.Link.Kind == LinkKind.Turn ? draft[call.Link.Row].Departure : int.MaxValue;
        return Math.Max(
            0, Math.Min(leaves, instance.ClosingTime(row)) - call.Arrival - instance.Policy.StandingAllowance);
    }

    /// <summary>What a train pays besides for ending late at the row.</summary>
    public static double AtDestination(Instance instance, Draft draft, CallIndex row) =>
        draft[row] is var call && instance.Ends(row, call) && call.Arrival - instance.Rows[row].Arrival is var late
            && late >= instance.CostsOf(row).DestinationThreshold
            ? late * instance.CostsOf(row).DestinationDelay
            : 0;

    private static int OwnDelay(Instance instance, Draft draft, CallIndex row) =>
        instance.OwnDelays.Before(row, leg => draft[leg].Departs);

    // The train's own row pays for the platform of a call that it shares with its diversion.
    private static bool IsJoinedEnd(Instance instance, CallIndex row, in DraftCall call) =>
        instance.Rows[row].IsNewPath && call.Link == Link.Turn(instance.Prepared.Timetable.Original(row));
}
