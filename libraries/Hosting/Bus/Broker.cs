using System.Security.Authentication;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;

namespace RailOps.Hosting;

/// <summary>How the bus connects to RabbitMQ.</summary>
internal sealed partial class Broker(
    HostSettings host, Certificates trust, IHostApplicationLifetime lifetime, ILogger<Broker> log)
{
    private static readonly TimeSpan HeartBeat = TimeSpan.FromSeconds(10), ToConnect = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan BetweenTries = TimeSpan.FromSeconds(0.5);

    /// <exception cref="SettingException">
    /// The address is not one, or relies on RabbitMQ's default login across a network.
    /// </exception>
    public static Uri AddressOf(HostSettings host)
    {
        if (!Uri.TryCreate(host.RabbitMq, UriKind.Absolute, out var address)
            || address.AbsolutePath.Trim('/').Contains('/'))
        {
            throw new SettingException(
                "Host:RabbitMq",
                "must be such as amqp://user:password@host:5672/vhost, with / ? # @ as %2F and so on");
        }

        return address.IsLoopback || address.UserInfo.Split(':', 2) is [_, not ("" or "guest")]
            ? address
            : throw new SettingException(
                "Host:RabbitMq",
                $"a broker on another machine, {address.Host}, needs a user and a password of its own");
    }

    public void Configure(IRabbitMqHostConfigurator connection)
    {
        connection.Heartbeat(HeartBeat);
        connection.RequestedConnectionTimeout(ToConnect);
        connection.OnRefreshConnectionFactory = AwaitAsync;
        if (AddressOf(host) is { Scheme: "amqps" } or { Port: 5671 })
        {
            // Left to itself, MassTransit accepts a certificate from any authority.
            connection.UseSsl(tls =>
            {
                tls.ServerName = AddressOf(host).Host;
                tls.Protocol = SslProtocols.None;
                tls.CertificateValidationCallback = trust.Accepts;
            }
            );
        }
    }

    // After each failure MassTransit waits longer, up to half a minute. So it is let through only once it will succeed.
    private async Task AwaitAsync(ConnectionFactory factory)
    {
        var stopping = lifetime.ApplicationStopping;
        for (string told = ""; !stopping.IsCancellationRequested;)
        {
            try
            {
                await using var trial = await factory.CreateConnectionAsync(stopping);
                await trial.CloseAsync(stopping);
                return;
            }
            catch (Exception error)
            {
                if (error.GetBaseException().Message is var cause && cause != told && !stopping.IsCancellationRequested)
                {
                    told = cause;
                    Waiting(factory.Endpoint.HostName, cause);
                }

                await Task.Delay(BetweenTries, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Waiting for RabbitMQ at {Host}: {Cause}")]
    private partial void Waiting(string host, string cause);
}
