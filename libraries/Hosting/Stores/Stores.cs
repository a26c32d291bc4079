using System.Net;
using Microsoft.Data.Sqlite;
using StackExchange.Redis;

namespace RailOps.Hosting;

public static class Stores
{
    /// <exception cref="SettingException">The settings name no store that can be used.</exception>
    public static IStateStore Open(HostSettings host, Certificates trust)
    {
        try
        {
            return host.Redis is null
                ? new SqliteStore(host.Data, TimeProvider.System)
                : new RedisStore(OptionsOf(host.Redis, trust), host.Name);
        }
        catch (ArgumentException error)
        {
            throw new SettingException(host.Redis is null ? "Host:Data" : "Host:Redis", error.Message);
        }
    }

    /// <summary>Whether the store is at fault, so that the same may succeed later.</summary>
    public static bool IsOutage(Exception error) =>
        error is RedisException or TimeoutException or SqliteException or IOException;

    private static ConfigurationOptions OptionsOf(string address, Certificates trust)
    {
        var options = ConfigurationOptions.Parse(address);
        if (string.IsNullOrEmpty(options.Password) && !options.EndPoints.All(IsLoopback))
        {
            throw new SettingException(
                "Host:Redis", "a Redis on another machine needs a password, as in host:6379,password=…");
        }

        // By default the pauses between tries grow to ten seconds.
        options.AbortOnConnectFail = false;
        options.ReconnectRetryPolicy = new LinearRetry(500);
        options.KeepAlive = 5;
        options.CertificateValidation += trust.Accepts;
        return options;
    }

    private static bool IsLoopback(EndPoint server) =>
        server is DnsEndPoint { Host: "localhost" }
        || (server is IPEndPoint { Address: var address } ? IPAddress.IsLoopback(address) : server is not DnsEndPoint);
}
