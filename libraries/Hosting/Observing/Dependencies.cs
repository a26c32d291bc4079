using System.Diagnostics.Metrics;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace RailOps.Hosting;

/// <summary>Shows in a gauge whether the bus and the store answer, and logs each change once.</summary>
internal sealed partial class Dependencies(
    HealthCheckService checks, IHostApplicationLifetime lifetime, ILogger<Dependencies> log)
    : RepeatingService(log)
{
    /// <summary>The tag of the health checks that are of no dependency.</summary>
    public const string OwnWork = "own work";

    private static readonly Gauge<int> Up = Telemetry.Meter.CreateGauge<int>("railops.dependency.up");

    private readonly Dictionary<string, bool> _answered = [];

    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        foreach (var (check, result) in (await checks.CheckHealthAsync(
            one => !one.Tags.Contains(OwnWork), stopping)).Entries)
        {
            var name = check == StoreHealthCheck.Name ? "store" : "bus";
            var up = result.Status == HealthStatus.Healthy;
            Up.Record(up ? 1 : 0, new KeyValuePair<string, object?>("dependency", name));

            // Neither the bus nor the store has had time to answer at the first look, and the bus may be shut down
            // before this service is.
            if (!lifetime.ApplicationStopping.IsCancellationRequested && _answered.TryGetValue(name, out bool before)
                && before != up)
            {
                Changed(up ? LogLevel.Information : LogLevel.Warning, name, up ? "answers" : "does not answer");
            }

            _answered[name] = up || !_answered.ContainsKey(name);
        }

        return TimeSpan.FromSeconds(2);
    }

    [LoggerMessage("The {Dependency} {State}")]
    private partial void Changed(LogLevel level, string dependency, string state);
}
