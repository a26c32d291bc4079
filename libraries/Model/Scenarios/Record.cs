using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// What has been observed of one call. A time is <see cref="TimetableRow.NoTime"/> until it has happened.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct RecordedCall(string? platform, int track)
{
    public int Arrival = TimetableRow.NoTime;
    public int Departure = TimetableRow.NoTime;
    public string? Platform = platform;
    public int Track = track;
}

/// <summary>A scenario's observations laid out by timetable row, with the gaps between reports filled in.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Record
{
    private const int Unknown = TimetableRow.NoTime;

    /// <summary>What has been observed at each call, or null if the scenario has no live past.</summary>
    /// <exception cref="ModelException">An observation is impossible.</exception>
    public static RecordedCall[]? Of(Scenario scenario, Railway railway)
    {
        if (scenario.Observed is not { } observed)
            return null;
        if (observed is RecordedPast laidOut && laidOut.On(railway) is { } known)
            return known;

        var record = Blank(railway);
        var cancelled = scenario.Committed.OfType<Cancellation>().SelectMany(cut => cut.Legs(railway)).ToHashSet();
        for (int o = 0; o < observed.Count; o++)
        {
            if (Enter(observed[o], record, cancelled, scenario, railway) is { } cause)
                throw new ModelException($"observed[{o}]", cause);
        }

        cancelled.UnionWith(LegsGoneRound(record, railway.Timetable));
        for (var train = TrainIndex.First; train < railway.Trains.Count; train++)
            FillGaps(train, record, cancelled, railway);
        return record;
    }

    /// <summary>A day on which nothing has happened yet.</summary>
    public static RecordedCall[] Blank(Railway railway) =>
        Array.ConvertAll(railway.Timetable.Rows, row => new RecordedCall(row.Call.Platform, row.Track));

    // A train that was seen on its diversion did not come over the legs that this replaces.
    private static IEnumerable<CallIndex> LegsGoneRound(RecordedCall[] record, Timetable timetable) =>
        from path in TrainIndex.Range(0, timetable.Trains.Count).SelectMany(timetable.DiversionsOf)
        where timetable.CallsOf(path).Any(row => record[row].Arrival != Unknown || record[row].Departure != Unknown)
        let replaced = timetable.ReplacedBy(path)
        from leg in CallIndex.Range(replaced.From, replaced.To - replaced.From)
        select leg;

    private static string? Enter(
        Observation seen, RecordedCall[] record, HashSet<CallIndex> cancelled, Scenario scenario, Railway railway)
    {
        var row = CallIndex.None;
        for (int visit = 0; visit < seen.Visit && (visit == 0 || row.Exists); visit++)
            row = railway.Timetable.FindRow(seen.Train, seen.Station, seen.Kind, row.Next);
        bool arrival = seen.Kind == EventKind.Arrival;
        if (row.IsNone)
        {
            return $"train {seen.Train} has no such {(arrival ? "arrival at" : "departure from")}"
                + $" {railway.NameOf(seen.Station)}";
        }

        var planned = railway.Timetable.Rows[row];
        var station = railway.Stations[planned.Station];
        ref int time = ref arrival ? ref record[row].Arrival : ref record[row].Departure;
        if (seen.Time > scenario.Now)
            return $"{seen.Time} is after now, {scenario.Now}";
        if (time != Unknown && time != seen.Time.Seconds)
            return $"train {seen.Train} was already observed there at {new ServiceTime(time)}";
        if (cancelled.Contains(arrival ? row.Previous : row))
            return $"this leg of train {seen.Train} is also committed as cancelled";
        if (seen.Platform is not null && station.Platforms.Count > 0
            && !station.Platforms.Any(p => p.Id == seen.Platform))
        {
            return $"{station.Name} has no platform '{seen.Platform}'";
        }

        if (seen.Track is { } track && (arrival || track < 1 || track > railway.Sections[planned.Section].Tracks))
            return arrival ? "only a departure has a track" : $"there is no track {track} from {station.Name}";

        time = seen.Time.Seconds;
        record[row].Platform = seen.Platform ?? record[row].Platform;
        record[row].Track = seen.Track ?? record[row].Track;
        return null;
    }

    // A train that was seen somewhere got there. Its unreported events are taken to have been as late as the next
    // reported one.
    public static void FillGaps(TrainIndex train, RecordedCall[] record, HashSet<CallIndex> cancelled, Railway railway)
    {
        var timetable = railway.Timetable;
        int first = (2 * timetable.FirstRow(train)) + 1;
        int last = 2 * timetable.LastRow(train);
        int filled = first;
        int floor = 0;
        for (int e = first; e <= last; e++)
        {
            if (cancelled.Count > 0 && cancelled.Contains(Events.LegOf(e)))
            {
                filled = e + 1;
                floor = 0;
            }

            if (Time(e) == Unknown)
                continue;
            if (Time(e) < floor)
            {
                throw new ModelException(
                    "observed",
                    $"train {timetable.Trains[train].Id} goes back in time at"
                        + $" {railway.Stations[timetable.Rows[e / 2].Station].Name}");
            }

            for (; filled < e; filled++)
                Time(filled) = Math.Max(floor, Planned(filled) + Time(e) - Planned(e));
            filled = e + 1;
            floor = Time(e);
        }

        ref int Time(int e) => ref e % 2 == 0 ? ref record[e / 2].Arrival : ref record[e / 2].Departure;
        int Planned(int e) => timetable.Rows.AtPlannedPace(e);
    }
}
