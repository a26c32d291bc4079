using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Areas;

/// <summary>
/// Gives chosen calls their windows: from as early as their train can be there until some time after the draft has
/// them.
/// </summary>
internal static class Windows
{
    public static SortedDictionary<CallIndex, FreeCall> Of(
        Instance instance, Draft draft, Dictionary<CallIndex, Freedom> chosen, int slack)
    {
        CallIndex[] rows = [.. chosen.Keys.Order()];
        var calls = new Dictionary<CallIndex, FreeCall>(rows.Length);
        foreach (var row in rows)
        {
            var call = draft[row];
            var facts = instance.Facts[row];
            int arrival = facts.EarliestArrival;
            int departure = facts.EarliestDeparture;
            if (call.Arrives && !facts.ArrivalFixed)
                arrival = Math.Max(arrival, FirstDeparture(row.Previous) + instance.Facts[row.Previous].MinRun);
            if (call.Arrives && Stays(row.Previous) && !facts.DepartureFixed)
                departure = Math.Max(departure, arrival + Dwell(row));

            // A cancelled leg may come back as late as its train is before it.
            int lastArrival = Math.Max(arrival, call.Arrival) + slack;
            int lastDeparture = Math.Max(departure, call.Departure) + slack;
            if (!instance.Rows[row].IsFirst && calls.TryGetValue(row.Previous, out var before))
                lastArrival = Math.Max(lastArrival, before.Departure.Latest + instance.Facts[row.Previous].MinRun);
            if (!instance.Rows[row].IsLast)
                lastDeparture = UntilReopened(instance, row, Math.Max(lastDeparture, lastArrival + Dwell(row)), slack);
            calls[row] = new FreeCall(new(arrival, lastArrival), new(departure, lastDeparture), chosen[row]);
        }

        foreach (var row in rows.Reverse().Where(row => draft[row].Departs))
        {
            var call = calls[row];
            int latest = Math.Min(call.Departure.Latest, LastArrival(row.Next) - instance.Facts[row].MinRun);
            int arrival = Stays(row) ? Math.Min(call.Arrival.Latest, latest - Dwell(row)) : call.Arrival.Latest;
            calls[row] = new FreeCall(
                new(call.Arrival.Earliest, arrival), new(call.Departure.Earliest, latest), call.Freedom);
        }

        return new(calls);

        bool Stays(CallIndex leg) =>
            chosen.GetValueOrDefault(leg) == Freedom.Retime || chosen.GetValueOrDefault(leg.Next) == Freedom.Retime;
        int Dwell(CallIndex row) => instance.Facts[row].MaySkip ? 0 : instance.Facts[row].MinDwell;
        int LastArrival(CallIndex row) =>
            calls.TryGetValue(row, out var call) ? call.Arrival.Latest : draft[row].Arrival;
        int FirstDeparture(CallIndex row) =>
            calls.TryGetValue(row, out var call) ? call.Departure.Earliest : draft[row].Departure;
    }

    /// <summary>Leaves room to wait for a disruption that ends soon after the window would.</summary>
    private static int UntilReopened(Instance instance, CallIndex row, int latest, int slack) =>
        instance.RestrictionsOn(row)
            .Where(restriction => restriction.Covers(latest) && restriction.End <= latest + (2 * slack))
            .Select(restriction => restriction.End + (slack / 2)).DefaultIfEmpty(latest).Max();
}
