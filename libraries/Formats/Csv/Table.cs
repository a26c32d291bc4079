using System.ComponentModel;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace RailOps.Formats;

/// <summary>
/// A CSV file with a header, however a program or a spreadsheet saved it. It is read row by row, so it may be huge.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Table : IDisposable
{
    public const int MostRows = 100_000_000;

    private const int LinesAboveHeader = 20, LongestField = 100_000;

    private static readonly char[] Separators = [',', ';', '\t', '|'];

    private readonly TextReader _text;
    private readonly CsvParser _parser;
    private readonly string[] _header;
    private readonly int _headerLine;
    private readonly HashSet<string> _asked = [];

    /// <param name="required">
    /// The columns that it must have. The first of them tells the header from a title above it.
    /// </param>
    /// <exception cref="InputException">It has no such header.</exception>
    public Table(string name, Stream bytes, params string[] required)
        : this(name, bytes, TextEncoding.Utf8, required)
    {
    }

    /// <inheritdoc cref="Table(string, Stream, string[])"/>
    public Table(string name, Stream bytes, TextEncoding encoding, params string[] required)
    {
        Name = name;
        _text = StreamedText.Open(name, bytes, encoding: encoding);
        char separator = default;
        while (separator == default && _headerLine++ < LinesAboveHeader && _text.ReadLine() is { } line)
        {
            separator = Array.Find(Separators, tried => Columns(line, tried).Contains(required[0]));
            _header = Columns(line, separator == default ? ',' : separator);
        }

        IsEmpty = _header is null or [] or [""] && _text.Peek() < 0 && _headerLine <= 2;
        if (separator == default && !IsEmpty)
            throw new InputException(name, $"no header with a column '{required[0]}' is among its first lines");
        _header = _header ?? [];
        Line = _headerLine;
        if (!IsEmpty && Array.Find(required, column => Column(column) < 0) is { } missing)
        {
            throw Error(
                $"the header has no column '{missing}'; it has {Names.Shorten(string.Join(", ", _header), 200)}");
        }

        _parser = new CsvParser(_text, Settings(separator == default ? ',' : separator, RefuseOpenQuote));
    }

    public string Name { get; }

    /// <summary>Whether the file has nothing in it, not even a header.</summary>
    public bool IsEmpty { get; }

    /// <summary>Where the present row begins.</summary>
    public int Line { get; private set; }

    /// <summary>The names in its header that nobody has looked up.</summary>
    public IEnumerable<string> UnreadColumns => _header.Where(name => name != "" && !_asked.Contains(name));

    /// <summary>Trimmed. Empty where the file lacks the column, or the row is short.</summary>
    /// <exception cref="InputException">It holds a failed formula, such as #REF!.</exception>
    public string this[int column]
    {
        get
        {
            string text = AsWritten(column);
            return FailedFormulas.IsOne(text)
                ? throw Error(
                    $"{_header[column]} is {text}, a formula that has failed, in cell {ColumnLetters(column)}{Line}")
                : text;
        }
    }

    /// <summary>A column's name as it is looked up, whatever its letter case and spaces.</summary>
    public static string Heading(string name) =>
        name.Trim().Trim('"', '\uFEFF', '\u200B').Trim().Replace(' ', '_').Replace('\u00A0', '_').ToLowerInvariant();

    /// <summary>The index of the named column, or -1 if there is none.</summary>
    public int Column(string name)
    {
        _asked.Add(name);
        int first = Array.IndexOf(_header, name);
        return first == Array.LastIndexOf(_header, name)
            ? first
            : throw new InputException(Name, _headerLine, $"there are two columns '{name}'");
    }

    /// <summary>The index of a column that the present row cannot do without.</summary>
    public int Require(string name) =>
        Column(name) is >= 0 and int column ? column : throw Error($"this row needs a column '{name}'");

    /// <summary>
    /// People may keep columns of their own, but one that is nearly among these would silently lose what it says.
    /// </summary>
    public void RefuseMisspelt(IEnumerable<string> columns)
    {
        var absent = columns.Where(name => Column(name) < 0).ToList();
        foreach (string heading in UnreadColumns)
        {
            if (absent.Find(name => Fastenshtein.Levenshtein.Distance(name, heading) <= name.Length / 4) is { } meant)
                throw Error($"there is no column {Names.Quote(heading)}; did you mean '{meant}'?");
        }
    }

    /// <summary>Like the indexer, without the apostrophe that keeps a text from being taken for a formula.</summary>
    public string Unescaped(int column) =>
        this[column] is var text && text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..] : text;

    /// <summary>Like the indexer, for a reader that gives a failed formula such as #N/A a meaning of its own.</summary>
    public string AsWritten(int column) => column >= 0 && column < _parser.Count ? _parser[column].Trim() : "";

    /// <summary>Moves to the next row that is not blank.</summary>
    public bool Next()
    {
        try
        {
            while ((Line = _headerLine + _parser.RawRow + 1) > 0 && _parser.Read())
            {
                if (Line > MostRows)
                    throw Error($"there are more than {MostRows:#,0} rows, the most that are read");

                // A field is only judged when it is read, and an open quote in an unused one would swallow the rows
                // after it.
                if (_headerLine + _parser.RawRow > Line)
                    _ = _parser.Record;
                if (HasText(0))
                {
                    return !HasText(_header.Length)
                        ? true
                        : throw Error("this row has more fields than the header; is a quote missing?");
                }
            }

            return false;
        }
        catch (MaxFieldSizeException)
        {
            throw Error($"a field is longer than {LongestField:#,0} characters; is a quote never closed?");
        }
    }

    public string Text(int column) =>
        this[column] is { Length: > 0 } text ? text : throw Error($"{_header[column]} is empty");

    /// <summary>Reads a number, or returns null if the text is none. A decimal comma counts as a point.</summary>
    public static double? NumberIn(string text) =>
        double.TryParse(
            text.Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture,
            out double number)
        && double.IsFinite(number) ? number : null;

    /// <summary>The number in the column, or null if the cell is empty.</summary>
    public double? Number(int column) =>
        this[column] is { Length: > 0 } text ? NumberIn(text) ?? throw Expected(column, "a number") : null;

    /// <summary>The whole number in the column, or null if the cell is empty.</summary>
    public int? WholeNumber(int column) =>
        int.TryParse(this[column], CultureInfo.InvariantCulture, out int plain) ? plain
        : bool.TryParse(this[column], out bool flag) ? (flag ? 1 : 0)
        : Number(column) is not { } number ? null
        : double.IsInteger(number)
        && Math.Abs(number) <= int.MaxValue
        && !this[column].AsSpan()[..^Math.Min(3, this[column].Length)].EndsWith(',')
            ? (int)number
        : throw Expected(column, "a whole number");

    public InputException Error(string cause) => new(Name, Line, cause);

    public InputException Expected(int column, string what) =>
        Error($"{_header[column]} must be {what}, not {Names.Quote(this[column])}");

    public void Dispose()
    {
        _parser.Dispose();
        _text.Dispose();
    }

    private static CsvConfiguration Settings(char separator, BadDataFound? onBadData) =>
        new(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            TrimOptions = TrimOptions.Trim,
            IgnoreBlankLines = false,
            MaxFieldSize = LongestField,
            BadDataFound = onBadData,
        };

    // A separator between quotes is part of a name.
    private static string[] Columns(string line, char separator) => Array.ConvertAll(
        string.Join('"', line.Split('"').Select((part, index) => index % 2 == 0 ? part.Replace(separator, '\n') : part))
            .Split('\n'),
        Heading);

    private static string ColumnLetters(int column) =>
        (column < 26 ? "" : ColumnLetters((column / 26) - 1)) + (char)('A' + (column % 26));

    private bool HasText(int fromColumn)
    {
        for (int column = fromColumn; column < _parser.Count; column++)
        {
            if (AsWritten(column).Length > 0)
                return true;
        }

        return false;
    }

    // A quote inside a field that does not begin with one is just a character.
    private void RefuseOpenQuote(BadDataFoundArgs bad)
    {
        var field = bad.Field.AsSpan().Trim(' ');
        if (field.ContainsAny('\r', '\n') || (field.StartsWith('"') && field.Count('"') % 2 == 1))
        {
            throw Error(
                $"the quote before {Names.Quote(bad.Field.Split('\r', '\n')[0].TrimStart('"', ' '))} is never closed");
        }
    }
}
