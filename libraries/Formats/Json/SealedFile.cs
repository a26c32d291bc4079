using System.ComponentModel;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace RailOps.Formats;

/// <summary>
/// A kind of JSON file that holds a fitted model. Nobody can see a wrong digit in one, so a checksum of the content
/// goes with it.
/// </summary>
/// <param name="IfForeign">What to say of a file of another kind.</param>
/// <param name="IfDamaged">What to say of one that has been changed.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record SealedFile<T>(FileFormat Format, string IfForeign, string IfDamaged)
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public void Write(string path, T model)
    {
        var json = JsonSerializer.SerializeToElement(model, Options);
        OutputFile.Write(path, file =>
            JsonSerializer.Serialize(file, new Content(Format.Tag, Checksum(json), json), Options));
    }

    /// <exception cref="InputException">The file is damaged, or is not of this kind and version.</exception>
    public T Read(Document document)
    {
        var text = InputFile.Decode(document);
        string? tag = null;
        try
        {
            tag = FormatOf(text.Span);
            if (tag is not null && Format.Objection(tag) is { } objection)
                throw new InputException(document.Name, objection);
            if (JsonSerializer.Deserialize<Content>(text.Span, Options) is { } content
                && content.Sha256 == Checksum(content.Model))
            {
                return content.Model.Deserialize<T>(Options) ?? throw new JsonException();
            }
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            // Where in a megabyte of numbers the fault lies is of no use to anybody.
        }

        throw new InputException(document.Name, tag is null ? IfForeign : IfDamaged);
    }

    // Reading stops at the format tag, so that a file that is cut short is still known for what it is.
    private static string? FormatOf(ReadOnlySpan<byte> text)
    {
        for (var json = new Utf8JsonReader(text); json.Read();)
        {
            if (json is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 } && json.ValueTextEquals("format")
                && json.Read())
            {
                return json.GetString();
            }
        }

        return null;
    }

    // The checksum covers what the file says. Its layout does not count, and nor do members that a later RailOps adds
    // to the model's types.
    private static string Checksum(JsonElement model) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Canonical(model))));

    private static string Canonical(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object =>
            $"{{{string.Join(',', json.EnumerateObject().Select(Canonical).Order(StringComparer.Ordinal))}}}",
        JsonValueKind.Array => $"[{string.Join(',', json.EnumerateArray().Select(Canonical))}]",
        JsonValueKind.Number => $"{BitConverter.DoubleToUInt64Bits(json.GetDouble() + 0.0):x}",
        JsonValueKind.String => $"\"{json.GetString()}\"",
        _ => json.GetRawText(),
    };

    private static string Canonical(JsonProperty member) => $"{member.Name}:{Canonical(member.Value)}";

    private sealed record Content(string Format, string Sha256, JsonElement Model);
}
