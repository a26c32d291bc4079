using System.Text.RegularExpressions;
using RailOps.Hosting;

namespace RailOps.FeedGateway;

/// <summary>
/// Fills in what a setting takes from the environment, and keeps all that could be secret out of what people read.
/// </summary>
internal sealed partial class Secrets
{
    /// <summary>Hiding anything shorter would garble the text and give the secret away.</summary>
    private const int Shortest = 4;

    private readonly HashSet<string> _known = [];

    /// <exception cref="SettingException">A variable is not set.</exception>
    public string Expand(string text, string setting) => Variable().Replace(text, found =>
        Environment.GetEnvironmentVariable(found.Groups[1].Value) is { Length: > 0 } value
            ? Keep(value.Trim())
            : throw new SettingException(setting, $"the environment has no {found.Groups[1].Value}"));

    public string Keep(string secret)
    {
        _known.UnionWith(
            secret.Length < Shortest ? [] : [secret, Uri.EscapeDataString(secret), Uri.UnescapeDataString(secret)]);
        return secret;
    }

    public string Hide(string text) =>
        _known
            .OrderByDescending(secret => secret.Length)
            .Aggregate(text, (shown, secret) => shown.Replace(secret, "***", StringComparison.Ordinal));

    /// <summary>A server's error page may repeat the key that it was given.</summary>
    public ReadOnlyMemory<byte> Hide(ReadOnlyMemory<byte> body) =>
        _known.Count == 0
            ? body
            : System.Text.Encoding.Latin1.GetBytes(Hide(System.Text.Encoding.Latin1.GetString(body.Span)));

    [GeneratedRegex(@"\$\{(\w+)\}")]
    private static partial Regex Variable();
}
