using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>Turns loads into what it costs to delay or cancel each train at each of its calls.</summary>
public static class LoadPrices
{
    /// <summary>
    /// The least weight of a train, so that an empty one is neither delayed for ever nor cancelled for nothing.
    /// </summary>
    private const double Least = 0.05;

    /// <summary>A cut strands those who ride through it too, and they are aboard for several of its legs.</summary>
    private const double Through = 0.15;

    /// <summary>
    /// The unit is a second's delay at an average stop, so that the policy's other prices keep their weight.
    /// </summary>
    /// <param name="lostRide">In seconds, what it costs a passenger that the train does not run.</param>
    /// <param name="period">
    /// Calls outside it are priced as average ones, as the passengers who set out later were not counted.
    /// </param>
    public static Policy Of(
        Railway railway, Policy policy, Totals passengers, DemandPeriod period, double lostRide)
    {
        var rows = railway.Timetable.Rows;
        var loads = passengers.Loads();
        var counted = CallIndex.Range(0, rows.Length)
            .Where(row => IsCounted(row) && !rows[row].IsFirst && !rows[row].Call.Passes);
        double average =
            Math.Max(1e-9, counted.Select(row => passengers.Alighting[row]).DefaultIfEmpty().Average());
        var legs = CallIndex.Range(0, rows.Length)
            .Where(row => IsCounted(row) && !rows[row].IsLast);
        double averageLoad = Math.Max(1e-9, legs.Select(row => loads[row]).DefaultIfEmpty().Average());
        return policy with
        {
            CostsByCall =
            [
                .. railway.Timetable.AllCalls.Select(row =>
                    Priced(row, policy.CostsOf(railway.Trains[rows[row].Train]))),
            ],
        };

        bool IsCounted(CallIndex row) => !rows[row].IsOptional
            && Math.Max(rows[row].Arrival, rows[row].Departure) is var time && time >= period.From
            && time < period.Until;

        Costs Priced(CallIndex row, Costs own) =>
            rows[row].IsOptional ? own
            : !IsCounted(row)
                ? own with
                {
                    CancelledLeg = lostRide,
                }
                : own with
                {
                    ArrivalDelay = Weight(passengers.Alighting[row]),
                    CancelledLeg = rows[row].IsLast
                        ? 0
                        : lostRide * Weight(
                            ((passengers.Boarding[row] + passengers.Alighting[row.Next]) / 2)
                                + (Through * loads[row])),
                    MissedStop = lostRide * Weight(passengers.Boarding[row] + passengers.Alighting[row]),
                    LongDelay = own.LongDelay * Fullness(row),
                    WastedLeg = own.WastedLeg * Fullness(row),
                };

        // A long delay, or a cut where the train was to pass, hits everyone aboard and not only those who get off
        // there.
        double Fullness(CallIndex row) =>
            rows[row].IsFirst ? 1 : Math.Round(Math.Max(Least, loads[row.Previous] / averageLoad), 2);

        double Weight(double passengers) => Math.Round(Math.Max(Least, passengers / average), 2);
    }
}
