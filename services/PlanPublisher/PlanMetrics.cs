using Microsoft.Extensions.Logging;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.PlanPublisher;

/// <summary>Gauges of the plan in force. They go by the store, so every instance shows the same.</summary>
internal sealed class PlanMetrics(Archive archive, TimeProvider time, ILogger<PlanMetrics> log) : RepeatingService(log)
{
    private PlanInStore? _plan;

    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        try
        {
            _plan = await archive.LatestPlanAsync();
        }
        finally
        {
            // The plan grows old all the more while the store does not answer.
            if (_plan is { Stored.Summary: var summary })
            {
                Show("age", (time.GetUtcNow() - _plan.Written).TotalSeconds, "s");
                Show("version", summary.Version);
                Show("cost", summary.Cost);
                Show("cancelled_legs", summary.CancelledLegs);
                Show("delay", summary.ArrivalDelaySeconds, "s");
                Show("disruptions", summary.Disruptions.Count(state => state.Cleared is null));
                Show("actions", summary.Actions.Count);
                Show("stranded_trains", summary.Stranded.Count);
                Show("changed_duties", summary.Crews?.ChangedDuties ?? 0);
                Show("crew_gaps", summary.Crews?.Gaps.Count ?? 0);
                Show("crews_unchecked", summary.Crews is { Unchecked: true } ? 1 : 0);
            }
        }

        return TimeSpan.FromSeconds(1);
    }

    // The meter gives the same gauge for the same name.
    private static void Show(string name, double value, string? unit = null) =>
        Telemetry.Meter.CreateGauge<double>($"railops.plan.{name}", unit).Record(value);
}
