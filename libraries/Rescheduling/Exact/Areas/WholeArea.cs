using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Areas;

/// <summary>
/// Areas whose windows shut out no plan that matters, so that what is proved of them holds for the problem.
/// </summary>
internal static class WholeArea
{
    /// <summary>Beyond this many pairs of calls at one station, the model takes gigabytes.</summary>
    private const long MostPairs = 100_000;

    public static bool Fits(Instance instance) => Fits(instance, CallIndex.Range(0, instance.Rows.Length));

    public static bool Fits(Instance instance, IEnumerable<CallIndex> rows) =>
        rows.Where(row => !instance.Facts[row].DeparturePast).CountBy(row => instance.Rows[row].Station)
            .Sum(station => (long)station.Value * station.Value / 2) <= MostPairs;

    public static Area Of(Instance instance, Draft? start)
    {
        CallIndex[] rows = [.. CallIndex.Range(0, instance.Rows.Length)];
        double cost = start is null ? double.PositiveInfinity : DraftCost.Of(instance, start);
        int horizon = Math.Max(
            Horizon(instance, rows), start is null ? 0 : rows.Select(row => start[row].Arrival).DefaultIfEmpty().Max());
        return new Area(Free(instance, rows, horizon, cost)) { IsWhole = !rows.Any(instance.LeavesOutCuts) };
    }

    /// <summary>An area in which these trains are alone on the railway.</summary>
    public static Area Relaxed(Instance instance, IEnumerable<TrainIndex> trains)
    {
        CallIndex[] rows = [.. trains.Order().SelectMany(instance.Prepared.Timetable.CallsOf)];
        return new Area(Free(instance, rows, Horizon(instance, rows), double.PositiveInfinity)) { IsRelaxation = true };
    }

    // Every piece of a train ends in an arrival whose delay is paid for, so no event before it can be later than the
    // cost allows.
    private static SortedDictionary<CallIndex, FreeCall> Free(
        Instance instance, CallIndex[] rows, int horizon, double cost)
    {
        SortedDictionary<CallIndex, FreeCall> calls = [];
        int nextArrival = 0;
        foreach (var row in rows.Reverse())
        {
            var planned = instance.Rows[row];
            var facts = instance.Facts[row];
            double price = instance.CostsOf(row).ArrivalDelay;
            int departure = planned.IsLast ? 0 : nextArrival - facts.MinRun;
            int arrival = price > 0 ? (int)Math.Min(horizon, Math.Ceiling(planned.Arrival + (cost / price))) : horizon;
            nextArrival = planned.Call.Passes ? Math.Max(arrival, departure) : arrival;
            calls[row] = new FreeCall(
                new(facts.EarliestArrival, nextArrival), new(facts.EarliestDeparture, departure), Freedom.Relink);
        }

        return calls;
    }

    // Once nothing is due or disrupted any more, a plan can be closed up at no cost until each event waits only for an
    // earlier one.
    private static int Horizon(Instance instance, CallIndex[] rows)
    {
        var policy = instance.Policy;
        int turnTime = instance.Prepared.Railway.Stations.Select(policy.TurnTimeAt).Append(policy.TurnTime).Max();
        int clearing = Math.Max(
            Math.Max(turnTime, policy.OpposingGap), policy.PlatformGap + (2 * policy.ShuntTime)) + 1;
        long calm = rows.SelectMany(instance.ClosedPlatformsAt).Select(closed => closed.End).Append(instance.Now).Max();
        long waits = instance.Pins.Orders.Sum(order => (long)order.Gap);
        foreach (var row in rows.Where(row => !instance.Rows[row].IsLast))
        {
            var facts = instance.Facts[row];
            var restrictions = instance.RestrictionsOn(row);
            int run = restrictions.Aggregate(
                facts.MinRun, (most, next) => Math.Max(most, instance.RunAt(row, next.Start)));
            int wait = Math.Max(clearing, instance.Headway(instance.Rows[row].Section));
            calm = restrictions.Aggregate(calm, (latest, next) => Math.Max(latest, next.End));
            calm = Math.Max(calm, Math.Max(facts.EarliestDeparture, instance.Facts[row.Next].EarliestArrival));
            waits += instance.Facts[row.Next].ArrivalPast ? 0 : Math.Max(wait, facts.MinDwell) + Math.Max(wait, run);
        }

        return (int)Math.Min(calm + waits, ServiceTime.MaxValue.Seconds);
    }
}
