using System.Net.Http.Headers;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace RailOps.Hosting;

/// <summary>
/// The tokens of the settings. They are looked up by their hashes, so the time taken tells nothing of a secret.
/// </summary>
public sealed class Tokens
{
    private readonly Dictionary<string, (string? Name, string Roles)> _byHash = [];

    /// <exception cref="SettingException">Two have the same secret.</exception>
    public Tokens(List<(string Name, TokenSettings Settings)> given, AccessSettings access)
    {
        foreach (var (name, token) in given.Where(token => token.Settings.Secret is not null))
        {
            if (!_byHash.TryAdd(Hash(token.Secret!), (name, token.Roles!)))
                throw new SettingException($"Tokens:{name}:Secret", "another token has the same");
        }

        Required = _byHash.Count > 0 || access.Issuer is not null;
        _byHash[Hash(Own)] = (null, string.Join(',', Roles.All));
    }

    /// <summary>
    /// Whether callers must authenticate. If the settings name neither a token nor an issuer, anybody on this machine
    /// may do anything.
    /// </summary>
    public bool Required { get; }

    /// <summary>The token with which the process calls itself.</summary>
    public string Own { get; } = RandomNumberGenerator.GetHexString(48);

    public ClaimsPrincipal? Holder(HttpRequest request) =>
        (Required ? Offered(request) : Own) is { } secret && _byHash.TryGetValue(Hash(secret), out var token)
            ? Roles.Caller(token.Name, token.Roles.Split(','))
            : null;

    // A browser can give a token only as the password of basic authentication.
    private static string? Offered(HttpRequest request)
    {
        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
            || header.Parameter is not { } text)
        {
            return null;
        }

        if (header.Scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
            return text;
        byte[] login = new byte[text.Length];
        return header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(text, login, out int length)
            ? Encoding.UTF8.GetString(login, 0, length).Split(':', 2)[^1]
            : null;
    }

    private static string Hash(string secret) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}

internal sealed class TokenHandler(
    Tokens tokens, IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "Token";

    protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(
        tokens.Holder(Request) is { } caller
            ? AuthenticateResult.Success(new(caller, Name))
            : AuthenticateResult.NoResult());
}
