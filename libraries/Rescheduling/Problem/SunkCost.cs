namespace RailOps.Rescheduling.Problem;

internal static class SunkCost
{
    /// <summary>
    /// What a draft costs in events that are past and cancellations that are final, in the scenario's units.
    /// </summary>
    public static double Of(Instance instance, Draft draft) => draft.ChangedRows()
        .Where(row => instance.Facts[row] is { DeparturePast: true } or { MustCancel: true }
            || (instance.Rows[row].IsLast && instance.Facts[row].ArrivalPast))
        .Sum(row => DraftCost.Of(instance, draft, row) + DraftCost.AtDestination(instance, draft, row));
}
