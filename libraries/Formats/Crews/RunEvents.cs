namespace RailOps.Formats;

/// <summary>A row of <c>run_events.txt</c>, before it is held against a railway.</summary>
internal sealed record RunEvent(int Line, string Job, string Type, string Trip, string From, string To)
{
    public int Start { get; init; }

    public int End { get; init; }

    public bool StartsMidTrip { get; init; }

    public bool EndsMidTrip { get; init; }
}

/// <summary>A run of TODS. Two services may each have one with the same id.</summary>
internal sealed record TodsRun(string Service, string Id, SortedList<int, RunEvent> Events)
{
    /// <summary>The id of its duty on a day when another service has a run with the same id.</summary>
    public string FullId => $"{Service}/{Id}";

    public string[] Names => [Id, FullId];
}

/// <summary>Reads <c>run_events.txt</c>, with the runs of all its services.</summary>
internal static class RunEvents
{
    public static readonly string[] Columns =
    [
        "service_id", "run_id", "event_sequence", "job_type", "event_type", "trip_id", "start_location", "start_time",
        "start_mid_trip", "end_location", "end_time", "end_mid_trip",
    ];

    private static readonly string[] Optional = ["job_type", "trip_id", "start_mid_trip", "end_mid_trip"];

    /// <exception cref="InputException">A row is malformed.</exception>
    public static List<TodsRun> Read(Document file)
    {
        using var table = Spreadsheet.OpenText(file, [.. Columns.Except(Optional)]);
        var columns = Columns.ToDictionary(name => name, table.Column);
        table.RefuseMisspelt(Optional);
        OrderedDictionary<(string Service, string Id), TodsRun> runs = [];
        while (table.Next())
        {
            CrewFiles.RequireRoom(table, duties: 0);
            var key = (Service: Required("service_id"), Id: table.OwnId(columns["run_id"]));
            if (key.Id is "")
                throw table.Error("run_id is empty");
            if (!runs.TryGetValue(key, out var run))
                runs[key] = run = new TodsRun(key.Service, key.Id, []);
            if (run.Events.Count == WrittenDuty.MostRows)
                throw table.Error($"a run may have at most {WrittenDuty.MostRows:#,0} events");
            int sequence = table.WholeNumber(columns["event_sequence"]) is >= 0 and int given
                ? given
                : throw table.Expected(columns["event_sequence"], "a whole number from 0");
            if (!run.Events.TryAdd(sequence, ReadEvent()))
                throw table.Error($"line {run.Events[sequence].Line} has this run and event_sequence too");
        }

        return [.. runs.Values];

        RunEvent ReadEvent() => new(
            table.Line, Cell("job_type"), Cell("event_type"), Cell("trip_id"), Required("start_location"),
            Required("end_location"))
        {
            Start = Time("start_time"),
            End = Time("end_time"),
            StartsMidTrip = IsMidTrip("start_mid_trip"),
            EndsMidTrip = IsMidTrip("end_mid_trip"),
        };

        string Cell(string column) => table.Unescaped(columns[column]);

        string Required(string column) =>
            Cell(column) is not "" and var text ? text : throw table.Error($"{column} is empty");

        int Time(string column) =>
            table.Time(columns[column]) is >= 0 and int time ? time : throw table.Error($"{column} is empty");

        bool IsMidTrip(string column) => (table.WholeNumber(columns[column]) ?? 0) is >= 0 and <= 2 and int kind
            ? kind == 1
            : throw table.Expected(columns[column], "0, 1 or 2");
    }
}
