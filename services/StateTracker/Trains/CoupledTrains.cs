using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>Portions that run as one train are often reported only once, under the number of any of them.</summary>
internal static class CoupledTrains
{
    /// <summary>Reports of two portions that are at most this many seconds apart are of one movement.</summary>
    private const int SameMovement = 60;

    /// <summary>Gives each portion what is known of those that the plan has coupled to it.</summary>
    public static void ShareEvents(OperatingDay day, Day plan, TrainRecords progress, HashSet<CallIndex> cancelled)
    {
        var formations = day.Railway.Timetable.Formations;
        var pairs = from leg in formations.Legs
                    from id in (int[])[Events.Departure(leg), Events.Arrival(leg.Next)]
                    where progress.Happened(id)
                    from other in formations.EventsWith(id)
                    where plan.RunTogether(leg, Events.LegOf(other)) && !cancelled.Contains(Events.LegOf(other))
                    select (id, other);
        foreach (var (id, other) in pairs.Where(pair => Follows(pair.other, pair.id)))
        {
            var source = progress.Calls[Events.RowOf(id)];
            progress[other] = progress[id];
            progress.Calls[Events.RowOf(other)].Platform = source.Platform;
            if (Events.IsDeparture(id))
                progress.Calls[Events.RowOf(other)].Track = source.Track;
        }

        bool Follows(int other, int id) => (progress.IsReported(other), progress.IsReported(id)) switch
        {
            (true, true) => progress[id] - progress[other] is > 0 and <= SameMovement,
            (false, false) => progress[id] > progress[other],
            var (_, isReported) => isReported,
        };
    }
}
