using Microsoft.Extensions.Logging;
using RailOps.Hosting;
using RailOps.Planning;
using RailOps.Storage;

namespace RailOps.ZonePartitioner;

/// <summary>
/// Keeps trying for the leader's lease. An instance that wrongly believes it leads does no harm: the store refuses its
/// token.
/// </summary>
internal sealed partial class Leadership(
    IStateStore store, Identity identity, ControlSettings settings, StepMetrics metrics, ILogger<Leadership> log)
    : RepeatingService(log)
{
    private long _token;

    /// <summary>The fencing token, which is null unless this instance leads.</summary>
    public long? Token => Volatile.Read(ref _token) is > 0 and long token ? token : null;

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (Interlocked.Exchange(ref _token, 0) > 0)
        {
            await store.ReleaseAsync(Logs.Leader, identity.Name).WaitAsync(cancellationToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        var lease = TimeSpan.FromSeconds(settings.LeaseSeconds);
        long token = await store.AcquireAsync(Logs.Leader, identity.Name, lease) ?? 0;
        metrics.Leads(token > 0);
        if (Interlocked.Exchange(ref _token, token) != token)
            Changed(token > 0 ? $"Leading, with token {token}" : "Standing by");
        return lease / 4;
    }

    [LoggerMessage(LogLevel.Information, "{Role}")]
    private partial void Changed(string role);
}
