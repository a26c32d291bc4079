using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>Finds the call that a report means. Its refusals are cheap, since a feed may name thousands of unknown trains.</summary>
internal sealed class Matcher(OperatingDay day)
{
    private readonly Names _stations = Names.Of(day.Railway.Stations);
    private readonly Names _ids = new("train", day.Runs.Select(run => run.Id));
    private readonly ILookup<string, int> _runs = Enumerable.Range(0, day.Runs.Count).ToLookup(train => day.Runs[train].Id);

    /// <summary>The trains that a run could be: one, unless it has no date and two service days overlap.</summary>
    public IEnumerable<int> Trains(TrainRun? run)
    {
        var alike = _runs[_ids.Find(run?.Id ?? "") ?? ""];
        string date = run?.ServiceDate ?? "";
        date = date.Length is not (0 or 10) && ServiceDates.TryParse(date, out var typed) ? typed.Text() : date;
        return date == "" ? alike : alike.Where(train => day.Runs[train].ServiceDate == date);
    }

    /// <param name="visit">0 for whichever call at the station the plan has nearest to the time.</param>
    public Refusal? Find(TrainRun? run, string station, int visit, int time, Day plan, out int row)
    {
        (row, int nearest, bool known) = (-1, int.MaxValue, false);
        string? id = _stations.Find(station);
        foreach (int train in Trains(run))
        {
            known = true;
            for (int call = day.Railway.Timetable.FirstRow(train), seen = 0; call <= day.Railway.Timetable.LastRow(train); call++)
            {
                if (day.Rows[call].Call.Station != id || (++seen != visit && visit != 0))
                    continue;
                int due = Math.Max(
                    Math.Max(plan.Arrival[call], plan.Departure[call]), Math.Max(day.Rows[call].Arrival, day.Rows[call].Departure));
                (row, nearest) = Math.Abs(due - time) < nearest ? (call, Math.Abs(due - time)) : (row, nearest);
            }
        }

        return row >= 0 ? null
            : !known ? Refusals.At("train", $"there is no train {Names.Quote(run?.Id ?? "")} {OfDate(run)}in service")
            : id is null ? Refusals.At("station", $"there is no station {Names.Quote(station)}")
            : Refusals.At("station", $"train {run!.Id} makes no such call at {day.Railway.NameOf(id)}");
    }

    private static string OfDate(TrainRun? run) => run?.ServiceDate is { Length: > 0 } date ? $"of {Names.Shorten(date)} " : "";
}
