using System.Net;
using System.Net.Http.Json;
using RailOps.Hosting;
using RailOps.Simulation;
using RailOps.Tests.Live;

namespace RailOps.Tests.Access;

internal static class Callers
{
    private static readonly HttpClient Web =
        new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });

    /// <summary>A token for each role, named like it.</summary>
    public static string[] Tokens =>
        [
            .. Roles.All.SelectMany(role =>
                (string[])[$"Tokens:{role}:Secret={SecretOf(role)}", $"Tokens:{role}:Roles={role}"]),
        ];

    public static string SecretOf(string role) => $"not-the-secret-of-any-real-{role}";

    public static RailOpsClient As(this Rig rig, string? token) => new(rig.Host.Grpc, rig.Host.Grpc, token);

    /// <summary>A GET, unless there is a body.</summary>
    public static Task<HttpResponseMessage> Call(this Rig rig, string? token, string path, object? body = null) =>
        Send(
            new(body is null ? HttpMethod.Get : HttpMethod.Post, new Uri(rig.Host.Http, path))
            {
                Content = body is null ? null : JsonContent.Create(body),
            },
            token);

    /// <summary>With no message, which is enough to see whether it is let in.</summary>
    public static Task<HttpResponseMessage> CallGrpc(this Rig rig, string? token, string path) => Send(
        new(HttpMethod.Post, new Uri(rig.Host.Grpc, path))
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = new ByteArrayContent([]) { Headers = { ContentType = new("application/grpc") } },
        },
        token);

    public static async Task<int> Status(this Task<HttpResponseMessage> call)
    {
        using var response = await call;
        return (int)response.StatusCode;
    }

    private static Task<HttpResponseMessage> Send(HttpRequestMessage request, string? token)
    {
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        return Web.SendAsync(request, Rig.Stop);
    }
}
