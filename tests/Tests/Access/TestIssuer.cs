using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace RailOps.Tests.Access;

/// <summary>
/// An OpenID Connect issuer on loopback, with the code flow and PKCE. Its page has a link for each desk.
/// </summary>
internal sealed class TestIssuer : IAsyncDisposable
{
    public const string ClientId = "room", ClientSecret = "the room's secret";

    private static readonly Dictionary<string, string[]> Desks = new()
    {
        ["north desk"] = ["controller"],
        ["visitor"] = ["viewer"],
        ["clerk"] = ["accounts"],
    };

    private readonly RsaSecurityKey _key = new(RSA.Create(2048)) { KeyId = "one" };
    private readonly ConcurrentDictionary<string, (string Desk, IQueryCollection Asked)> _codes = [];
    private readonly WebApplication _app;

    private TestIssuer(Func<IResult>? answerToPush)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRouting();
        _app = builder.Build();
        _app.MapGet("/.well-known/openid-configuration", () => new
        {
            issuer = Address,
            authorization_endpoint = $"{Address}/authorize",
            token_endpoint = $"{Address}/token",
            jwks_uri = $"{Address}/keys",
            pushed_authorization_request_endpoint = answerToPush is null ? "" : $"{Address}/push",
        });
        var key = _key.Rsa.ExportParameters(includePrivateParameters: false);
        var n = Base64Url.EncodeToString(key.Modulus);
        var e = Base64Url.EncodeToString(key.Exponent);
        _app.MapGet("/keys", () => new { keys = new[] { new { kty = "RSA", kid = _key.KeyId, n, e } } });
        _app.MapGet("/authorize", Authorize);
        _app.MapPost("/token", RedeemAsync);
        _app.MapPost("/push", () => answerToPush?.Invoke());
    }

    public string Address => _app.Urls.Single();

    public string[] Settings =>
        [$"Access:Issuer={Address}", $"Access:ClientId={ClientId}", $"Access:ClientSecret={ClientSecret}"];

    /// <param name="answerToPush">With it, the issuer asks for pushed authorization requests.</param>
    public static async Task<TestIssuer> Start(Func<IResult>? answerToPush = null)
    {
        var issuer = new TestIssuer(answerToPush);
        await issuer._app.StartAsync();
        return issuer;
    }

    public string Token(string name, string[] roles, Action<SecurityTokenDescriptor>? change = null)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = Address,
            Audience = "railops",
            NotBefore = DateTime.UtcNow.AddHours(-1),
            Expires = DateTime.UtcNow.AddHours(1),
            Claims = new Dictionary<string, object>
            {
                ["sub"] = $"{Guid.NewGuid()}",
                ["preferred_username"] = name,
                ["roles"] = roles,
            },
            SigningCredentials = new(_key, SecurityAlgorithms.RsaSha256),
        };
        change?.Invoke(token);
        return new JsonWebTokenHandler().CreateToken(token);
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private IResult Authorize(HttpRequest request)
    {
        var links = Desks.Keys.Select(desk =>
        {
            string code = $"{Guid.NewGuid():N}";
            _codes[code] = (desk, new QueryCollection(request.Query.ToDictionary()));
            var answer = new QueryBuilder { { "code", code }, { "state", request.Query["state"].ToString() } };
            return $"<a href='{request.Query["redirect_uri"]}{answer}'>{desk}</a>";
        });
        return Results.Content($"<p>prompt={request.Query["prompt"]}</p>{string.Concat(links)}", "text/html");
    }

    private async Task<IResult> RedeemAsync(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        string challenge =
            Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes(form["code_verifier"].ToString())));
        if (!_codes.TryRemove(form["code"].ToString(), out var grant) || form["client_secret"] != ClientSecret
            || grant.Asked["code_challenge"] != challenge || grant.Asked["redirect_uri"] != form["redirect_uri"])
        {
            return Results.BadRequest(new { error = "invalid_grant" });
        }

        string proof = Token(grant.Desk, Desks[grant.Desk], token =>
            (token.Audience, token.Claims["nonce"]) = (ClientId, $"{grant.Asked["nonce"]}"));
        return Results.Ok(new { id_token = proof, access_token = "unused", token_type = "Bearer" });
    }
}
