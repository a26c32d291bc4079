using System.ComponentModel;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>
/// Writes JSON for people to read and compare: each item of a list on one line. A null value is left out.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JsonOutput
{
    private readonly TextWriter _text;
    private int _depth;
    private bool _onOneLine;
    private bool _empty;

    private JsonOutput(TextWriter text) => _text = text;

    public static void Write(Stream stream, FileFormat? format, Action<JsonOutput> members)
    {
        using var text = new StreamWriter(stream, bufferSize: 1 << 14, leaveOpen: true);
        new JsonOutput(text).Braces(onOneLine: false, json => members(json.Text("format", format?.Tag)));
        text.Write('\n');
    }

    /// <summary>How files spell a choice.</summary>
    public static string Word<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString());

    public JsonOutput Text(string key, string? value) => Literal(key, value is null ? null : Quoted(value));

    public JsonOutput Choice<T>(string key, T value)
        where T : struct, Enum => Text(key, Word(value));

    public JsonOutput Time(string key, ServiceTime? value) => Text(key, value?.ToString());

    public JsonOutput Number(string key, double? value, double? unless = null) =>
        Literal(key, value == unless ? null : value?.ToString(CultureInfo.InvariantCulture));

    /// <summary>Writes a whole number exactly, however large it is.</summary>
    public JsonOutput WholeNumber(string key, long? value) =>
        Literal(key, value?.ToString(CultureInfo.InvariantCulture));

    public JsonOutput Flag(string key, bool value, bool unless = false) =>
        Literal(key, value == unless ? null : value ? "true" : "false");

    public JsonOutput Null(string key) => Literal(key, "null");

    public JsonOutput Texts(string key, IEnumerable<string>? values) => List(key, values?.Select(Quoted));

    public JsonOutput ListsOfTexts(string key, IEnumerable<IEnumerable<string>>? lists) =>
        List(key, lists?.Select(values => $"[{string.Join(", ", values.Select(Quoted))}]"));

    public JsonOutput WholeNumbers(string key, IEnumerable<int>? values) =>
        List(key, values?.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    public JsonOutput Nested(string key, Action<JsonOutput> members)
    {
        Key(key);
        Braces(_onOneLine, members);
        return this;
    }

    /// <summary>An object with the user's own keys, in a fixed order. An empty one is left out.</summary>
    public JsonOutput Map<T>(string key, IReadOnlyDictionary<string, T> map, Action<string, T> member) => map.Count == 0
        ? this
        : Nested(key, _ =>
        {
            foreach (string name in map.Keys.Order(StringComparer.Ordinal))
                member(name, map[name]);
        });

    public JsonOutput Rows<T>(
        string key, IReadOnlyList<T>? rows, Action<JsonOutput, T> members, bool evenIfEmpty = false)
    {
        if (rows is null || rows.Count == 0)
            return Literal(key, rows is not null && evenIfEmpty ? "[]" : null);
        Key(key);
        _depth++;
        for (int r = 0; r < rows.Count; r++)
        {
            _text.Write(r == 0 ? '[' : ',');
            NewLine();
            Braces(onOneLine: true, json => members(json, rows[r]));
        }

        _depth--;
        NewLine();
        _text.Write(']');
        return this;
    }

    private static string Quoted(string text) => $"\"{JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(text)}\"";

    private JsonOutput List(string key, IEnumerable<string>? literals) =>
        Literal(key, literals is null ? null : $"[{string.Join(", ", literals)}]");

    private JsonOutput Literal(string key, string? value)
    {
        if (value is not null)
        {
            Key(key);
            _text.Write(value);
        }

        return this;
    }

    private void Key(string key)
    {
        if (!_empty)
            _text.Write(',');
        Separate();
        _text.Write(Quoted(key));
        _text.Write(": ");
        _empty = false;
    }

    private void Braces(bool onOneLine, Action<JsonOutput> members)
    {
        var outerOnOneLine = _onOneLine;
        var outerDepth = _depth;
        _onOneLine = onOneLine;
        _depth = onOneLine ? _depth : _depth + 1;
        _empty = true;
        _text.Write('{');
        members(this);
        _depth = outerDepth;
        if (!_empty)
            Separate();
        _text.Write('}');
        _onOneLine = outerOnOneLine;
        _empty = false;
    }

    private void Separate()
    {
        if (_onOneLine)
            _text.Write(' ');
        else
            NewLine();
    }

    private void NewLine()
    {
        _text.Write('\n');
        for (int level = 0; level < _depth; level++)
            _text.Write("  ");
    }
}
