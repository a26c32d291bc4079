using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace RailOps.Hosting;

/// <summary>A service whose main work keeps failing is not ready, even if its store and its bus answer.</summary>
internal sealed class RepeatingServiceHealthCheck<TRepeater>(TRepeater repeater) : IHealthCheck
    where TRepeater : RepeatingService
{
    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default) =>
            Task.FromResult(
                repeater.Failure is { } cause ? HealthCheckResult.Unhealthy(cause) : HealthCheckResult.Healthy());
}
