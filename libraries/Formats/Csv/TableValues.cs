using System.ComponentModel;
using System.Globalization;
using System.Text.RegularExpressions;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Times and dates as GTFS has them, and as spreadsheets write them back.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class TableValues
{
    public const int NoTime = -1;

    private static readonly string[] DateForms =
        [
            "yyyyMMdd", "yyyyMMdd'.0'", "yyyy-M-d", "yyyy/M/d", "yyyy-MM-dd 00:00:00", "d MMM yyyy", "d-MMM-yyyy",
            "d.M.yyyy",
        ];

    /// <summary>Seconds of the service day, or <see cref="NoTime"/> if the cell is empty.</summary>
    public static int Time(this Table table, int column) => table[column] is { Length: > 0 } text
        ? TimeIn(text) ?? throw table.Expected(column, "a time such as 5:20:00 or 25:10:00")
        : NoTime;

    /// <summary>Seconds of the service day, or null if the text is no time.</summary>
    public static int? TimeIn(string text)
    {
        if (ServiceTime.TryParse(text, out var time))
            return time.Seconds;
        var parts = Clock().Match(text).Groups;
        var hours = Number("h");
        var minutes = Number("m");
        var seconds = Number("s");
        var half = parts["half"].Value.ToUpperInvariant();
        if (!parts[0].Success || minutes > 59 || seconds > 59 || (half != "" && hours > 12))
            return null;
        return ServiceTime.At(half == "" ? hours : (hours % 12) + (half == "P" ? 12 : 0), minutes, seconds).Seconds;

        int Number(string group) =>
            parts[group].Success ? int.Parse(parts[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    public static DateOnly Date(this Table table, int column) =>
        DateOnly.TryParseExact(
            table[column], DateForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw table.Expected(column, "a date such as 20300131");

    /// <summary>An id that the file itself defines. A spreadsheet may have turned 12 into 12.0.</summary>
    internal static string OwnId(this Table table, int column) =>
        table.Unescaped(column).Split('.') is [[_, ..] whole, "0" or "00"] && whole.All(char.IsAsciiDigit)
            ? whole
            : table.Unescaped(column);

    /// <summary>Whether this row of a supplement in TODS removes the row of GTFS that has its key.</summary>
    internal static bool IsDeleted(this Table table) => table.WholeNumber(table.Column("tods_delete")) == 1;

    [GeneratedRegex(
        @"^(?<h>[0-9]{1,3})(:(?<m>[0-9]{1,2})(:(?<s>[0-9]{1,2})([.,][0-9]+)?)?|\.(?<m>[0-9]{2})\.(?<s>[0-9]{2}))"
            + @"\s*((?<half>[AaPp])\.?[Mm]\.?)?$"
    )]
    private static partial Regex Clock();
}
