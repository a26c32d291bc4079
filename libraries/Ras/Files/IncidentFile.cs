using RailOps.Formats;

namespace RailOps.Ras;

/// <summary>Reads a workbook of the competition.</summary>
public static class IncidentFile
{
    /// <exception cref="InputException">It cannot be read, or does not fit together.</exception>
    public static Incident Read(string path)
    {
        var book = new Workbook(path, sheet => !sheet.StartsWith("DATA_DICT", StringComparison.Ordinal));
        var line = new LineSheets(book, path);
        var courses = new CourseSheets(book, line);
        var sets = DutySheet.Read(book, line, courses.ById);
        var calls = courses.ById.Values.SelectMany(course => course.Calls);
        return new()
        {
            Nodes = line.Nodes,
            Links = line.Links,
            Frequency = line.Frequency,
            Courses = [.. courses.ById.Values],
            Sets = sets,
            Now = calls.Max(call => call.Departed ?? call.Arrived) ?? 0,
        };
    }

    /// <summary>The rows of a sheet that may be left out where it would be empty.</summary>
    public static IEnumerable<Row> OptionalRows(this Workbook book, string sheet, params string[] columns) =>
        book.Sheets.Contains(sheet) ? book.Rows(sheet, columns) : [];

    public static IEnumerable<Row> Rows(this Workbook book, string sheet, params string[] columns) =>
        Row.Of(book.Open(sheet, columns));
}
