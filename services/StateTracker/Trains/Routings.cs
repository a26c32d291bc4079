using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// Which reported platforms bind the plan. One that does also keeps the train coming there, so it must be able to.
/// </summary>
internal sealed class Routings(
    OperatingDay day, TrainRecords progress, Alterations alterations, HashSet<int> cancelled, Barriers barriers)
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

    private bool IsOnItsWay(int row) => !day.Rows[row].IsFirst && progress.Happened(Events.Departure(row - 1));

    private bool IsPossible(int row)
    {
        var planned = day.Rows[row];
        var platform = day.Railway.Stations[planned.Station].Platforms.First(known =>
            known.Id == progress.Calls[row].Platform);
        return _timetable.FindRow(_timetable.Trains[planned.Train].Id, planned.Call.Station) == row
            && (planned.IsFirst || platform.From?.Contains(day.Rows[row - 1].Call.Station) != false)
            && (planned.IsLast || platform.To?.Contains(day.Rows[row + 1].Call.Station) != false);
    }

    private bool CanGetThere(int row)
    {
        int train = day.Rows[row].Train;
        int first = _timetable.FirstRow(train);
        int leg = Math.Max(first, row - 1);
        if (cancelled.Contains(leg) || barriers.Close(day.Rows[row].Call.Station, progress.Calls[row].Platform)
            || Enumerable
                .Range(first, leg - first + 1)
                .Any(ahead => !progress.Happened(Events.Departure(ahead)) && barriers.Bar(ahead)))
        {
            return false;
        }

        // A unit leaves from the platform at which it arrives.
        int end = row == first && _timetable.Previous(train) >= 0 ? _timetable.LastRow(_timetable.Previous(train)) : -1;
        return end < 0 || day.Rows[end].Call.Platform != day.Rows[row].Call.Platform
            || !(progress.HasBegun(end) || progress.Routed.Contains(end))
            || progress.Calls[end].Platform == progress.Calls[row].Platform;
    }
}
