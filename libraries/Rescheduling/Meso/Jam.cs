using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// The one definition of a jam. A plan is jammed if its trains' waiting for each other costs over half as much as all else in it, and
/// more than making a few trains half an hour late at every call.
/// </summary>
internal static class Jam
{
    private const double Share = 0.5;
    private const int Trains = 3, Seconds = 1800;

    /// <summary>The schedule is left without a plan to improve.</summary>
    public static bool Is(Schedule schedule, Draft draft, long cost) =>
        cost > Threshold(schedule.Instance, 0)
        && schedule.CostWithoutConflicts(draft, CancellationToken.None) is { } free
        && cost > Threshold(schedule.Instance, free);

    /// <summary>The cost above which a plan is jammed, given what its cancellations and links would cost without any conflict.</summary>
    public static long Threshold(Instance instance, long withoutConflicts)
    {
        double callsPerTrain = (double)instance.Rows.Length / Math.Max(1, instance.Prepared.Railway.Trains.Count);
        double least = Trains * Seconds * callsPerTrain * Prices.OfSecond(instance);
        return withoutConflicts + (long)Math.Max(Share * withoutConflicts, least);
    }
}
