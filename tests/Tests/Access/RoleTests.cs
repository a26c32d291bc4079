using System.Net.Http.Json;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text.Json;
using Grpc.Core;
using Microsoft.AspNetCore.Routing;
using Microsoft.IdentityModel.Tokens;
using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Tests.Live;
using static RailOps.Tests.Access.Callers;

namespace RailOps.Tests.Access;

public sealed class RoleTests : IAsyncLifetime
{
    private const string Nobody = "", Anybody = "*", AnyRole = "viewer controller feed", Viewers = "viewer controller";

    /// <summary>Besides these, a GET is for viewers and a POST for controllers.</summary>
    private static readonly Dictionary<string, string> Exceptions = new()
    {
        ["/health/live"] = Anybody,
        ["/health/ready"] = Anybody,
        ["/health/store"] = Anybody,
        ["/api/me"] = AnyRole,
        ["/api/sign-out"] = $"{AnyRole} {Nobody}",
        ["/api/backup"] = "controller",
        ["/api/crews/duty"] = "controller",
        ["/api/crews/sheet"] = "controller",
        ["/api/crews/chart"] = "controller",
        ["/railops.v1.Tracking/Report"] = "feed",
        ["/railops.v1.Tracking/GetState"] = AnyRole,
        ["/railops.v1.Plans/GetPlan"] = Viewers,
        ["/railops.v1.Plans/WatchPlans"] = Viewers,
        ["/railops.v1.Plans/GetPassengerNews"] = Viewers,
        ["/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"] = AnyRole,
        ["/grpc.reflection.v1.ServerReflection/ServerReflectionInfo"] = AnyRole,
    };

    private TestIssuer _issuer = null!;
    private Rig _rig = null!;

    public async ValueTask InitializeAsync()
    {
        _issuer = await TestIssuer.Start();
        _rig = await Rig.Start(settings: [.. Callers.Tokens, $"Access:Issuer={_issuer.Address}"]);
    }

    public async ValueTask DisposeAsync()
    {
        await _rig.DisposeAsync();
        await _issuer.DisposeAsync();
    }

    [Fact]
    public async Task Every_route_refuses_a_missing_or_wrong_role_and_admits_the_right_one()
    {
        var routes = _rig.Part<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Where(route => !route.RoutePattern.RawText!.Contains("unimplemented", StringComparison.Ordinal)).ToList();
        (string? Token, string? Role)[] callers =
        [
            (null, null), ("not-a-token-that-anybody-has-been-given", null),
            (_issuer.Token("clerk", ["accounts"]), Nobody),
            .. Roles.All.SelectMany(role =>
                ((string?, string?)[])[(SecretOf(role), role), (_issuer.Token(role, [role]), role)]),
        ];

        Assert.True(routes.Count > 60);
        foreach (var route in routes)
        {
            string path = $"/{route.RoutePattern.RawText!.TrimStart('/').Replace("{documentName}", "v1")}";
            bool grpc = route.Metadata.GetMetadata<Grpc.AspNetCore.Server.GrpcMethodMetadata>() is not null;
            bool posts = route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods is ["POST"];
            string admitted = Exceptions.GetValueOrDefault(path, posts ? "controller" : Viewers);
            foreach (var (token, role) in callers)
            {
                int status = await (grpc ? _rig.CallGrpc(token, path) : _rig.Call(token, path, posts ? new { } : null))
                    .Status();
                int? refusal = admitted == Anybody ? null
                    : role is null ? 401 : admitted.Split(' ').Contains(role) ? null : 403;
                Assert.Equal((path, role, refusal), (path, role, status is 401 or 403 ? status : null));
            }
        }
    }

    [Fact]
    public async Task A_token_that_is_expired_forged_unsigned_or_meant_for_another_is_refused()
    {
        Action<SecurityTokenDescriptor>[] flaws =
        [
            token => token.Expires = DateTime.UtcNow.AddMinutes(-1),
            token => token.Audience = "another service",
            token => token.Issuer = "http://127.0.0.1:1",
            token => token.SigningCredentials =
                new(new RsaSecurityKey(RSA.Create(2048)) { KeyId = "one" }, SecurityAlgorithms.RsaSha256),
            token => token.SigningCredentials = null,
        ];

        Assert.Equal(200, await _rig.Call(_issuer.Token("a", ["viewer"]), "api/plan").Status());
        foreach (var flaw in flaws)
            Assert.Equal(401, await _rig.Call(_issuer.Token("a", ["viewer"], flaw), "api/plan").Status());
    }

