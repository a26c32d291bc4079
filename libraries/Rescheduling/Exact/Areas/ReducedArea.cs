using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Areas;

/// <summary>The trains that a draft changes, from where it changes them, and those that they have most to do with.</summary>
internal static class ReducedArea
{
    /// <summary>Keeps the model within about a gigabyte. The trains that are changed first get in.</summary>
    private const int MostCalls = 4000;

    /// <summary>Unchanged trains may add half as many calls again, and this many at least.</summary>
    private const int FewestSpareCalls = 300;

    private const int Slack = 900, LongestTurn = 2700;

    public static Area Of(Instance instance, Draft draft)
    {
        var selection = new Selection(instance, draft);
        var pinned = instance.Pins.Orders.SelectMany(order => new[] { order.First, order.Second });
        var unmended = Enumerable.Range(0, instance.Rows.Length).Where(instance.IsDisturbed).Concat(pinned)
            .Select(row => instance.Rows[row].Train).Distinct().Where(train => !draft.Changes(train));
        foreach (int train in unmended)
            selection.AddWhole(train);

        var changed = DraftCost.ChangedRows(instance, draft)
            .Where(row => !instance.Facts[row].DeparturePast && draft[row] != instance.Prepared.Timetabled[row]);
        foreach (int row in changed.OrderBy(instance.Prepared.PlannedTime).TakeWhile(_ => selection.Size < MostCalls))
            selection.Add(row);

        int size = Math.Min(MostCalls, selection.Size + Math.Max(FewestSpareCalls, selection.Size / 2));
        foreach (var contact in selection.Candidates.OrderByDescending(contact => contact.Weight).TakeWhile(_ => selection.Size < size))
            selection.Add(contact.Row);
        return selection.ToArea(Slack, LongestTurn, cutAnywhere: true);
    }
}
