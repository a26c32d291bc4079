using RailOps.Formats;
using static RailOps.Ras.CourseSheets;

namespace RailOps.Ras;

/// <summary>Reads a solution's schedule and duties. Its amendments only repeat what follows from those.</summary>
public static class SolutionReader
{
    /// <param name="workbook">Of several solutions in the folder, the one is read whose name this has in it.</param>
    /// <exception cref="InputException">There is no such solution, or it is malformed.</exception>
    public static Solution Read(string folder, string workbook)
    {
        string prefix = PrefixIn(folder, Path.GetFileNameWithoutExtension(workbook));
        var runs =
            from row in Rows(
                prefix + SolutionWriter.Schedule, Id, "seq", "node", Arrival, Departure, "track", "activity")
            group (Visit: VisitOf(row), Arrives: row[Arrival] != "", Departs: row[Departure] != "",
                Error: row.Blame()) by Text(
                    row,
                    Id) into run
            select new CourseRun(
                run.Key,
                [
                    .. run.OrderBy(row => row.Visit.Number)
                        .Select(
                            (row, index) =>
                                index == 0 && row.Departs ? row.Visit with { Arrival = row.Visit.Departure }
                                : index == run.Count() - 1 && row.Arrives
                                    ? row.Visit with { Departure = row.Visit.Arrival }
                                : row.Arrives && row.Departs ? row.Visit
                                : throw row.Error($"{(row.Departs ? Arrival : Departure)} is empty")),
                ]);
        var duties =
            from row in Rows(prefix + SolutionWriter.Duties, "duty_id", "seq", "event_type", Id)
            where row["event_type"].Equals("TRAIN", StringComparison.OrdinalIgnoreCase)
            group (Number: row.Required("seq"), Course: Text(row, Id)) by row.Text("duty_id") into duty
            select new Duty(duty.Key, [.. duty.OrderBy(entry => entry.Number).Select(entry => entry.Course)]);
        return new([.. runs], [.. duties]);
    }

    private static Visit VisitOf(Row row) =>
        new(
            row.Required("seq"),
            Text(row, "node"),
            row.Whole(Arrival) ?? 0,
            row.Whole(Departure) ?? 0,
            row.Track(),
            row.Stops("activity"));

    // The text loses the apostrophe that kept a spreadsheet from taking it for a formula.
    private static string Text(Row row, string column) =>
        row.Text(column) is ['\'', '=' or '+' or '-' or '@', ..] and var text
            ? text[1..]
            : row[column];

    private static IEnumerable<Row> Rows(string path, params string[] columns)
    {
        var file = InputFile.Read(File.Exists(path) || !File.Exists($"{path}.gz") ? path : $"{path}.gz");
        return Row.Of(new Table(file.Name, new MemoryStream(InputFile.Unpacked(file).ToArray()), columns));
    }

    private static string PrefixIn(string folder, string workbook)
    {
        InputException.ThrowIfNoFileName(folder);
        if (!Directory.Exists(folder))
            throw new InputException(folder, "there is no such folder");
        string[] all =
        [
            .. Directory.GetFiles(folder, $"*{SolutionWriter.Schedule}*")
                .Where(path => Path.GetExtension(path) is ".csv" or ".gz")
                .Select(path => path[..path.LastIndexOf(SolutionWriter.Schedule, StringComparison.OrdinalIgnoreCase)])
                .Distinct().Order(StringComparer.Ordinal),
        ];
        string[] named = all.Length == 1 ? all : Array.FindAll(all, prefix => Path.GetFileName(prefix) == workbook);
        named = named is []
            ? Array.FindAll(
                all, prefix => Plain(workbook).EndsWith(Plain(Path.GetFileName(prefix)), StringComparison.Ordinal))
            : named;
        return named is [var only]
            ? only
            : throw new InputException(
                folder,
                all is []
                    ? $"no file's name ends in {SolutionWriter.Schedule}"
                    : $"it has {all.Length} solutions, and not just one is named after {workbook}");

        static string Plain(string name) => name.ToUpperInvariant().Replace("INCIDENT_", "");
    }
}
