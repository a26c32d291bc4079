using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact;

/// <summary>Questions that the areas, the model and the lower bound all ask of an instance.</summary>
internal static class InstanceQueries
{
    /// <summary>Whether the rules may allow a cut at this call that <see cref="Revisits"/> leaves out.</summary>
    public static bool LeavesOutCuts(this Instance instance, CallIndex row) =>
        instance.Prepared.Calls[row].Revisited && !instance.Rows[row].IsFirst && !instance.Rows[row].IsLast
        && instance.Facts[row].Required == Link.None
        && (instance.IsUndecided(row) || instance.IsUndecided(row.Previous));

    /// <summary>The trains that the scenario or a pin may keep from running as timetabled.</summary>
    public static IEnumerable<TrainIndex> DisturbedTrains(this Instance instance) =>
        CallIndex.Range(0, instance.Rows.Length).Where(instance.IsDisturbed).Select(row => instance.Rows[row].Train)
            .Distinct();

    private static bool IsUndecided(this Instance instance, CallIndex leg) =>
        instance.Facts[leg] is { MustRun: false, MustCancel: false };

    private static bool IsDisturbed(this Instance instance, CallIndex row)
    {
        ref readonly var facts = ref instance.Facts[row];
        var planned = instance.Prepared.Timetabled[row];
        if (instance.Rows[row].IsNewPath)
            return facts.MustRun;
        if (planned.Arrives
            && (facts.EarliestArrival != planned.Arrival || !facts.ArrivalPlatforms.Contains(planned.Platform)))
        {
            return true;
        }

        if (facts.MustSkip || facts.MustAddStop || instance.Prepared.TrainOf(row).IsExtra
            || (facts.Required != Link.None && facts.Required != planned.Link)
            || instance.Pins.Forbids(row, planned.Link, planned.Arrives))
        {
            return true;
        }

        int begins = instance.Prepared.PlannedTime(row);
        if (!facts.ArrivalPast && !facts.DeparturePast
            && instance.PlatformOpenFrom(row, planned.Platform, begins) > begins)
        {
            return true;
        }

        if (!planned.Departs)
            return false;
        foreach (var restriction in instance.RestrictionsOn(row))
        {
            if (restriction.Covers(planned.Departure))
                return true;
        }

        return facts.MustCancel || facts.EarliestDeparture != planned.Departure
            || facts.MinRun > instance.Prepared.PlannedRun(row)
            || (planned.Arrives && facts.MinDwell > planned.Departure - planned.Arrival)
            || !facts.DeparturePlatforms.Contains(planned.Platform) || !facts.AllowsTrack(planned.Track);
    }
}
