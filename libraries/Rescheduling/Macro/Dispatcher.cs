using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Macro;

/// <summary>
/// A contingency plan's cuts: a blocked train turns at the last station that allows it, into the first departure of its
/// stock that was to come the other way. A train with no such partner waits for the line to reopen.
/// </summary>
internal static class Dispatcher
{
    public static Draft Cut(Instance instance, Draft plan)
    {
        var draft = plan.Copy();
        var freeRun = new FreeRun(instance, plan);
        var circulation = new CirculationEdit(instance, row => draft[row]);
        var groups = freeRun.Obstructions
            .Select(obstruction => Widen(instance, plan, obstruction))
            .OrderBy(cut => freeRun.Departure[cut.From])
            .ToLookup(cut =>
                (instance.Prepared.TrainOf(cut.From).Stock, From: instance.Rows[cut.From].Station,
                    To: instance.Rows[cut.To].Station));
        foreach (var outward in groups.Where(group => group.Key.From < group.Key.To))
        {
            var back = groups[(outward.Key.Stock, outward.Key.To, outward.Key.From)];
            circulation.Clear();
            bool possible = outward.Where(MayCancel).Zip(back.Where(MayCancel)).All(pair =>
                circulation.SetRunning(pair.First.From, pair.First.To, false)
                    && circulation.SetRunning(pair.Second.From, pair.Second.To, false));
            if (possible && circulation.Rematch(Shunting.Never))
                circulation.ApplyTo(draft);
        }

        return draft;

        bool MayCancel(Obstruction cut) =>
            CallIndex.Range(cut.From, cut.To - cut.From).All(row => !instance.Facts[row].MustRun);
    }

    private static Obstruction Widen(Instance instance, Draft plan, Obstruction cut)
    {
        var (from, to, _) = cut;
        while (plan[from].Arrives
            && !(FreeRun.CanReverse(instance, from) && instance.Prepared.HasTurnback(from, from.Previous)))
        {
            from--;
        }

        while (plan[to].Departs && !(FreeRun.CanReverse(instance, to) && instance.Prepared.HasTurnback(to, to.Next)))
            to++;
        return cut with { From = from, To = to };
    }
}
