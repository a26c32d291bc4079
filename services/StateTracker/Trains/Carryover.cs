using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>Carries a train's past into another operating day, in which it may have other calls.</summary>
internal static class Carryover
{
    public static void CopyPast(
        OperatingDay oldDay, TrainRecords old, TrainIndex was, OperatingDay day, TrainRecords progress,
        TrainIndex train,
        StationIds stations)
    {
        var timetable = day.Railway.Timetable;
        var before = oldDay.Railway.Timetable;
        int shift = (int)(oldDay.Origin - day.Origin).TotalSeconds;
        if (shift == 0 && ReferenceEquals(before.Trains[was], timetable.Trains[train]))
        {
            progress.CopyTrain(train, old, was);
            return;
        }

        int next = Events.Departure(timetable.FirstRow(train));
        for (int id = Events.Departure(before.FirstRow(was)); id <= Events.Arrival(before.LastRow(was)); id++)
        {
            if (!old.Happened(id))
                continue;
            string station = stations[before.Rows[Events.RowOf(id)].Call.Station];
            var row = timetable.FindRow(
                timetable.Trains[train].Id, station, Events.KindOf(id), Events.RowOf(next + (id % 2 == 0 ? 1 : 0)));
            if (row.IsNone)
                continue;
            next = Events.Of(row, Events.KindOf(id));
            progress.Copy(next++, old, id, shift);
        }

        foreach (var routed in old.Routed.Where(row => before.Rows[row].Train == was && !old.HasBegun(row)))
        {
            string platform = old.Calls[routed].Platform!;
            string station = stations[before.Rows[routed].Call.Station];
            var row = timetable.FindRow(timetable.Trains[train].Id, station, fromRow: Events.RowOf(next));
            if (row.Exists && day.Railway.Stations[day.Rows[row].Station].Platforms.Any(known => known.Id == platform))
                progress.Route(row, platform);
        }
    }
}
