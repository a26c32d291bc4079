using System.Globalization;
using System.Text.RegularExpressions;
using RailOps.Formats;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Gtfs;

/// <summary>Times and dates as GTFS has them, and as spreadsheets write them back.</summary>
internal static partial class GtfsValues
{
    private static readonly string[] DateForms =
        [
            "yyyyMMdd", "yyyyMMdd'.0'", "yyyy-M-d", "yyyy/M/d", "yyyy-MM-dd 00:00:00", "d MMM yyyy", "d-MMM-yyyy",
            "d.M.yyyy",
        ];

    /// <summary>Seconds of the service day, or <see cref="StopTime.NoTime"/>.</summary>
    public static int Time(this Table table, int column)
    {
        string text = table[column];
        if (text.Length == 0)
            return StopTime.NoTime;
        if (ServiceTime.TryParse(text, out var time))
            return time.Seconds;
        var parts = Clock().Match(text).Groups;
        var hours = Number("h");
        var minutes = Number("m");
        var seconds = Number("s");
        var half = parts["half"].Value.ToUpperInvariant();
        if (!parts[0].Success || minutes > 59 || seconds > 59 || (half != "" && hours > 12))
            throw table.Expected(column, "a time such as 5:20:00 or 25:10:00");
        return ServiceTime.At(half == "" ? hours : (hours % 12) + (half == "P" ? 12 : 0), minutes, seconds).Seconds;

        int Number(string group) =>
            parts[group].Success ? int.Parse(parts[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    public static DateOnly Date(this Table table, int column) =>
        DateOnly.TryParseExact(
            table[column], DateForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw table.Expected(column, "a date such as 20300131");

    [GeneratedRegex(
        @"^(?<h>[0-9]{1,3})(:(?<m>[0-9]{1,2})(:(?<s>[0-9]{1,2})([.,][0-9]+)?)?|\.(?<m>[0-9]{2})\.(?<s>[0-9]{2}))"
            + @"\s*((?<half>[AaPp])\.?[Mm]\.?)?$"
    )]
    private static partial Regex Clock();
}
