using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// Which uses of its diversions a plan can state of a train. It takes one at most, runs none of the legs that this
/// replaces, and keeps its unit where it goes on to the diversion and comes back.
/// </summary>
internal static class Diversions
{
    /// <summary>The first call that breaks this for the row's train, or none.</summary>
    public static CallIndex Misfit(Instance instance, CallIndex row, Func<CallIndex, DraftCall> callAt)
    {
        var timetable = instance.Prepared.Timetable;
        bool isDiverted = false;
        foreach (var path in timetable.DiversionsOf(timetable.Original(instance.Rows[row].Train)))
        {
            var first = timetable.FirstRow(path);
            var last = timetable.LastRow(path);
            if (!callAt(first).Departs || !callAt(last).Arrives)
                continue;
            var (from, to) = timetable.ReplacedBy(path);
            if (isDiverted || (callAt(from).Arrives && IsApart(from, first)))
                return first;
            if (callAt(to).Departs && IsApart(to, last))
                return last;
            for (var leg = from; leg < to; leg++)
            {
                if (callAt(leg).Departs)
                    return leg;
            }

            isDiverted = true;
        }

        return CallIndex.None;

        bool IsApart(CallIndex call, CallIndex end) =>
            callAt(call).Link != Link.Turn(end) && !instance.Facts[call].Committed && !instance.Facts[end].Committed;
    }
}
