using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Infrastructure;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace RailOps.Hosting;

/// <summary>Lets a request in for as long as its credential lasts, or says why not.</summary>
internal sealed partial class AuthorizationResultHandler(
    AccessSettings access, TimeProvider time, ILogger<AuthorizationResultHandler> log)
    : IAuthorizationMiddlewareResultHandler
{
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(40);

    private readonly Tally _refused =
        new("railops.requests.refused", "reason", "unauthenticated", "forbidden", "limit");

    public async Task HandleAsync(
        RequestDelegate next, HttpContext context, AuthorizationPolicy policy, PolicyAuthorizationResult result)
    {
        if (result.Succeeded)
        {
            // A stream would otherwise outlive the token or the session that opened it.
            var expires = context.Features
                .Get<IAuthenticateResultFeature>()?.AuthenticateResult?.Properties?.ExpiresUtc;
            using var timer = expires - time.GetUtcNow() + Issuer.Skew is { } left && left < LongestTimer
                ? time.CreateTimer(
                    _ => context.Abort(), null, left > TimeSpan.Zero ? left : TimeSpan.Zero, Timeout.InfiniteTimeSpan)
                : null;
            await next(context);
        }
        else if (result.Forbidden)
        {
            var wanted = policy.Requirements.OfType<RolesAuthorizationRequirement>()
                .SelectMany(one => one.AllowedRoles);
            await RefuseAsync(
                context,
                403,
                $"this needs the role {string.Join(" or ", wanted)}, which {context.User.Identity?.Name} lacks");
        }
        else if (context.Request.Path == "/" && access.ClientId is not null)
        {
            await SignInAsync(context);
        }
        else
        {
            context.Response.Headers.WWWAuthenticate = context.Request.Path == "/"
                ? "Basic realm=\"RailOps\""
                : "Bearer";
            await RefuseAsync(context, 401, "sign in, or send a valid token as 'Authorization: Bearer …'");
        }
    }

    public Task RefuseAsync(HttpContext context, int status, string cause)
    {
        _refused.Add(status switch { 401 => "unauthenticated", 403 => "forbidden", _ => "limit" });
        context.Response.Headers.RetryAfter = status == 429 ? "1" : null;
        return RefusalPage.WriteAsync(context, access, status, cause);
    }

    // At a change of shift the issuer must ask who is there, though it still knows the person who has left.
    private async Task SignInAsync(HttpContext context)
    {
        var challenge = new OpenIdConnectChallengeProperties
        {
            RedirectUri = access.PublicAddress ?? "/",
            Prompt = context.Request.Query.ContainsKey("anew") ? "login" : null,
        };
        try
        {
            await context.ChallengeAsync(OpenIdConnectDefaults.AuthenticationScheme, challenge);
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            string cause = Issuer.Explain(error, access);
            CannotSignIn(cause, error);
            await RefusalPage.WriteAsync(context, access, 503, $"nobody can sign in: {cause}");
        }
    }

    [LoggerMessage(LogLevel.Warning, "Nobody can sign in: {Cause}")]
    private partial void CannotSignIn(string cause, Exception error);
}
