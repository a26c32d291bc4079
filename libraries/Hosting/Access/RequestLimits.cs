using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace RailOps.Hosting;

/// <summary>
/// Keeps any one caller from taking the time that the control loop needs. A few requests wait, and the rest are
/// refused.
/// </summary>
/// <remarks>
/// ASP.NET Core's own middleware never stops its limiter's timer, which would keep a stopped host in memory.
/// </remarks>
internal sealed class RequestLimits : IMiddleware, IDisposable
{
    private const int MostWaiting = 8, MostOpen = 200, SecondsOfBurst = 5;

    private readonly AuthorizationResultHandler _doorman;
    private readonly PartitionedRateLimiter<HttpContext>[] _limits;
    private readonly PartitionedRateLimiter<HttpContext> _all;

    public RequestLimits(AccessSettings access, AuthorizationResultHandler doorman)
    {
        _doorman = doorman;
        _limits =
        [
            ByCaller(_ => true, caller =>
                Bucket(caller, access.RequestsPerSecond, SecondsOfBurst * access.RequestsPerSecond)),
            ByCaller(IsChange, caller => Bucket(caller, access.ChangesPerMinute / 60.0, access.ChangesPerMinute)),
            ByCaller(_ => true, caller =>
                RateLimitPartition.GetConcurrencyLimiter(caller, _ => new() { PermitLimit = MostOpen })),
        ];
        _all = PartitionedRateLimiter.CreateChained(_limits);
    }

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        using var lease = await _all.AcquireAsync(context, 1, context.RequestAborted);
        await (lease.IsAcquired
            ? next(context)
            : _doorman.RefuseAsync(context, 429, "too many requests; ask again in a moment"));
    }

    public void Dispose()
    {
        // A chain does not dispose of its links.
        _all.Dispose();
        Array.ForEach(_limits, limit => limit.Dispose());
    }

    private static bool IsChange(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetOrderedMetadata<IAuthorizeData>()
            .Any(wanted => wanted.Policy == Roles.Controller) == true;

    // A health check must not fail because somebody else at its address has been busy.
    private static PartitionedRateLimiter<HttpContext> ByCaller(
        Func<HttpContext, bool> counts, Func<string, RateLimitPartition<string>> limit) =>
        PartitionedRateLimiter.Create<HttpContext, string>(context =>
            !counts(context) || context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null
                ? RateLimitPartition.GetNoLimiter("")
                : limit(context.User.Identity?.Name is { } name
                    ? $"by {name}"
                    : $"from {context.Connection.RemoteIpAddress}"));

    private static RateLimitPartition<string> Bucket(string caller, double perSecond, int burst)
    {
        int tokens = (int)Math.Ceiling(perSecond / 10);
        return RateLimitPartition.GetTokenBucketLimiter(caller, _ => new()
        {
            TokenLimit = burst,
            TokensPerPeriod = tokens,
            ReplenishmentPeriod = TimeSpan.FromSeconds(tokens / perSecond),
            QueueLimit = MostWaiting,
            AutoReplenishment = false,
        });
    }
}
