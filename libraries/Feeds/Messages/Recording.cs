using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using RailOps.Formats;

namespace RailOps.Feeds;

/// <summary>A message as it came.</summary>
/// <param name="Received">Null in a file that does not say.</param>
public readonly record struct Recorded(DateTimeOffset? Received, ReadOnlyMemory<byte> Body);

/// <summary>
/// The <c>railops.recording/1</c> file: a line of JSON for each message, which a restart goes on with.
/// </summary>
public static class Recording
{
    private const string Family = "railops.recording/", Format = Family + "1";

    /// <summary>UTF-8's byte-order mark, with a character for each byte.</summary>
    private const string Mark = "\u00EF\u00BB\u00BF";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <exception cref="InputException">The file cannot be read, or is a recording of a later version.</exception>
    public static bool IsAt(string path) => IsOurs(path, Head(path));

    /// <summary>Makes the file, or sees that it is one to go on with.</summary>
    /// <exception cref="InputException">The file cannot be written, or holds something else.</exception>
    public static void Begin(string path)
    {
        if (File.Exists(path) && new FileInfo(path).Length > 0 && !IsOurs(path, Head(path)))
            throw new InputException(path, "it is not a recording, so nothing is added to it; name a new file");
        Append(path, []);
    }

    /// <summary>
    /// Each call adds whole lines, or a whole member of a gzip file, so a crash loses nothing that was written before.
    /// </summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Append(string path, IEnumerable<Recorded> messages)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
            var lines = messages.Select(message => Utf8.IsValid(message.Body.Span)
                ? new Line(null, message.Received, Encoding.UTF8.GetString(message.Body.Span), null)
                : new Line(null, message.Received, null, message.Body.ToArray()));

            // The line end comes first, and so closes a line that a crash left open.
            byte[] text = Encoding.UTF8.GetBytes(
                (file.Length == 0 ? JsonSerializer.Serialize(new Line(Format, null, null, null), Json) : "")
                + string.Concat(lines.Select(line => $"\n{JsonSerializer.Serialize(line, Json)}")));
            WriteWhole(
                file,
                path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
                    ? OutputFile.Packed(stream => stream.Write(text))
                    : text);
        }
        catch (Exception error) when (InputException.IsAboutFile(error))
        {
            throw InputException.Cannot("write", path, error);
        }
    }

    /// <summary>
    /// Reads a recording, a file that is just one message, or one with JSON on each line. A line that is damaged is
    /// given as it is.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static IEnumerable<Recorded> Read(string path)
    {
        string first = Head(path);
        bool ours = IsOurs(path, first);
        if (!ours && !first.StartsWith("[{", StringComparison.Ordinal))
        {
            yield return new(null, InputFile.Read(path).Bytes);
            yield break;
        }

        using var lines = Open(path);
        while (lines.ReadLine() is { } line)
        {
            byte[] bytes = Encoding.Latin1.GetBytes(WithoutMark(line));
            if (!string.IsNullOrWhiteSpace(line) && (ours ? Parse(bytes) : new(null, bytes)) is { } message)
                yield return message;
        }
    }

    // Half a gzip member, as a full disk leaves it, would hide all that is added later.
    private static void WriteWhole(FileStream file, byte[] bytes)
    {
        long length = file.Length;
        try
        {
            file.Write(bytes);
        }
        catch (IOException)
        {
            file.SetLength(length);
            throw;
        }
    }

    // Latin-1 gives each byte a character of its own, so a line comes out as the bytes that it was. A crash may have
    // cut one inside a character, and a server may have sent anything, so whether they are text is judged message by
    // message.
    private static StreamReader Open(string path)
    {
        InputException.ThrowIfNoFileName(path);
        try
        {
            return new StreamReader(OpenAsUtf8(path), Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        }
        catch (Exception error) when (InputException.IsAboutFile(error))
        {
            throw InputException.Cannot("read", path, error);
        }
    }

    private static Stream OpenAsUtf8(string path)
    {
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        bool isUtf16 = file.CanSeek && (file.ReadByte(), file.ReadByte()) is (0xFF, 0xFE) or (0xFE, 0xFF);
        if (file.CanSeek)
            file.Position = 0;
        if (!isUtf16)
            return StreamedText.Unpacked(path, file, 2 * InputFile.MaxBytes);

        // An editor has saved this file, so it is small enough to hold in memory.
        file.Dispose();
        return new MemoryStream(InputFile.Decode(InputFile.Read(path)).ToArray());
    }

    private static string WithoutMark(string line) =>
        line.StartsWith(Mark, StringComparison.Ordinal) ? line[Mark.Length..] : line;

    private static bool IsOurs(string path, string head)
    {
        bool ours = head.Contains(Family, StringComparison.Ordinal) && head.StartsWith('{');
        return ours && !head.Contains($"\"{Format}\"", StringComparison.Ordinal)
            ? throw new InputException(path, $"it needs a newer RailOps; this one reads '{Format}'")
            : ours;
    }

    private static string Head(string path)
    {
        using var text = Open(path);
        char[] head = new char[100];
        return WithoutMark(new string(head, 0, text.ReadBlock(head))).TrimStart(' ', '\r', '\n');
    }

    private static Recorded? Parse(byte[] text)
    {
        try
        {
            return JsonSerializer.Deserialize<Line>(text, Json) is { Format: null } line
                ? new(line.At, line.Base64 ?? Encoding.UTF8.GetBytes(line.Text ?? ""))
                : null;
        }
        catch (JsonException)
        {
            return new(null, text);
        }
    }

    private sealed record Line(string? Format, DateTimeOffset? At, string? Text, byte[]? Base64);
}
