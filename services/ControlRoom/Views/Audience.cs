using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using RailOps.Hosting;

namespace RailOps.ControlRoom.Views;

/// <summary>Whom a view is for. Duties name people, so only controllers are shown them.</summary>
internal sealed record Audience(bool SeesDuties)
{
    public static Audience Of(ClaimsPrincipal caller) => new(caller.IsInRole(Roles.Controller));

    /// <summary>Lets a route take its caller's audience as a parameter.</summary>
    public static ValueTask<Audience?> BindAsync(HttpContext context) => new(Of(context.User));
}
