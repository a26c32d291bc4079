using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RailOps.Hosting;

namespace RailOps.ControlRoom.Web;

/// <summary>Serves the page from inside the assembly, so that there is nothing to deploy beside it.</summary>
internal static class PageFiles
{
    private const string Folder = "Page/";

    public static void Map(IEndpointRouteBuilder routes)
    {
        var assembly = typeof(PageFiles).Assembly;
        foreach (string resource in assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            string name = resource[Folder.Length..];
            string type = Path.GetExtension(name) switch
            {
                ".html" => "text/html",
                ".css" => "text/css",
                _ => "text/javascript",
            };
            routes.MapGet(
                name == "index.html" ? "/" : $"/{name}",
                () => Results.Stream(assembly.GetManifestResourceStream(resource)!, $"{type}; charset=utf-8"))
                .ExcludeFromDescription().RequireAuthorization(Roles.Viewer);
        }
    }
}
