using System.ComponentModel;
using System.Text.Unicode;

namespace RailOps.Formats;

/// <summary>
/// A JSON file out of a store or a backup. RailOps 0.1 stored such a file as it came, without the encoding that it had
/// taken it for. Nobody can save it again, and its ids must stay as they were read then, so this names that same
/// encoding.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class StoredDocument
{
    public static Document Of(string name, ReadOnlyMemory<byte> bytes)
    {
        var text = InputFile.Unpacked(new Document(name, bytes));

        // A byte-order mark outranks the name. Without one, JSON begins with an ASCII character, whose zero bytes show
        // its width.
        string encoding = text.Span switch
        {
            [not 0, 0, 0, 0, ..] => "utf-32",
            [0, 0, 0, not 0, ..] => "utf-32BE",
            [not 0, 0, ..] => "utf-16",
            [0, not 0, ..] => "utf-16BE",
            _ => Utf8.IsValid(text.Span) ? "utf-8" : "windows-1252",
        };
        return new Document(name, bytes) { Encoding = TextEncoding.Named(encoding) };
    }
}
