using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// The one definition of a jam. A plan is jammed if its trains' waiting for each other costs over half as much as all
/// else that is still to come in it, and more than making a few trains half an hour late at every call.
/// </summary>
internal static class Jam
{
    private const double Share = 0.5;
    private const int Trains = 3, Seconds = 1800;

    /// <summary>
    /// Whether the draft is jammed. It lays the draft out in the schedule, in place of what that held.
    /// </summary>
    public static bool Is(Schedule schedule, Draft draft, long cost) =>
        cost > Least(schedule.Instance)
        && schedule.CostWithoutConflicts(draft, CancellationToken.None) is { } free
        && cost > free + Least(schedule.Instance)
        && cost > Threshold(schedule.Instance, draft, free);

    /// <summary>
    /// The cost above which a draft's cancellations and links are jammed, given what they would cost without any
    /// conflict.
    /// </summary>
    public static long Threshold(Instance instance, Draft draft, long withoutConflicts)
    {
        long toCome = withoutConflicts - Prices.Of(SunkCost.Of(instance, draft));
        return withoutConflicts + Math.Max((long)(Share * toCome), Least(instance));
    }

    private static long Least(Instance instance)
    {
        double callsPerTrain = (double)instance.Rows.Length / Math.Max(1, instance.Prepared.Railway.Trains.Count);
        return (long)(Trains * Seconds * callsPerTrain * Prices.OfSecond(instance));
    }
}
