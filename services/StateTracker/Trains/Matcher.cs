using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// Finds the call that a report means. Its refusals are cheap, since a feed may name thousands of unknown trains.
/// </summary>
internal sealed class Matcher(OperatingDay day, WaysTaken ways)
{
    // These are made at the first report, so that a declaration which changes the day does not wait for them.
    private Names Stations => field ??= Names.Of(day.Railway.Stations);

    private Names Ids => field ??= new("train", day.Runs.Select(run => run.Id));

    private ILookup<string, TrainIndex> Runs =>
        field ??= TrainIndex.Range(0, day.Runs.Count).ToLookup(train => day.Runs[train].Id);

    /// <summary>The trains that a run could be: one, unless it has no date and two service days overlap.</summary>
    public IEnumerable<TrainIndex> Trains(TrainRun? run)
    {
        var alike = Runs[Ids.Find(run?.Id ?? "") ?? ""];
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
        string? id = Stations.Find(station);
        foreach (var train in Trains(run).Select(day.Railway.Timetable.Original))
        {
            known = true;
            var calls = ways.Candidates(train, plan)
                .Select(way => way.Where(call => day.Rows[call].Call.Station == id).ToList())
                .FirstOrDefault(found => found.Count > 0, []);
            foreach (var call in visit == 0 ? calls : calls.Skip(visit - 1).Take(visit < 0 ? 0 : 1))
            {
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
        train = Nearest(update.Train, now);
        calls = [];
        var refusal = train.IsNone ? NoTrain(update.Train) : null;
        for (int index = 0; train.Exists && index < update.Calls.Count; index++)
        {
            var call = update.Calls[index];
            var row = CallIndex.None;
            string id = timetable.Trains[train].Id;
            string station = Stations.Find(call.Station) ?? "";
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

    /// <summary>
    /// The path by which an update diverts its train. It is null if there is none, or none that can be.
    /// </summary>
    public Train? DiversionOf(TrainUpdate update, int now, out Refusal? refusal)
    {
        refusal = null;
        if (update.Diversion.Count == 0 || Nearest(update.Train, now) is not { Exists: true } train)
            return null;
        try
        {
            List<string> way = [.. update.Diversion.Select(station => day.Naming.Station(station, "diversion"))];
            string id = day.Railway.Trains[train].Id;
            new Pin(Diversion.Along(id, way)).Validate(day.Railway, "diversion");
            return NewPaths.Diversion(day.Railway, id, way);
        }
        catch (ModelException error)
        {
            refusal = Refusals.At("diversion", $"{error.Cause}; the rest was used");
            return null;
        }
    }

    /// <summary>The station of a report of a movement, unless it is on a way that its train may take.</summary>
    public StationIndex StrayStation(TrainReport report, int time, Day plan)
    {
        bool isStray = report.Kind != TrainReport.Types.Kind.Platform
            && Find(report.Train, report.Station, visit: 0, time, plan, out _) is { Place: "station" };
        return isStray && Stations.Find(report.Station) is { } id
            ? day.Railway.Network.Find(id, "station")
            : StationIndex.None;
    }

    private TrainIndex Nearest(TrainRun? run, int now) => Trains(run)
        .OrderBy(train => Math.Abs(day.Rows[day.Railway.Timetable.FirstRow(train)].Departure - now))
        .FirstOrDefault(TrainIndex.None);

    private bool IsFarOff(Timestamp? time, CallIndex row) =>
        time is not null && Math.Abs(day.Seconds(time) - Math.Max(day.Rows[row].Arrival, day.Rows[row].Departure)) > 12
            * 3600;

    private static Refusal NoTrain(TrainRun? run) =>
        Refusals.At("train", $"there is no train {Names.Quote(run?.Id ?? "")} {OfDate(run)}in service");

    private static string OfDate(TrainRun? run) =>
        run?.ServiceDate is { Length: > 0 } date ? $"of {Names.Shorten(date)} " : "";
}
