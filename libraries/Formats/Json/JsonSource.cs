using System.ComponentModel;
using System.Text;
using System.Text.Json;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>A parsed JSON file that can say on which line and column any part of it stands.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JsonSource
{
    private readonly string _path;
    private readonly ReadOnlyMemory<byte> _text;
    private readonly string?[] _recentTexts = new string?[1 << 14];

    private JsonSource(Document document)
    {
        _path = document.Name;
        _text = InputFile.Decode(document);
        Tokens = Parse();
    }

    public JsonTokens Tokens { get; }

    /// <summary>A <see cref="ModelException"/> from <paramref name="read"/> is given its line and column.</summary>
    /// <param name="format">Null for somebody else's, which has no tag.</param>
    public static T Read<T>(Document document, FileFormat? format, Func<Node, T> read)
    {
        var root = new Node(new JsonSource(document), 0);
        format?.Require(root);
        try
        {
            return read(root);
        }
        catch (ModelException error)
        {
            throw root.Descend(error.Place).Error(error.Message);
        }
    }

    /// <summary>
    /// Mostly the same string for the same text: a timetable repeats a few hundred names a hundred thousand times.
    /// </summary>
    public string Intern(ReadOnlySpan<char> text)
    {
        ref string? recent = ref _recentTexts[string.GetHashCode(text) & (_recentTexts.Length - 1)];
        return recent is not null && text.Equals(recent, StringComparison.Ordinal) ? recent : recent = text.ToString();
    }

    public InputException ErrorAt(int offset, string cause)
    {
        var before = _text.Span[..offset];
        int column = Encoding.UTF8.GetCharCount(before[(before.LastIndexOfAny("\r\n"u8) + 1)..]) + 1;
        int line = Math.Max(before.Count((byte)'\n'), before.Count((byte)'\r')) + 1;

        // The cause quotes the file, whose control characters must not reach a terminal.
        return new InputException(
            _path, line, column, string.Concat(cause.Select(c => char.IsControl(c) ? '\uFFFD' : c)));
    }

    private JsonTokens Parse()
    {
        if (_text.Span.Trim(" \t\r\n"u8).IsEmpty)
            throw new InputException(_path, "the file is empty");
        try
        {
            return new JsonTokens(_text);
        }
        catch (JsonException error)
        {
            int lineStart = 0;
            for (int line = 0; line < error.LineNumber; line++)
                lineStart += _text.Span[lineStart..].IndexOf((byte)'\n') + 1;
            int offset = (int)Math.Min(lineStart + (error.BytePositionInLine ?? 0), _text.Length);
            throw ErrorAt(offset, $"this is not JSON: {Describe(error, _text.Span[offset..])}");
        }
    }

    private static string Describe(JsonException error, ReadOnlySpan<byte> rest) => rest switch
    {
        [] => "the file ends before everything in it is closed",
        [(byte)'\'', ..] or [0xE2, 0x80, >= 0x98 and <= 0x9E, ..] => "text needs straight double quotes (\")",
        _ => Names.Shorten(error.Message.Split(" LineNumber:")[0], 160),
    };
}
