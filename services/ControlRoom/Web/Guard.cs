using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using RailOps.Formats;

namespace RailOps.ControlRoom.Web;

/// <summary>
/// Keeps other web sites out. One could otherwise have a controller's browser send a write, or point a name of its own at this address
/// and read the answers.
/// </summary>
internal sealed class Guard(RequestDelegate next, RoomSettings settings)
{
    private const int LargestBody = 1 << 20;

    private readonly string[] _hosts = ["localhost", .. settings.Hosts.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)];

    /// <summary>gRPC has a port of its own, which no browser can use, and health checks say nothing of the railway.</summary>
    public static bool Concerns(HttpContext context) =>
        !HttpProtocol.IsHttp2(context.Request.Protocol) && !context.Request.Path.StartsWithSegments("/health");

    public Task InvokeAsync(HttpContext context)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'";
        (headers.XContentTypeOptions, headers.CacheControl) = ("nosniff", "no-cache");
        if (!IPAddress.TryParse(request.Host.Host, out _) && !_hosts.Contains(request.Host.Host, StringComparer.OrdinalIgnoreCase))
        {
            throw new ProblemException(
                403, $"this control room is not called {Names.Quote(request.Host.Host)}; add the name to Room:Hosts");
        }

        bool reads = (HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method)) && request.Headers.Upgrade.Count == 0;
        if (!reads && IsForeign(request))
            throw new ProblemException(403, "a page of another origin may not use this control room");
        context.Features.Get<IHttpMaxRequestBodySizeFeature>()!.MaxRequestBodySize = LargestBody;
        return next(context);
    }

    // Programs send neither header. The scheme is not compared, since a proxy in front may have taken TLS off.
    private static bool IsForeign(HttpRequest request) => request.Headers.Origin is [{ } origin, ..]
        ? !string.Equals(origin.Split("://", 2)[^1], request.Host.Value, StringComparison.OrdinalIgnoreCase)
        : request.Headers["Sec-Fetch-Site"] is [not ("same-origin" or "none"), ..];
}
