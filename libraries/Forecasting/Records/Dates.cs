using System.Globalization;
using System.Text.RegularExpressions;

namespace RailOps.Forecasting;

/// <summary>Reads dates with times as programs and spreadsheets write them.</summary>
internal sealed partial class Dates
{
    // Spreadsheets store a date as a count of days. These counts fall in 1954 and 2119.
    private const double FirstSerial = 20_000, LastSerial = 80_000;

    private readonly bool? _dayFirst;

    /// <param name="cells">All of a file's dates. One whose day is past the twelfth tells the order of all.</param>
    public Dates(IEnumerable<Cell> cells, bool? dayFirst) => _dayFirst = dayFirst ?? cells
        .Select(cell => YearLast().Match(cell.Text)).Where(date => date.Success)
        .Select(date => Part(date, "a") > 12 || date.Groups["mark"].Value == "." ? true
            : Part(date, "b") > 12 ? false : (bool?)null)
        .FirstOrDefault(order => order is not null);

    /// <summary>
    /// Reads a date with a time, or returns null. One without an offset gets that of UTC, so that its clock time stays.
    /// </summary>
    /// <exception cref="Formats.InputException">Nothing tells its day from its month.</exception>
    public DateTimeOffset? Find(Cell cell)
    {
        string text = cell.Text.Replace('\u00A0', ' ').Replace('\u202F', ' ').Replace(" UTC", "Z");
        if (Spelling.Number(text) is >= FirstSerial and <= LastSerial and var days)
            return new DateTimeOffset(DateTime.FromOADate(0).AddSeconds(Math.Round(days * 86_400)), TimeSpan.Zero);
        if (YearLast().Match(text) is { Success: true } date)
        {
            int a = Part(date, "a");
            int b = Part(date, "b");
            int year = CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(Part(date, "year"));
            bool dayFirst = a == b
                || (_dayFirst ?? throw cell.Error(
                    "may begin with the day or the month; give --dates dmy or --dates mdy"));
            text = $"{year:0000}-{(dayFirst ? b : a):00}-{(dayFirst ? a : b):00}{text[date.Length..]}";
        }

        // The parser would take a missing year from today, and a missing time for midnight.
        return YearAndTime().IsMatch(text)
            && DateTimeOffset.TryParse(
                text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var moment)
            && moment.Year is >= 1900 and < 2200 ? moment : null;
    }

    public DateTimeOffset Read(Cell cell) =>
        Find(cell) ?? throw cell.Error("is not a date with a time, such as 2024-03-31 14:05"
            + (_dayFirst is { } dayFirst && YearLast().IsMatch(cell.Text)
                ? $"; the {(dayFirst ? "day" : "month")} comes first here"
                : ""));

    private static int Part(Match date, string name) =>
        int.Parse(date.Groups[name].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex("^(?<a>[0-9]{1,2})(?<mark>[-/.]) ?(?<b>[0-9]{1,2})[-/.] ?(?<year>[0-9]{4}|[0-9]{2})(?![0-9])")]
    private static partial Regex YearLast();

    [GeneratedRegex("([0-9]{4}|[0-9]-[A-Za-z]{3}-[0-9]{2}).*[0-9]:[0-9]{2}")]
    private static partial Regex YearAndTime();
}
