using System.Security.Authentication;
using System.Security.Claims;
using System.Text.Json;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace RailOps.Hosting;

/// <summary>
/// What the OpenID Connect issuer's word is taken for: programs' bearer tokens, and people's signing in.
/// </summary>
internal sealed class Issuer(AccessSettings access, HostSettings host, Certificates trust)
{
    /// <summary>How far the issuer's clock may differ from ours.</summary>
    public static readonly TimeSpan Skew = TimeSpan.FromSeconds(30);

    private static readonly string[] NameClaims = ["preferred_username", "email", "name", "client_id", "sub"];

    private bool IsSecure => access.Issuer!.StartsWith("https:", StringComparison.Ordinal);

    private CookieSecurePolicy CookiePolicy =>
        access.PublicAddress?.StartsWith("https:", StringComparison.Ordinal) == true
            ? CookieSecurePolicy.Always
            : CookieSecurePolicy.SameAsRequest;

    /// <summary>Why a step of signing in failed, for the person who tried.</summary>
    public static string Explain(Exception error, AccessSettings access)
    {
        // The handler keeps the issuer's own words in the exception's data.
        if (error.Data["error"] is string code)
        {
            string description = error.Data["error_description"] is string { Length: > 0 } said ? $" ({said})" : "";
            return $"{access.Issuer} refused, with {code}{description}";
        }

        if (error.GetBaseException() is AuthenticationException)
        {
            return $"the certificate of {access.Issuer} is not trusted; it must be for that name, and from an authority"
                + " that the system or Host:TrustedRoots has";
        }

        for (var cause = error; cause is not null; cause = cause.InnerException)
        {
            if (cause is HttpRequestException or IOException or OperationCanceledException)
                return $"{access.Issuer} does not answer ({cause.Message.TrimEnd('.')})";
        }

        return error.Message;
    }

    public void ForPrograms(JwtBearerOptions bearer)
    {
        bearer.Authority = access.Issuer;
        bearer.Audience = access.Audience;
        bearer.RequireHttpsMetadata = IsSecure;
        bearer.BackchannelHttpHandler = Backchannel();
        bearer.BackchannelTimeout = TimeSpan.FromSeconds(10);
        bearer.MapInboundClaims = false;
        bearer.SaveToken = false;
        bearer.TokenValidationParameters.ClockSkew = Skew;
        bearer.Events.OnTokenValidated = context => Task.FromResult(context.Principal = CallerOf(context.Principal!));
    }

    public void ForSessions(CookieAuthenticationOptions session)
    {
        session.Cookie.Name = $"{host.Name}-session";
        session.Cookie.SecurePolicy = CookiePolicy;
        session.ExpireTimeSpan = TimeSpan.FromHours(access.SessionHours);
        session.SlidingExpiration = false;
    }

    public void ForPeople(OpenIdConnectOptions signIn)
    {
        signIn.Authority = access.Issuer;
        signIn.ClientId = access.ClientId;
        signIn.ClientSecret = access.ClientSecret;
        signIn.BackchannelHttpHandler = Backchannel();
        signIn.BackchannelTimeout = TimeSpan.FromSeconds(10);
        signIn.RequireHttpsMetadata = IsSecure;
        signIn.MapInboundClaims = false;
        signIn.TokenValidationParameters.ClockSkew = Skew;
        signIn.SignInScheme = CookieAuthenticationDefaults.AuthenticationScheme;

        // An answer in the query comes back by a plain navigation, so no cookie has to be sent to other sites' posts.
        signIn.ResponseType = OpenIdConnectResponseType.Code;
        signIn.ResponseMode = OpenIdConnectResponseMode.Query;
        foreach (var cookie in (CookieBuilder[])[signIn.NonceCookie, signIn.CorrelationCookie])
        {
            cookie.SameSite = SameSiteMode.Lax;
            cookie.SecurePolicy = CookiePolicy;
        }

        signIn.Events.OnRedirectToIdentityProvider = context =>
        {
            if (access.PublicAddress is { } address)
                context.ProtocolMessage.RedirectUri = address.TrimEnd('/') + signIn.CallbackPath;
            return Task.CompletedTask;
        };
        signIn.Events.OnTicketReceived = context => Task.FromResult(context.Principal = CallerOf(context.Principal!));
        signIn.Events.OnRemoteFailure = RefuseAsync;
    }

    private static IEnumerable<string> At(JsonElement value, string[] path) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => At(item, path)),
        JsonValueKind.Object when path is [var name, ..] && value.TryGetProperty(name, out var inner) =>
            At(inner, path[1..]),
        JsonValueKind.String when path is [] => [value.GetString()!],
        _ => [],
    };

    private Task RefuseAsync(RemoteFailureContext context)
    {
        context.HandleResponse();
        return RefusalPage.WriteAsync(
            context.HttpContext, access, 401, $"signing in failed: {Explain(context.Failure!, access)}");
    }

    private SocketsHttpHandler Backchannel() => new()
    {
        UseProxy = !new Uri(access.Issuer!).IsLoopback,
        SslOptions = { RemoteCertificateValidationCallback = trust.Accepts },
    };

    private ClaimsPrincipal CallerOf(ClaimsPrincipal vouched)
    {
        string[] path = access.RoleClaim.Split('.');
        var nested = vouched.FindAll(claim => claim.Type == path[0] && claim.ValueType == "JSON")
            .SelectMany(claim => At(JsonElement.Parse(claim.Value), path[1..]));
        var roles = vouched.FindAll(access.RoleClaim).Select(claim => claim.Value).Concat(nested)
            .Where(role => role.StartsWith(access.RolePrefix, StringComparison.Ordinal))
            .Select(role => role[access.RolePrefix.Length..]);
        return Roles.Caller(NameClaims.Select(vouched.FindFirstValue).FirstOrDefault(name => name is { Length: > 0 })
            ?? "unnamed", roles);
    }
}
