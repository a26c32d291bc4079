using System.Net;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace RailOps.Hosting;

/// <summary>A process's two ports. Without TLS, gRPC needs one that speaks HTTP/2 alone.</summary>
internal static class Listeners
{
    /// <summary>Room for a national timetable.</summary>
    public const int LargestMessage = 64 << 20;

    private const int MostConnections = 2_000;

    public static bool IsLoopback(HostSettings host) => IPAddress.IsLoopback(AddressOf(host));

    /// <exception cref="SettingException">The address is not one.</exception>
    public static Action<KestrelServerOptions> Of(HostSettings host, int usualPort, Certificates trust)
    {
        var address = AddressOf(host);
        var port = host.Port ?? usualPort;
        return kestrel =>
        {
            kestrel.Limits.MaxConcurrentConnections = MostConnections;
            kestrel.Limits.MaxConcurrentUpgradedConnections = MostConnections;
            kestrel.Limits.MaxRequestBodySize = LargestMessage;
            kestrel.AddServerHeader = false;
            kestrel.Listen(address, port, listener => Speak(listener, HttpProtocols.Http1));
            kestrel.Listen(
                address, host.GrpcPort ?? (port == 0 ? 0 : port + 1), listener => Speak(listener, HttpProtocols.Http2));
        };

        void Speak(ListenOptions listener, HttpProtocols protocol)
        {
            listener.Protocols = protocol;

            // One address may have half of all connections, since a proxy in front has one address for all its callers.
            var byPeer = PartitionedRateLimiter.Create<ConnectionContext, string>(
                connection => RateLimitPartition.GetConcurrencyLimiter(
                    $"{(connection.RemoteEndPoint as IPEndPoint)?.Address}", _ =>
                        new() { PermitLimit = MostConnections / 2 }));
            listener.KestrelServerOptions.ApplicationServices.GetRequiredService<IHostApplicationLifetime>()
                .ApplicationStopped.Register(byPeer.Dispose);
            listener.Use(next => async connection =>
            {
                using var place = byPeer.AttemptAcquire(connection);
                await (place.IsAcquired ? next(connection) : Task.CompletedTask);
            });
            if (trust.Own is not null)
            {
                listener.UseHttps(tls =>
                {
                    tls.ServerCertificate = trust.Own;
                    tls.ServerCertificateChain = trust.Chain;
                });
            }
        }
    }

    /// <summary>Whether the process that has these settings on this machine says that it is ready.</summary>
    public static async Task<bool> IsReadyAsync(HostSettings host, int usualPort)
    {
        var trust = new Certificates(host);
        var address = AddressOf(host);
        string name = address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any) ? "127.0.0.1" : $"{address}";
        var check = new UriBuilder(trust.Own is null ? "http" : "https", name, host.Port ?? usualPort, "health/ready");
        using var web = new HttpClient(
            new SocketsHttpHandler
            {
                UseProxy = false,
                SslOptions = { RemoteCertificateValidationCallback = trust.IsOwn },
            });
        web.Timeout = TimeSpan.FromSeconds(4);
        try
        {
            return (await web.GetAsync(check.Uri)).IsSuccessStatusCode;
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            return false;
        }
    }

    private static IPAddress AddressOf(HostSettings host) => IPAddress.TryParse(host.Address, out var address)
        ? address
        : throw new SettingException("Host:Address", $"must be an IP address, not '{host.Address}'");
}
