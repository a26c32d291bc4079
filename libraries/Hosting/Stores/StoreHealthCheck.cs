using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace RailOps.Hosting;

/// <summary>A store that does not answer throws, which counts as unhealthy.</summary>
internal sealed class StoreHealthCheck(IStateStore store) : IHealthCheck
{
    public const string Name = "store";

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        await store.LastAsync("health").WaitAsync(cancellationToken);
        return HealthCheckResult.Healthy();
    }
}
