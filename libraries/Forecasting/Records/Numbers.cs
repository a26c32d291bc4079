using System.Globalization;
using System.Text.RegularExpressions;

namespace RailOps.Forecasting;

/// <summary>Reads numbers with a decimal point or comma, and with or without marks between the thousands.</summary>
internal sealed partial class Numbers
{
    private readonly bool? _decimalComma;

    /// <param name="cells">All of a file's numbers. One such as 2,5 tells what 1,234 means.</param>
    public Numbers(IEnumerable<Cell> cells, bool? decimalComma) => _decimalComma = decimalComma
        ?? cells.Select(cell => DecimalCommaIn(Bare(cell.Text))).FirstOrDefault(comma => comma is not null);

    /// <summary>Reads a number, or returns null if the cell has none.</summary>
    /// <exception cref="Formats.InputException">Nothing tells its decimals from its thousands.</exception>
    public double? Find(Cell cell)
    {
        string text = Bare(cell.Text);
        bool comma = TwoWays().IsMatch(text)
            ? _decimalComma ?? throw cell.Error(
                "may have decimals or thousands; give --decimals point or --decimals comma")
            : DecimalCommaIn(text) ?? false;
        return Parse(text, comma);
    }

    /// <summary>Reads a number of minutes, which may be written as <c>45 min</c>.</summary>
    public double? FindMinutes(Cell cell) => Find(cell with { Text = MinutesUnit().Replace(cell.Text, "") });

    /// <summary>
    /// Reads a duration. It may be in hours and minutes, the way that a spreadsheet shows the difference of two times.
    /// </summary>
    public double ReadDuration(Cell cell) => HoursAndMinutes().IsMatch(cell.Text)
        ? cell.Text.Split(':').Zip(
            [60, 1, 1 / 60.0], (part, minutes) => int.Parse(part, CultureInfo.InvariantCulture) * minutes).Sum()
        : FindMinutes(cell) ?? throw cell.Error("is not a number of minutes");

    public static bool HasUnit(Cell cell) => WithUnit().IsMatch(cell.Text);

    private static string Bare(string text) => Spacing().Replace(text, "").Replace('−', '-');

    // The result is null unless exactly one reading fits.
    private static bool? DecimalCommaIn(string text) =>
        (Parse(text, comma: true), Parse(text, comma: false)) switch
        {
            (not null, null) => true,
            (null, not null) => false,
            _ => null,
        };

    private static double? Parse(string text, bool comma)
    {
        string pointed = comma ? text.Replace('.', '_').Replace(',', '.').Replace('_', ',') : text;
        string plain = Grouped().IsMatch(pointed) ? pointed.Replace(",", "") : pointed;
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            ? number
            : null;
    }

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex TwoWays();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"(?<=[0-9])[\s'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex Spacing();

    [GeneratedRegex(@"\s*min(s|utes?|uten)?\.?$", RegexOptions.IgnoreCase)]
    private static partial Regex MinutesUnit();

    [GeneratedRegex("^[-+−]?[0-9][0-9.,]*[^0-9.,]{1,8}$")]
    private static partial Regex WithUnit();

    [GeneratedRegex("^[0-9]{1,4}(:[0-5][0-9]){1,2}$")]
    private static partial Regex HoursAndMinutes();
}
