using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;

namespace RailOps.Hosting;

internal static class LogSetup
{
    private static readonly Dictionary<string, string?> Usual = new()
    {
        ["LogLevel:Default"] = "Warning",
        ["LogLevel:RailOps"] = "Information",

        // The host would print the stack of a failed start, which is reported in a line of its own.
        ["LogLevel:Microsoft.Extensions.Hosting"] = "Critical",

        // The health checks would repeat at every look what Dependencies says once.
        ["LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = "Critical",

        // Data protection warns that session keys are stored unencrypted. Whoever can read the store has the railway
        // anyway.
        ["LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",

        // These would repeat the query of each request and the cause of each refusal, which may name a person. So they
        // do not follow a lower default.
        ["LogLevel:Microsoft.AspNetCore.Hosting.Diagnostics"] = "Warning",
        ["LogLevel:Grpc.AspNetCore.Server.ServerCallHandler"] = "Warning",
    };

    public static void AddLogs(this ILoggingBuilder logging, IConfiguration configuration, HostSettings host)
    {
        logging.AddConfiguration(
            new ConfigurationBuilder().AddInMemoryCollection(Usual)
                .AddConfiguration(configuration.GetSection("Logging")).Build());
        logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (host.LogFormat == LogFormat.Json)
        {
            logging.AddJsonConsole(console =>
            {
                console.UseUtcTimestamp = true;
                console.TimestampFormat = "O";
                console.IncludeScopes = true;
            });
        }
        else
        {
            logging.AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat) = (true, "HH:mm:ss "));
        }
    }
}
