using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Areas;

/// <summary>
/// The trains that a draft changes, from where it changes them, and those that they have most to do with.
/// </summary>
internal static class ReducedArea
{
    /// <summary>Keeps the model within about a gigabyte. The trains that are changed soonest get in.</summary>
    private const int MostLoad = 3000;

    /// <summary>Unchanged trains may add half as much again, and this much at least.</summary>
    private const int LeastSpareLoad = 600;

    /// <summary>
    /// How much later than in the draft an event may be. The smaller the area, the more it can afford.
    /// </summary>
    private const int LeastSlack = 900, MostSlack = 1800;

    private const int LongestTurn = 2700;

    /// <param name="alsoFree">Calls to free in any case.</param>
    public static Area Of(Instance instance, Draft draft, IEnumerable<CallIndex> alsoFree)
    {
        var selection = new Selection(instance, draft);
        var pinned = instance.Pins.Orders.SelectMany(order => new[] { order.First, order.Second })
            .Select(row => instance.Rows[row].Train);
        foreach (var train in instance.DisturbedTrains().Union(pinned).Where(train => !draft.Changes(train)))
            selection.AddWhole(train);

        // With no cuts to go by, any station may be needed to mend the draft.
        bool cutAnywhere = selection.Size > 0;
        var changed = draft.ChangedRows()
            .Where(row => !instance.Facts[row].DeparturePast && draft[row] != instance.Prepared.Timetabled[row]);
        foreach (var row in changed.OrderBy(instance.Prepared.PlannedTime).TakeWhile(_ => selection.Load < MostLoad))
            selection.Add(row);

        double load = Math.Min(MostLoad, selection.Load + Math.Max(LeastSpareLoad, selection.Load / 2));
        while (selection.Load < load && selection.Candidates.Count > 0)
            selection.Add(selection.Candidates.MaxBy(contact => contact.Weight).Row);
        selection.AddCalls(alsoFree);
        int slack = (int)Math.Clamp(LeastSlack * MostLoad / (selection.Load + 1), LeastSlack, MostSlack);
        return selection.ToArea(slack, LongestTurn, cutAnywhere);
    }
}
