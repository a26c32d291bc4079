using System.Diagnostics;
using RailOps.Model;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Bounding;

/// <summary>
/// A cost that no valid plan can go below. Each train takes its cheapest way through the day as if it had the line to
/// itself, while prices on units, adjusted round by round, make the trains pay for needing a unit that is not there or
/// leaving one that nobody takes. This is a Lagrangian relaxation, so every round gives a true bound, whatever its
/// prices.
/// </summary>
internal static class LowerBound
{
    /// <summary>Enough for most of what the prices can add on a national railway.</summary>
    public const long UsualWork = 400_000;

    private const int MostRounds = 400;

    /// <param name="upperBound">The cost of a valid plan, on reaching which there is no more to gain.</param>
    /// <param name="workLimit">In calls looked at. The first round is completed whatever the limits.</param>
    /// <param name="time">Without it the result is the same every time.</param>
    /// <returns>Infinity if some train cannot keep to its pins even on its own.</returns>
    public static double Of(
        Instance instance, double? upperBound, long workLimit, TimeSpan? time, CancellationToken token)
    {
        const double RoundingError = 1e-6;
        var clock = Stopwatch.StartNew();
        var market = new UnitMarket(instance);
        var planner = new LoneTrain(instance, market);
        Dictionary<TrainIndex, double> costs = [];
        HashSet<TrainIndex> stale = [.. instance.DisturbedTrains().Except(instance.Prepared.EmptyRuns)];
        double best = 0;

        // The prices know nothing of the units that empty runs could bring.
        int rounds = instance.Prepared.EmptyRuns is [] ? MostRounds : 1;
        for (int round = 0; round < rounds && stale.Count > 0; round++)
        {
            foreach (var train in stale)
            {
                costs[train] = planner.Plan(train);
                workLimit -= instance.Prepared.Railway.Trains[train].Calls.Count;
            }

            best = Math.Max(best, costs.Values.Sum());
            if (best >= (upperBound ?? double.PositiveInfinity) || workLimit <= 0 || clock.Elapsed >= time
                || token.IsCancellationRequested)
            {
                break;
            }

            stale.Clear();
            market.AdjustPrices(stale);
        }

        return upperBound is { } reached && best >= reached - RoundingError ? reached : best;
    }
}
