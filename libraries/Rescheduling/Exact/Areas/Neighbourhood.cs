using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Areas;

internal static class Neighbourhood
{
    public static Area Of(Instance instance, Draft draft, Random random, int size)
    {
        var chosen = DraftCost.ChangedRows(instance, draft).ToDictionary(row => row, _ => Freedom.Retime);
        return new Area(Windows.Of(instance, draft, chosen, random.Next(size)));
    }
}
