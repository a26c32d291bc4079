using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// Which reported platforms bind the plan. One that does also keeps the train coming there, so it must be able to.
/// </summary>
internal sealed class Routings(
    OperatingDay day, TrainRecords progress, Alterations alterations, HashSet<CallIndex> cancelled, Barriers barriers)
{
    private readonly Timetable _timetable = day.Railway.Timetable;

    public IEnumerable<Routing> All =>
        progress.Routed.Order().Where(row => !progress.HasBegun(row)).Select(row => new Routing
        {
            Train = day.Runs[day.Rows[row].Train],
            Call = day.CallOf(row),
            Platform = progress.Calls[row].Platform,
            Binding = IsPossible(row) && (alterations.Platforms.ContainsKey(row) ? CanGetThere(row) : IsOnItsWay(row)),
        });

    private bool IsOnItsWay(CallIndex row) =>
        !day.Rows[row].IsFirst && progress.Happened(Events.Departure(row.Previous));

    private bool IsPossible(CallIndex row)
    {
        var planned = day.Rows[row];
        var platform = day.Railway.Stations[planned.Station].Platforms.First(known =>
            known.Id == progress.Calls[row].Platform);
        return _timetable.FindRow(_timetable.Trains[planned.Train].Id, planned.Call.Station) == row
            && (planned.IsFirst || platform.From?.Contains(day.Rows[row.Previous].Call.Station) != false)
            && (planned.IsLast || platform.To?.Contains(day.Rows[row.Next].Call.Station) != false);
    }

    private bool CanGetThere(CallIndex row)
    {
        var train = day.Rows[row].Train;
        var first = _timetable.FirstRow(train);
        var leg = CallIndex.Max(first, row.Previous);
        if (cancelled.Contains(leg) || barriers.Close(day.Rows[row].Call.Station, progress.Calls[row].Platform)
            || CallIndex
                .Range(first, leg - first + 1)
                .Any(ahead => !progress.Happened(Events.Departure(ahead)) && barriers.Bar(ahead)))
        {
            return false;
        }

        // A unit leaves from the platform at which it arrives.
        var end = row == first && _timetable.Previous(train).Exists
            ? _timetable.LastRow(_timetable.Previous(train))
            : CallIndex.None;
        return end.IsNone || day.Rows[end].Call.Platform != day.Rows[row].Call.Platform
            || !(progress.HasBegun(end) || progress.Routed.Contains(end))
            || progress.Calls[end].Platform == progress.Calls[row].Platform;
    }
}