    [Fact]
    public async Task The_audit_log_names_whoever_was_authenticated_and_a_feed_cannot_decide()
    {
        using var feed = _rig.As(SecretOf("feed"));
        using var program = _rig.As(SecretOf("controller"));
        var declaring = new ReportBatch { Author = "somebody else", Declarations = { Rig.Blocked("A", "B") } };

        await feed.SendAsync(new ReportBatch { Reports = { Rig.Left("1", "A", "7:50") } }, Rig.Stop);
        var refusal = await Assert.ThrowsAsync<RpcException>(() => feed.SendAsync(declaring, Rig.Stop));
        await program.Tracking.DeclareDisruptionAsync(
            new() { Author = "somebody else", Disruption = declaring.Declarations[0] }, cancellationToken: Rig.Stop);
        await _rig.Call(
            _issuer.Token("north desk", ["controller"]), "api/notes", new { by = "somebody else", note = "hello" })
                .Status();

        Assert.Equal(StatusCode.PermissionDenied, refusal.StatusCode);
        var audit = await (await _rig.Call(SecretOf("viewer"), "api/audit")).Content.ReadFromJsonAsync<JsonElement[]>(
            Rig.Stop);
        Assert.Equal(["north desk", "controller"], audit!.Select(line => line.GetProperty("by").GetString()));
    }

    [Fact]
    public async Task Live_connections_need_a_role_and_end_when_their_token_does()
    {
        var live = new UriBuilder(_rig.Host.Http) { Scheme = "ws", Path = "api/live" }.Uri;
        Assert.Contains("401", (await Assert.ThrowsAsync<WebSocketException>(() => Open(null))).Message);
        Assert.Contains("403", (await Assert.ThrowsAsync<WebSocketException>(() => Open(SecretOf("feed")))).Message);
        await _rig.Call(_issuer.Token("a", ["viewer"]), "api/me").Status();

        string brief = _issuer.Token(
            "a", ["viewer"], token => token.Expires = DateTime.UtcNow - Issuer.Skew + TimeSpan.FromSeconds(6));
        using var socket = await Open(brief);
        using var viewer = _rig.As(brief);
        using var plans =
            viewer.Plans.WatchPlans(new(), deadline: DateTime.UtcNow.AddMinutes(1), cancellationToken: Rig.Stop);
        Assert.True(await plans.ResponseStream.MoveNext(Rig.Stop));

        Assert.NotEqual(
            StatusCode.DeadlineExceeded,
            (await Assert.ThrowsAsync<RpcException>(() => plans.ResponseStream.MoveNext(Rig.Stop))).StatusCode);
        await Assert.ThrowsAsync<WebSocketException>(async () =>
        {
            for (int message = 0; message < 200; message++)
                await socket.ReceiveAsync(new byte[1 << 16], Rig.Stop);
        });

        async Task<ClientWebSocket> Open(string? token)
        {
            var opened = new ClientWebSocket { Options = { Proxy = null } };
            opened.Options.SetRequestHeader("Authorization", token is null ? null : $"Bearer {token}");
            await opened.ConnectAsync(live, Rig.Stop);
            return opened;
        }
    }

    [Fact]
    public async Task Roles_may_lie_inside_a_claim_and_have_a_prefix()
    {
        await using var rig = await Rig.Bare(
            $"Access:Issuer={_issuer.Address}",
            "Access:RoleClaim=realm.roles",
            "Access:RolePrefix=railops-");
        string token = _issuer.Token("a", ["feed"], made =>
            made.Claims["realm"] = JsonElement.Parse("""{ "roles": ["railops-viewer", "controller"] }"""));

        Assert.Contains(
            "\"roles\":[\"viewer\"]", await (await rig.Call(token, "api/me")).Content.ReadAsStringAsync(Rig.Stop));
    }
}
