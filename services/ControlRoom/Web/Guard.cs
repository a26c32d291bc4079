using System.Net;
using Grpc.AspNetCore.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Sources;
using RailOps.Formats;
using RailOps.Hosting;

namespace RailOps.ControlRoom.Web;

/// <summary>
/// Keeps other web sites out. One could otherwise have a controller's browser send a write, or point a name of its own
/// at this address and read the answers.
/// </summary>
internal sealed class Guard(RequestDelegate next, RoomSettings settings, AccessSettings access, Tokens tokens)
{
    private const int LargestBody = 1 << 20;

    private readonly string[] _hosts =
        ["localhost", .. settings.Hosts.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)];
    private readonly Uri? _publicAddress = access.PublicAddress is { } address ? new(address) : null;

    /// <summary>
    /// No page can make a gRPC call to another origin, and probes say next to nothing of the railway.
    /// </summary>
    public static bool Concerns(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<GrpcMethodMetadata>() is null
            && !Telemetry.IsProbe(context.Request.Path);

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-cache";

        // A browser sends no credentials to a strange name.
        if (!tokens.Required && !IsOwnName(request.Host.Host))
        {
            throw new ProblemException(
                403, $"this control room is not called {Names.Quote(request.Host.Host)}; add the name to Room:Hosts");
        }

        bool reads = (HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method))
            && request.Headers.Upgrade.Count == 0;
        if (!reads && IsForeign(request))
        {
            throw new ProblemException(
                403,
                "a page of another origin may not use this control room; behind a proxy,"
                    + " give its address as Access:PublicAddress");
        }

        context.Features.Get<IHttpMaxRequestBodySizeFeature>()!.MaxRequestBodySize = LargestBody;
        return next(context);
    }

    private bool IsOwnName(string name) =>
        IPAddress.TryParse(name, out _) || _hosts.Contains(name, StringComparer.OrdinalIgnoreCase)
        || string.Equals(name, _publicAddress?.Host, StringComparison.OrdinalIgnoreCase)
        || string.Equals(name, _publicAddress?.IdnHost, StringComparison.OrdinalIgnoreCase);

    // Programs send neither header.
    private bool IsForeign(HttpRequest request) => request.Headers.Origin is [{ } origin, ..]
        ? !IsOriginOf(request, origin) && !IsPublicOrigin(origin)
        : request.Headers["Sec-Fetch-Site"] is [not ("same-origin" or "none"), ..];

    // The scheme is not compared, since a proxy in front may have taken TLS off.
    private static bool IsOriginOf(HttpRequest request, string origin) =>
        string.Equals(origin.Split("://", 2)[^1], request.Host.Value, StringComparison.OrdinalIgnoreCase);

    // A proxy such as nginx puts this service's own address in the Host header, so only the settings know where
    // browsers come from.
    private bool IsPublicOrigin(string origin) =>
        _publicAddress is { } own && Uri.TryCreate(origin, UriKind.Absolute, out var given)
        && (given.Scheme, given.IdnHost, given.Port) == (own.Scheme, own.IdnHost, own.Port);
}
