using System.ComponentModel;
using System.Globalization;
using System.Text;
using System.Text.Json;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>
/// A value in a JSON file. Each conversion accepts what a person would plainly mean, and otherwise says where it
/// failed.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly partial struct Node(JsonSource source, int token)
{
    private const int ShortText = 64;

    public bool IsNull => Raw[0] == 'n';

    public bool IsObject => Raw[0] == '{';

    public bool IsList => Raw[0] == '[';

    private bool IsString => Raw[0] == '"';

    private bool IsNumber => Raw[0] is (byte)'-' or (>= (byte)'0' and <= (byte)'9');

    private ReadOnlySpan<byte> Raw => source.Tokens.Raw(token);

    public InputException Error(string cause) => source.ErrorAt(source.Tokens.Offset(token), cause);

    public InputException Expected(string what) =>
        Error($"expected {what}, not"
            + $" {(IsObject ? "an object" : IsList ? "a list" : Names.Shorten(Encoding.UTF8.GetString(Raw)))}");

    /// <summary>A string, or a number that stands for an id.</summary>
    public string Text()
    {
        if (IsString)
            return source.Intern(Characters(stackalloc char[ShortText]));
        if (!IsNumber)
            throw Expected("text");

        // Spreadsheets turn train 3501 into 3501.0.
        return decimal.TryParse(Raw, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal id)
            && decimal.IsInteger(id)
            ? id.ToString("0", CultureInfo.InvariantCulture)
            : Encoding.UTF8.GetString(Raw);
    }

    /// <summary>The id of the one thing that this names.</summary>
    public string IdIn(Names names)
    {
        string text = Text();
        return names.Find(text) ?? throw Error(names.Explain(text));
    }

    public double Number() =>
        double.TryParse(
            IsString ? Raw[1..^1] : Raw, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : throw Expected("a number such as 1200 or 0.5");

    public int WholeNumber() => Number() switch
    {
        < int.MinValue or > int.MaxValue => throw Expected("a smaller number"),
        var number when double.IsInteger(number) => (int)number,
        _ => throw Expected("a whole number"),
    };

    public bool Flag() => (char)Raw[0] switch
    {
        't' => true,
        'f' => false,
        '"' when bool.TryParse(Text(), out bool flag) => flag,
        _ => throw Expected("true or false"),
    };

    public bool TryTime(out ServiceTime time)
    {
        time = default;
        return IsString && ServiceTime.TryParse(Characters(stackalloc char[ShortText]).Trim(), out time);
    }

    public ServiceTime Time() =>
        TryTime(out var time) ? time : throw Expected("a time such as \"9:05\" or \"25:10:30\"");

    public T Choice<T>()
        where T : struct, Enum
    {
        string[] words = Array.ConvertAll(Enum.GetValues<T>(), JsonOutput.Word);
        return Enum.GetValues<T>()[IndexIn(words, "value")];
    }

    private int IndexIn(string[] words, string noun)
    {
        var raw = Raw;
        for (int w = 0; w < words.Length; w++)
        {
            if (raw.Length == words[w].Length + 2 && raw[0] == '"' && Ascii.Equals(raw[1..^1], words[w]))
                return w;
        }

        return Array.FindIndex(words, Spells) is >= 0 and int index
            ? index
            : throw Error(
                $"unknown {noun} {Names.Quote(Text())}{Names.Hint(Text(), words)} Here it may be"
                    + $" {string.Join(", ", words)}.");
    }

    private bool Spells(string word) => Text().Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    private ReadOnlySpan<char> Characters(Span<char> buffer)
    {
        var raw = Raw[1..^1];
        for (int i = 0; i < raw.Length; i++)
        {
            if (i == buffer.Length || raw[i] is (byte)'\\' or > 0x7F)
                return Decode();
            buffer[i] = (char)raw[i];
        }

        return buffer[..raw.Length];
    }

    private string Decode()
    {
        var reader = new Utf8JsonReader(Raw);
        reader.Read();
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Error("a \\u escape here is only half of a character");
        }
    }
}
