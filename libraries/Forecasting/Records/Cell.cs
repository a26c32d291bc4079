using RailOps.Formats;

namespace RailOps.Forecasting;

/// <summary>
/// A field's text, and where it stands. The text is empty where the file says that there is no value.
/// </summary>
internal readonly record struct Cell(string File, int Line, string Column, string Text)
{
    public bool IsEmpty => Text.Length == 0;

    public static Cell Of(Table table, int column, string name)
    {
        bool isBlank = table.AsWritten(column).ToLowerInvariant()
            is "na" or "n/a" or "#n/a" or "null" or "nan" or "-" or "–" or "?" or "\\n";
        return new(table.Name, table.Line, name, isBlank ? "" : table[column]);
    }

    public InputException Error(string cause) => new(File, Line, $"{Column} {Names.Quote(Text)} {cause}");
}
