using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace RailOps.Hosting;

/// <summary>
/// One way in for HTTP, gRPC and WebSockets: who the caller is, whether they ask too much, and whether they may.
/// </summary>
internal static class AccessSetup
{
    private const string Chooser = "RailOps";

    /// <exception cref="SettingException">
    /// A setting is wrong, or other machines could call without authentication.
    /// </exception>
    public static void AddAccess(
        this IServiceCollection services, IConfiguration configuration, HostSettings host, Certificates trust)
    {
        var access = configuration.Read<AccessSettings>();
        var tokens = new Tokens(configuration.ReadNamed<TokenSettings>("Tokens"), access);
        Validate(access, tokens, host);
        services.AddSingleton(access).AddSingleton(tokens).AddSingleton<AuthorizationResultHandler>()
            .AddSingleton<RequestLimits>();
        services.AddSingleton<IAuthorizationMiddlewareResultHandler>(parts =>
            parts.GetRequiredService<AuthorizationResultHandler>());
        services.AddAuthorization(policies =>
        {
            foreach (string role in Roles.All)
                policies.AddPolicy(role, policy => policy.RequireRole(role));
            policies.AddPolicy(Roles.Any, policy => policy.RequireRole(Roles.All));
            policies.AddPolicy(Roles.Recognised, policy => policy.RequireAuthenticatedUser());
            policies.FallbackPolicy = policies.GetPolicy(Roles.Viewer);
        });

        // AddAuthentication would also write keys to the user's home, which only sessions need, and not there.
        services.AddAuthenticationCore(options => options.DefaultScheme = Chooser).AddWebEncoders();
        services.AddSingleton<IAuthenticationConfigurationProvider, NoConfiguration>();
        var schemes = new AuthenticationBuilder(services)
            .AddPolicyScheme(Chooser, null, chooser =>
                chooser.ForwardDefaultSelector = context => SchemeOf(context.Request, access, tokens))
            .AddScheme<AuthenticationSchemeOptions, TokenHandler>(TokenHandler.Name, null);
        var issuer = new Issuer(access, host, trust);
        if (access.Issuer is not null)
            schemes.AddJwtBearer(issuer.ForPrograms);
        if (access.ClientId is not null)
        {
            schemes.AddCookie(issuer.ForSessions).AddOpenIdConnect(issuer.ForPeople);
            services.AddDataProtection().SetApplicationName(host.Name);
            services.AddOptions<KeyManagementOptions>()
                .Configure<IStateStore>((keys, store) => keys.XmlRepository = new KeyRing(store));
        }
    }

    public static void UseAccess(this IApplicationBuilder pipeline) =>
        pipeline.UseAuthentication().UseMiddleware<RequestLimits>().UseAuthorization();

    private static string SchemeOf(HttpRequest request, AccessSettings access, Tokens tokens) =>
        request.Headers.Authorization.Count == 0 && access.ClientId is not null
            ? CookieAuthenticationDefaults.AuthenticationScheme
        : access.Issuer is not null && tokens.Holder(request) is null ? JwtBearerDefaults.AuthenticationScheme
        : TokenHandler.Name;

    private static void Validate(AccessSettings access, Tokens tokens, HostSettings host)
    {
        if (!tokens.Required && !Listeners.IsLoopback(host))
        {
            throw new SettingException(
                "Host:Address",
                $"other machines can reach {host.Address}, so give Access:Issuer, or Tokens:NAME:Secret and its Roles");
        }

        if (access.PublicAddress is { } address && !Uri.TryCreate(address, UriKind.Absolute, out _))
            throw new SettingException("Access:PublicAddress", AccessSettings.AddressWanted);
        if (access is { ClientId: not null, Issuer: null })
            throw new SettingException("Access:ClientId", "it needs Access:Issuer");
        if (access.Issuer is { } issuer
            && !(Uri.TryCreate(issuer, UriKind.Absolute, out var at) && (at.Scheme == "https" || at.IsLoopback)))
        {
            throw new SettingException("Access:Issuer", "must be an https address, unless it is on this machine");
        }
    }

    private sealed class NoConfiguration : IAuthenticationConfigurationProvider
    {
        public IConfiguration AuthenticationConfiguration { get; } = new ConfigurationBuilder().Build();
    }
}
