using System.Diagnostics;
using RailOps.Model;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Bounding;

/// <summary>
/// A cost that no valid plan on the paths of the railway can go below. Each train takes its cheapest way through the
/// day as if it had the line to itself, while prices on units, adjusted round by round, make the trains pay for needing
/// a unit that is not there or leaving one that nobody takes. This is a Lagrangian relaxation, so every round gives a
/// true bound, whatever its prices.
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
        HashSet<TrainIndex> stale = [.. instance.DisturbedTrains().Except(instance.Prepared.Paths)];
        double best = 0;

        // The prices know nothing of the units that paths could bring.
        int rounds = instance.Prepared.Paths is [] ? MostRounds : 1;
        for (int round = 0; round < rounds && stale.Count > 0; round++)
        {
            foreach (var train in stale)
            {
                costs[train] = Math.Min(planner.Plan(train), LeastIfDiverted(instance, train));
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

    // A diverted train pays for its diversion, and for being back no sooner than it can.
    private static double LeastIfDiverted(Instance instance, TrainIndex train)
    {
        var timetable = instance.Prepared.Timetable;
        double least = double.PositiveInfinity;
        foreach (var path in timetable.DiversionsOf(train)
            .Where(path => !instance.Facts[timetable.FirstRow(path)].MustCancel))
        {
            var (from, to) = timetable.ReplacedBy(path);
            var back = timetable.LastRow(path);
            double cost = instance.CostOfRunning(timetable.FirstRow(path))
                + CallIndex.Range(from, to - from).Sum(leg => instance.CostsOf(leg).CancelledLeg);
            if (!instance.Rows[back].Call.Passes)
                cost += ArrivalCosts.OfDelay(instance, back, instance.Facts[back].EarliestArrival);
            least = Math.Min(least, cost);
        }

        return least;
    }
}
