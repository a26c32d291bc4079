using System.ComponentModel;
using System.Text.Json;

namespace RailOps.Formats;

/// <summary>
/// Where each key and value of a JSON text stands, numbered in order. A key is followed by its value, and a list or
/// object by its contents. <see cref="JsonDocument"/> would do, but in a process that has just started it makes loading
/// take half as long again.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JsonTokens
{
    private const int MaxDepth = 32;

    private static readonly JsonReaderOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = MaxDepth };

    private readonly ReadOnlyMemory<byte> _text;
    private readonly Token[] _tokens;

    /// <exception cref="JsonException">
    /// The text is not JSON, even allowing for comments and trailing commas.
    /// </exception>
    public JsonTokens(ReadOnlyMemory<byte> text)
    {
        _text = text;
        _tokens = new Token[(text.Length / 6) + 1];
        var reader = new Utf8JsonReader(text.Span, Lenient);
        int[] openAtDepth = new int[MaxDepth + 1];
        for (int count = 0; reader.Read();)
        {
            if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray)
            {
                _tokens[openAtDepth[reader.CurrentDepth]].Extent = count;
                continue;
            }

            if (count == _tokens.Length)
                Array.Resize(ref _tokens, 2 * count);
            int quotes = reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName ? 2 : 0;
            if (reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray)
                openAtDepth[reader.CurrentDepth] = count;
            _tokens[count++] =
                new Token { Start = (int)reader.TokenStartIndex, Extent = -(reader.ValueSpan.Length + quotes) };
        }
    }

    public int Offset(int token) => _tokens[token].Start;

    /// <summary>The token as it is written, quotes and all; of a list or object, its opening bracket.</summary>
    public ReadOnlySpan<byte> Raw(int token) =>
        _text.Span.Slice(_tokens[token].Start, Math.Max(1, -_tokens[token].Extent));

    /// <summary>The first token after this one and its contents.</summary>
    public int After(int token) => Math.Max(token + 1, _tokens[token].Extent);

    private struct Token
    {
        public int Start;

        /// <summary>
        /// For a list or object, the token after its contents; for anything else, minus its length in bytes.
        /// </summary>
        public int Extent;
    }
}
