using System.Globalization;
using System.Text.Json;
using RailOps.Formats;

namespace RailOps.Feeds.NetworkRail;

/// <summary>
/// Network Rail's JSON, in which numbers are strings and an absent value may be empty, a space or null.
/// </summary>
internal static class JsonItems
{
    private static readonly JsonDocumentOptions Lenient =
        new() { MaxDepth = Payload.Deepest, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <exception cref="JsonException">It is not JSON.</exception>
    public static JsonDocument Parse(ReadOnlyMemory<byte> text)
    {
        if (text.Span.IndexOf("\\u"u8) >= 0)
            RequireWholeCharacters(text.Span);
        return JsonDocument.Parse(text, Lenient);
    }

    public static JsonElement? Member(this JsonElement owner, string name) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out var member) ? member : null;

    /// <summary>Trimmed, and empty if it is absent.</summary>
    public static string Text(this JsonElement owner, string name) => owner.Member(name)?.ToString().Trim() ?? "";

    /// <summary>Reads a time, in POSIX seconds. Returns null if it is absent.</summary>
    public static long? Time(this JsonElement owner, string name) => owner.Text(name) is not { Length: > 0 } text ? null
        : long.TryParse(text, CultureInfo.InvariantCulture, out long time) ? Payload.PosixSeconds(time)
        : throw new BadMessageException($"{name} must be a POSIX time, not {Names.Quote(text)}");

    /// <summary>The rows of a reference file: a list, on its own or under this name.</summary>
    /// <exception cref="InputException">It is no such file.</exception>
    public static List<T> Rows<T>(string path, string list, Func<JsonElement, T> read)
    {
        var rows = new List<T>();
        var text = InputFile.Decode(InputFile.Read(path));
        try
        {
            using var file = Parse(text);
            var items = file.RootElement.Member(list) ?? file.RootElement;
            foreach (var row in items.ValueKind == JsonValueKind.Array
                    ? items.EnumerateArray()
                    : throw new InputException(path, $"it has no list {list}"))
            {
                rows.Add(read(row));
            }

            return rows;
        }
        catch (JsonException error)
        {
            throw new InputException(
                path, (int)(error.LineNumber ?? 0) + 1, (int)(error.BytePositionInLine ?? 0) + 1, "this is not JSON");
        }
        catch (BadMessageException error)
        {
            throw new InputException(path, $"{list}[{rows.Count}]: {error.Message}");
        }
    }

    // A document lets an escape for half a character through, and fails only when that text is asked for.
    private static void RequireWholeCharacters(ReadOnlySpan<byte> text)
    {
        var json = new Utf8JsonReader(
            text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        try
        {
            while (json.Read())
                _ = json.ValueIsEscaped ? json.GetString() : null;
        }
        catch (InvalidOperationException error)
        {
            var before = text[..(int)json.TokenStartIndex];
            throw new JsonException(
                error.Message, null, before.Count((byte)'\n'), before.Length - before.LastIndexOf((byte)'\n') - 1);
        }
    }
}
