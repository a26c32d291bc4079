using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using System.Xml;
using System.Xml.Linq;
using RailOps.Formats;

namespace RailOps.Feeds;

/// <summary>
/// Opens messages, and reads the values that several kinds have. Each method throws <see cref="BadMessageException"/>.
/// </summary>
public static partial class Payload
{
    public const int Deepest = 64;

    public static ReadOnlyMemory<byte> Bytes(ReadOnlyMemory<byte> message) =>
        Open(InputFile.Unpacked, new("", message));

    /// <summary>
    /// Returns the message as UTF-8, which it must be unless a byte-order mark or the given encoding says otherwise.
    /// </summary>
    public static ReadOnlyMemory<byte> Text(ReadOnlyMemory<byte> message, TextEncoding? encoding = null) =>
        Open(InputFile.Decode, new("", message)
        {
            Encoding = (encoding ?? TextEncoding.Utf8) with { Advice = "its sender must mend it" },
        });

    /// <summary>Decodes the bytes, or returns null if they are not UTF-8.</summary>
    public static string? TextOrNull(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : null;

    /// <summary>
    /// Feeds mix up seconds, milliseconds and microseconds, but no two of those overlap between 1990 and 2200.
    /// </summary>
    public static long PosixSeconds(long time)
    {
        long seconds = time >= 1e14 ? time / 1_000_000 : time >= 1e11 ? time / 1000 : time;
        return seconds is >= 631_152_000 and < 7_258_118_400
            ? seconds
            : throw new BadMessageException($"{time} is not a POSIX time");
    }

    /// <summary>Reads an ISO 8601 time. Returns null if there is no text.</summary>
    public static long? IsoTime(string? text, TimeZoneInfo zone) =>
        string.IsNullOrEmpty(text) ? null
        : text is [_, _, _, _, '-', _, _, '-', _, _, 'T' or 't' or ' ', ..]
        && DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time)
        && time.Year is >= 1990 and < 2200
            ? (time.Kind == DateTimeKind.Utc ? new DateTimeOffset(time) : zone.WhenShowing(time, near: default))
                .ToUnixTimeSeconds()
        : throw new BadMessageException($"{Names.Quote(text)} is not a time such as 2030-01-31T09:05:00Z");

    /// <summary>
    /// Reads one element at a time, in any namespace. All of the document is known to be well-formed before the first.
    /// </summary>
    /// <param name="root">What the root must be called, if anything.</param>
    public static IEnumerable<XElement> Elements(ReadOnlyMemory<byte> message, string? root, params string[] names)
    {
        var bytes = Bytes(message);
        byte[] text = Text(bytes, DeclaredEncoding(bytes.Span)).Span.TrimStart(" \t\r\n"u8).ToArray();
        RequireWellFormed(text, root);
        using var reader = ReaderOf(text);
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && names.Contains(reader.LocalName))
                yield return (XElement)XNode.ReadFrom(reader);
            else
                reader.Read();
        }
    }

    public static IEnumerable<XElement> Children(this XElement? parent, string name) =>
        parent?.Elements().Where(child => child.Name.LocalName == name) ?? [];

    public static XElement? Child(this XElement? parent, string name) => parent.Children(name).FirstOrDefault();

    /// <summary>Trimmed; null if the child is absent or empty.</summary>
    public static string? Value(this XElement? parent, string name) =>
        parent.Child(name)?.Value.Trim() is { Length: > 0 } text ? text : null;

    /// <summary>Reads a child as a flag. Returns null if the child is absent or empty.</summary>
    public static bool? Flag(this XElement? parent, string name) => parent.Value(name)?.ToLowerInvariant() switch
    {
        null => null,
        "true" or "1" => true,
        "false" or "0" => false,
        _ => throw new BadMessageException($"{name} must be true or false, not {Names.Quote(parent.Value(name)!)}"),
    };

    private static ReadOnlyMemory<byte> Open(Func<Document, ReadOnlyMemory<byte>> open, Document message)
    {
        try
        {
            return open(message);
        }
        catch (InputException error)
        {
            string cause = error.Message.TrimStart(':', ' ');
            throw new BadMessageException(char.IsAsciiDigit(cause[0]) ? $"line {cause}" : cause);
        }
    }

    private static TextEncoding? DeclaredEncoding(ReadOnlySpan<byte> xml)
    {
        string start = Encoding.ASCII.GetString(xml[..Math.Min(xml.Length, 200)]);
        if (Declaration().Match(start).Groups[1] is not { Success: true } name)
        {
            return null;
        }

        return TextEncoding.Named(name.Value)
            ?? throw new BadMessageException($"its encoding {Names.Quote(name.Value)} is not known");
    }

    // A declaration that can be read byte by byte is not in UTF-16, though some writers always say so.
    [GeneratedRegex("""^\s*<\?xml[^>]*\sencoding\s*=\s*["'](?!utf)([^"']+)""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    // The text is UTF-8 by now, whatever its declaration says.
    private static XmlReader ReaderOf(byte[] text) => XmlReader.Create(
        new StreamReader(new MemoryStream(text)),
        new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, IgnoreWhitespace = true });

    private static void RequireWellFormed(byte[] text, string? root)
    {
        using var reader = ReaderOf(text);
        try
        {
            bool found = root is null;
            while (reader.Read())
            {
                found |= reader.NodeType == XmlNodeType.Element && reader.LocalName == root;
                if (reader.Depth > Deepest)
                    throw new BadMessageException($"its elements are nested more than {Deepest} deep");
            }

            if (!found)
                throw new BadMessageException($"it has no {root} element");
        }
        catch (XmlException error)
        {
            throw new BadMessageException($"it is not well-formed XML: {Names.Shorten(error.Message, 200)}");
        }
    }
}
