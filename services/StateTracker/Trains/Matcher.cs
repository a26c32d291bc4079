using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// Finds the call that a report means. Its refusals are cheap, since a feed may name thousands of unknown trains.
/// </summary>
internal sealed class Matcher(OperatingDay day)
{
    private readonly Names _stations = Names.Of(day.Railway.Stations);
    private readonly Names _ids = new("train", day.Runs.Select(run => run.Id));
    private readonly ILookup<string, TrainIndex> _runs = TrainIndex.Range(0, day.Runs.Count)
        .ToLookup(train => day.Runs[train].Id);

    /// <summary>The trains that a run could be: one, unless it has no date and two service days overlap.</summary>
    public IEnumerable<TrainIndex> Trains(TrainRun? run)
    {
        var alike = _runs[_ids.Find(run?.Id ?? "") ?? ""];
        string date = run?.ServiceDate ?? "";
        if (date.Length is not (0 or 10) && ServiceDates.TryParse(date, out var typed))
            date = typed.Text();
        return date == "" ? alike : alike.Where(train => day.Runs[train].ServiceDate == date);
    }

    /// <param name="visit">0 for whichever call at the station the plan has nearest to the time.</param>
    public Refusal? Find(TrainRun? run, string station, int visit, int time, Day plan, out CallIndex row)
    {
        row = CallIndex.None;
        int nearest = int.MaxValue;
        bool known = false;
        string? id = _stations.Find(station);
        foreach (var train in Trains(run))
        {
            known = true;
            int seen = 0;
            for (var call = day.Railway.Timetable.FirstRow(train);
                call <= day.Railway.Timetable.LastRow(train); call++)
            {
                if (day.Rows[call].Call.Station != id || (++seen != visit && visit != 0))
                    continue;
                int due = Math.Max(
                    Math.Max(plan.Arrival[call], plan.Departure[call]),
                    Math.Max(day.Rows[call].Arrival, day.Rows[call].Departure));
                if (Math.Abs(due - time) < nearest)
                {
                    row = call;
                    nearest = Math.Abs(due - time);
                }
            }
        }

        return row.Exists ? null
            : !known ? NoTrain(run)
            : id is null ? Refusals.At("station", $"there is no station {Names.Quote(station)}")
            : Refusals.At("station", $"train {run!.Id} makes no such call at {day.Railway.NameOf(id)}");
    }

    /// <param name="train">-1 if there is none.</param>
    /// <param name="calls">Those that can be used, with the railway's spelling of their platforms.</param>
    public Refusal? Find(
        TrainUpdate update, int now, out TrainIndex train, out List<(CallIndex Row, CallUpdate Call)> calls)
    {
        var timetable = day.Railway.Timetable;
        train = Trains(update.Train).OrderBy(run => Math.Abs(day.Rows[timetable.FirstRow(run)].Departure - now))
            .FirstOrDefault(TrainIndex.None);
        calls = [];
        var refusal = train.IsNone ? NoTrain(update.Train) : null;
        for (int index = 0; train.Exists && index < update.Calls.Count; index++)
        {
            var call = update.Calls[index];
            var row = CallIndex.None;
            string id = timetable.Trains[train].Id;
            string station = _stations.Find(call.Station) ?? "";
            for (int visit = 0; visit < Math.Max(1, call.Visit) && (visit == 0 || row.Exists); visit++)
                row = timetable.FindRow(id, station, fromRow: row.Next);
            var platform = row.IsNone ? null : day.Railway.Stations[day.Rows[row].Station].FindPlatform(call.Platform);
            string? fault = row.IsNone ? $"train {update.Train.Id} makes no such call at {Names.Quote(call.Station)}"
                : IsFarOff(call.Arrival, row) || IsFarOff(call.Departure, row)
                    ? "its time is half a day from the timetable's"
                : null;
            if (fault is null)
            {
                calls.Add(
                    (row, platform?.Id == call.Platform || call.Platform == ""
                        ? call
                        : new(call) { Platform = platform?.Id ?? "" }));
            }

            fault ??= platform is null && call.Platform != ""
                ? $"there is no platform {Names.Quote(call.Platform)}"
                : null;
            refusal ??= fault is null ? null : Refusals.At($"calls[{index}]", $"{fault}; the rest was used");
        }

        return refusal;
    }

    private bool IsFarOff(Timestamp? time, CallIndex row) =>
        time is not null && Math.Abs(day.Seconds(time) - Math.Max(day.Rows[row].Arrival, day.Rows[row].Departure)) > 12
            * 3600;

    private static Refusal NoTrain(TrainRun? run) =>
        Refusals.At("train", $"there is no train {Names.Quote(run?.Id ?? "")} {OfDate(run)}in service");

    private static string OfDate(TrainRun? run) =>
        run?.ServiceDate is { Length: > 0 } date ? $"of {Names.Shorten(date)} " : "";
}
