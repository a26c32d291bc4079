using RailOps.Formats;

namespace RailOps.Forecasting;

/// <summary>Makes the same of what people spell differently.</summary>
public static class Spelling
{
    private static readonly char[] Gaps = [' ', '\t', '\r', '\n', '\u00A0', '\u202F', '\u200B', '_'];

    /// <summary>
    /// The text in lower case, with single spaces between the words and no full stop. Null gives an empty text.
    /// </summary>
    public static string Key(string? text) =>
        string.Join(' ', (text ?? "").Replace('’', '\'').Split(Gaps, StringSplitOptions.RemoveEmptyEntries))
            .TrimEnd('.').ToLowerInvariant();

    /// <summary>Yes is 1 and no is 0. NaN if it is neither these nor a number.</summary>
    public static double Number(string? text) => Key(text) switch
    {
        "yes" or "y" or "true" or "ja" or "waar" or "wahr" or "oui" or "vrai" => 1,
        "no" or "n" or "false" or "nee" or "onwaar" or "nein" or "falsch" or "non" or "faux" => 0,
        _ => Table.NumberIn(text ?? "") ?? double.NaN,
    };

    public static string[] List(string? text) =>
        (text ?? "").Split(
            [',', ';', '|', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
