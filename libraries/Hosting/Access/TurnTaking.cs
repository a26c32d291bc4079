using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace RailOps.Hosting;

/// <summary>Lets only so many costly requests run at once, whoever asks.</summary>
public static class TurnTaking
{
    /// <summary>
    /// These routes share a number of turns. Sending the answer takes none, so a slow reader holds nobody up.
    /// </summary>
    public static RouteGroupBuilder InTurns(this RouteGroupBuilder routes, int atOnce, int waiting, string busy)
    {
        var turns = new ConcurrencyLimiter(new() { PermitLimit = atOnce, QueueLimit = waiting });
        return routes.ProducesProblem(429).AddEndpointFilter(async (call, next) =>
        {
            using var turn = await turns.AcquireAsync(1, call.HttpContext.RequestAborted);
            if (turn.IsAcquired)
                return await next(call);
            await call.HttpContext.RequestServices.GetRequiredService<AuthorizationResultHandler>()
                .RefuseAsync(call.HttpContext, 429, busy);
            return Results.Empty;
        });
    }

    /// <summary>
    /// The same for a part of a gRPC call. The limit on a caller's open requests bounds how many wait.
    /// </summary>
    public static async Task<T> InTurnAsync<T>(this SemaphoreSlim turns, Func<Task<T>> work, CancellationToken gone)
    {
        await turns.WaitAsync(gone);
        try
        {
            return await work();
        }
        finally
        {
            turns.Release();
        }
    }
}
