using System.ComponentModel;
using RailOps.Model;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Control;

/// <summary>Estimates how much a plan leaves to decide, so that work can be shared out among zones.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class OpenDecisions
{
    /// <summary>A wait for another train counts as one decision, and these as parts of one.</summary>
    private const double ChangedCall = 0.5, LateStop = 0.05;

    /// <summary>For each station, roughly how many decisions there are to reconsider before the horizon.</summary>
    public static double[] ByStation(Instance instance, Candidate plan, int horizon)
    {
        var railway = instance.Prepared;
        double[] counts = new double[railway.Railway.Stations.Count];
        foreach (var (_, waiting) in plan.Waits)
            Add(waiting, 1);
        foreach (var row in plan.Draft.ChangedRows(instance.IsOver))
        {
            var call = plan.Draft[row];
            var planned = railway.Timetabled[row];
            bool leavesGap = call.Arrival != planned.Arrival
                && instance.Policy.Frequency.Any(target => target.Concerns(railway.Timetable, row));
            if (leavesGap)
                Add(row.Previous, 1);
            if (railway.HasWrittenPaths && instance.Rows[row].IsFirst && call.Departure > planned.Departure)
                Add(row, 1);
            if (call.Skip || (call.Platform != planned.Platform && !instance.Facts[row].ArrivalPast))
                Add(row, ChangedCall);
            else if (instance.Facts[row].MaySkip && call.Arrival > planned.Arrival)
                Add(row, LateStop);
        }

        return counts;

        void Add(CallIndex row, double decisions)
        {
            if (!instance.Facts[row].DeparturePast && railway.PlannedTime(row) < horizon)
                counts[instance.Rows[row].Station] += decisions;
        }
    }
}
