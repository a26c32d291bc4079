using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RailOps.ControlRoom.Inputs;
using RailOps.Hosting;
using RailOps.Storage;

namespace RailOps.ControlRoom.Web;

/// <param name="Name">Null where nobody is authenticated, and each write says who makes it.</param>
internal sealed record CallerView(string? Name, string[] Roles, bool CanSignOut);

/// <summary>The routes that are about the system and not the railway.</summary>
internal static class KeeperRoutes
{
    private const string Gzip = "application/gzip";

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/me", (ClaimsPrincipal caller, AccessSettings access) =>
                new CallerView(
                    caller.Identity?.Name, [.. Roles.All.Where(caller.IsInRole)], access.ClientId is not null))
            .WithSummary("The caller's name and roles").RequireAuthorization(Roles.Any);
        api.MapPost("/sign-out", SignOutAsync).WithSummary("End this browser's session").Produces<CallerView>()
            .RequireAuthorization(Roles.Recognised);
        api.MapGroup("").InTurns(atOnce: 1, waiting: 0, "another backup is being made").MapGet("/backup", BackUpAsync)
            .WithSummary("A backup of the running railway").Produces<byte[]>(200, Gzip)
            .RequireAuthorization(Roles.Controller);
    }

    private static async Task<IResult> SignOutAsync(HttpContext context, AccessSettings access)
    {
        if (access.ClientId is null)
            throw ProblemException.Missing("nobody signs in here");
        await context.SignOutAsync(CookieAuthenticationDefaults.AuthenticationScheme);

        // Somebody without a role signs out by a plain form, and must be led on from there.
        return RefusalPage.IsWantedBy(context.Request)
            ? Results.Redirect("/?anew")
            : Results.Ok(new CallerView(null, [], CanSignOut: false));
    }

    // The backup is made whole before it is sent, so that a failure is never taken for a short backup.
    private static async Task<IResult> BackUpAsync(IStateStore store, TimeProvider time)
    {
        var backup = new MemoryStream();
        var now = time.GetUtcNow();
        try
        {
            await Backup.WriteAsync(store, backup, now);
        }
        catch (IOException error)
        {
            throw ProblemException.Unavailable(error.Message);
        }

        backup.Position = 0;
        return Results.File(backup, Gzip, $"railops-{now:yyyyMMdd-HHmmss}.backup");
    }
}
