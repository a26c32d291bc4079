using RailOps.Formats;

namespace RailOps.Ras;

/// <summary>The present row of a table, with the kinds of value that the problem's files have.</summary>
public sealed class Row(Table table)
{
    public const int LatestTime = 1_000_000, MostRows = 200_000;

    private readonly Dictionary<string, int> _columns = [];

    public int Line => table.Line;

    public string this[string column] => table[Column(column)];

    /// <summary>Goes through the rows once, and closes the table.</summary>
    public static IEnumerable<Row> Of(Table table)
    {
        using (table)
        {
            var row = new Row(table);
            for (int count = 1; table.Next(); count++)
            {
                yield return count <= MostRows
                    ? row
                    : throw table.Error($"there are more than {MostRows:#,0} rows, the most that are read");
            }
        }
    }

    public string Text(string column) => table.Text(Column(column));

    /// <summary>A program that took the column for numbers writes 1.0 for 1.</summary>
    public string Track() => this["track"] is [.. var name, '.', '0'] ? name : this["track"];

    public double? Number(string column) => table.Number(Column(column));

    /// <summary>
    /// A time, a duration or a count. A spreadsheet that worked it out may be a hair off the whole number.
    /// </summary>
    public int? Whole(string column, int least = 0) => Number(column) is not { } number ? null
        : number >= least && number <= LatestTime && Math.Abs(number - Math.Round(number)) < 1e-3
            ? (int)Math.Round(number)
        : throw table.Expected(Column(column), $"a whole number from {least:#,0} to {LatestTime:#,0}");

    public int Required(string column, int least = 0) => Whole(column, least) ?? throw Error($"{column} is empty");

    /// <summary>Whether it is the first of two words.</summary>
    public bool Is(string column, string yes, string no) =>
        this[column].Equals(yes, StringComparison.OrdinalIgnoreCase)
            || (this[column].Equals(no, StringComparison.OrdinalIgnoreCase)
                ? false
                : throw table.Expected(Column(column), $"{yes} or {no}"));

    public bool Stops(string column) => Is(column, "STOP", "PASS");

    public Direction Direction() => Is("direction", "EB", "WB") ? Ras.Direction.East : Ras.Direction.West;

    public T Find<T>(string column, string noun, Dictionary<string, T> known) =>
        known.TryGetValue(Text(column), out var found)
            ? found
            : throw Error($"there is no {noun} {Names.Quote(this[column])}{Names.Hint(this[column], known.Keys)}");

    public InputException Error(string cause) => table.Error(cause);

    /// <summary>Keeps the row's place, for a fault that shows only once all the rows have been read.</summary>
    public Func<string, InputException> Blame() => Blame(table.Name, Line);

    private static Func<string, InputException> Blame(string name, int line) => cause => new(name, line, cause);

    private int Column(string name) =>
        _columns.TryGetValue(name, out int column) ? column : _columns[name] = table.Column(name);
}
