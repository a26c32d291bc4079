using RailOps.Formats;

namespace RailOps.Ras;

/// <summary>Reads the timetable, what has been realised of it, and the incidents of single courses.</summary>
internal sealed class CourseSheets
{
    public const string Id = "train_course_id", Arrival = "arrival_seconds", Departure = "departure_seconds";

    private readonly LineSheets _line;

    public CourseSheets(Workbook book, LineSheets line)
    {
        _line = line;
        ReadTimetable(book);

        // The published workbooks realise a course that their timetable lacks.
        var realised =
            from row in book.OptionalRows("REALIZED_SCHEDULE", Id, "seq", "node", Arrival, Departure)
            where ById.ContainsKey(row.Text(Id))
            group Realised(row) by ById[row[Id]];
        foreach (var rows in realised)
            Realise(rows.Key, InOrder(rows));
        foreach (var row in book.OptionalRows("LATE_DEPARTURE", Id, "departure_delay_seconds"))
            CourseOf(row).LateBy = Math.Max(CourseOf(row).LateBy ?? 0, row.Required("departure_delay_seconds"));
        foreach (var row in book.OptionalRows("TRAIN_EXTENDED_DWELL", Id, "node", "extended_run_time_seconds"))
            Hold(row, CourseOf(row), line.NodeOf(row));
    }

    public Dictionary<string, Course> ById { get; } = new(StringComparer.OrdinalIgnoreCase);

    private static List<Entry> InOrder(IEnumerable<Entry> rows)
    {
        List<Entry> ordered = [.. rows.OrderBy(row => row.Number)];
        int time = 0;
        int number = -1;
        foreach (var row in ordered)
        {
            if (row.Number == number || row.Arrival < time || row.Departure < (row.Arrival ?? time))
            {
                throw row.Error(row.Number == number
                    ? $"the course has seq {number} twice"
                    : "this time is before the course's last");
            }

            time = row.Departure ?? row.Arrival ?? time;
            number = row.Number;
        }

        return ordered;
    }

    private static void Realise(Course course, List<Entry> rows)
    {
        int first = Enumerable.Range(0, course.Planned.Length).FirstOrDefault(
            start => course.Planned.Skip(start).Take(rows.Count).Select(call => call.Node)
                .SequenceEqual(rows.Select(row => row.Node)), -1);
        if (first < 0 || first > (course.CarriesPassengers ? 0 : 1))
            throw rows[0].Error($"the nodes of {course.Id} are not those of its timetable");

        // Rows that are still to come may be left out, unless the last that is given ends the course.
        bool ends = rows[^1] is { Arrival: not null, Departure: null } && rows.Count > 1 && !course.CarriesPassengers
            && first + rows.Count == course.Planned.Length - 1;
        var calls = course.Planned[first..(ends ? ^1 : ^0)];
        if (calls.Length < 2)
            throw rows[0].Error($"{course.Id} is realised without any link");
        foreach (var (index, row) in rows.Index())
        {
            if (index > 0 && (row.Departure ?? row.Arrival) is not null && rows[index - 1].Departure is null)
                throw row.Error($"{course.Id} has a time here, but lacks the one before it");
            calls[index] = calls[index] with
            {
                Arrived = row.Arrival ?? row.Departure,
                Departed = index < calls.Length - 1 ? row.Departure : null,
                Track = row.Track == "" ? calls[index].Track : row.Track,
            };
        }

        calls[0] = calls[0] with { Arrival = calls[0].Departure, Stops = true };
        calls[^1] = calls[^1] with { Departure = calls[^1].Arrival, Stops = true, Onward = null };
        course.Calls = calls;
    }

    private static void Hold(Row row, Course course, TimingPoint node)
    {
        int seconds = row.Required("extended_run_time_seconds");
        if (!Array.Exists(course.Calls, call => call.Node == node))
            throw row.Error($"{course.Id} does not come to {node.Code}");
        if (course.Calls[0].Node == node)
            course.LateBy = Math.Max(course.LateBy ?? 0, seconds);
        course.Calls = Array.ConvertAll(course.Calls, call =>
            call.Node == node ? call with { HeldFor = Math.Max(call.HeldFor, seconds) } : call);
    }

    private Course CourseOf(Row row) => row.Find(Id, "course", ById);

    // A time of 0 is a blank that a spreadsheet has worked out.
    private Entry Realised(Row row)
    {
        var entry = EntryOf(row, ById[row[Id]].Direction);
        return entry with
        {
            Arrival = entry.Arrival == 0 ? null : entry.Arrival,
            Departure = entry.Departure == 0 ? null : entry.Departure,
        };
    }

    private Entry EntryOf(Row row, Direction direction)
    {
        if (row.Track() != "")
            LineSheets.AddTrack(row, _line.NodeOf(row), direction, row.Track());
        return new(
            row.Required("seq"), _line.NodeOf(row), row.Whole(Arrival), row.Whole(Departure), row.Track(), row.Blame());
    }

    private void ReadTimetable(Workbook book)
    {
        var headers = new Dictionary<string, Header>(StringComparer.OrdinalIgnoreCase);
        foreach (var row in book.Rows("TRAIN_HEADER", Id, "direction", "category"))
        {
            if (!headers.TryAdd(row.Text(Id), new(row.Direction(), row.Is("category", "OO", "EE"), [], row.Blame())))
                throw row.Error($"course {Names.Quote(row[Id])} is listed twice");
        }

        foreach (var row in book.Rows("TRAIN_SCHEDULE", Id, "seq", "node", Arrival, Departure, "track", "activity"))
        {
            var header = row.Find(Id, "course", headers);
            header.Rows.Add(row.Track() == ""
                ? throw row.Error("track is empty")
                : EntryOf(row, header.Direction) with { Stops = row.Stops("activity") });
        }

        foreach (var (id, header) in headers)
        {
            var rows = header.Rows.Count > 1
                ? InOrder(header.Rows)
                : throw header.Error($"{id} has fewer than two rows in TRAIN_SCHEDULE");
            Call[] calls =
            [
                .. rows.Select((row, index) => CallOf(row, index == 0, rows.ElementAtOrDefault(index + 1))),
            ];
            ById[id] = new Course(id, header.Direction, calls) { CarriesPassengers = header.Passengers };
        }
    }

    private Call CallOf(Entry row, bool first, Entry? next)
    {
        int arrival = (first ? row.Departure : row.Arrival)
            ?? throw row.Error($"{(first ? Departure : Arrival)} is empty");
        int departure = next is null ? arrival : row.Departure ?? throw row.Error($"{Departure} is empty");
        var link = next is null ? null : _line.Links.GetValueOrDefault((row.Node, next.Node));
        return next is not null && link?.Runs.Contains(-1) != false
            ? throw next.Error($"there is no link from {row.Node.Code} to {next.Node.Code} with its four running times")
            : new(row.Number, row.Node, arrival, departure, row.Track, row.Stops || first || next is null)
            {
                Onward = link,
            };
    }

    private sealed record Header(
        Direction Direction, bool Passengers, List<Entry> Rows, Func<string, InputException> Error);

    private sealed record Entry(
        int Number, TimingPoint Node, int? Arrival, int? Departure, string Track, Func<string, InputException> Error)
    {
        public bool Stops { get; init; }
    }
}
