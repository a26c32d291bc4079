using System.Diagnostics.Metrics;
using RailOps.Contracts;
using RailOps.Hosting;

namespace RailOps.ZonePartitioner;

internal sealed class StepMetrics
{
    private readonly Histogram<double> _durations = Telemetry.Durations("railops.step.duration");
    private readonly Gauge<int> _leader = Telemetry.Meter.CreateGauge<int>("railops.leader");

    /// <summary>What workers are scaled by, since their queues are empty between steps.</summary>
    private readonly Gauge<int> _stepJobs = Telemetry.Meter.CreateGauge<int>("railops.step.jobs");
    private readonly Tally _steps = new("railops.steps", "outcome", "published", "overtaken", "failed");
    private readonly Tally _jobs = new("railops.jobs", "level", Queues.Macro, Queues.Meso);
    private readonly Tally _lost = new("railops.jobs.lost", "level", Queues.Macro, Queues.Meso);
    private readonly int[] _needed = new int[2];

    public StepMetrics() => ShowJobs();

    public void Leads(bool leads)
    {
        _leader.Record(leads ? 1 : 0);
        if (!leads)
            ShowJobs();
    }

    public void Needed(IEnumerable<ZoneShare> shares)
    {
        foreach (var share in shares)
        {
            Interlocked.Add(ref _needed[(int)ZoneLevel.Macro], Math.Sign(share.Macro));
            Interlocked.Add(ref _needed[(int)ZoneLevel.Meso], Math.Sign(share.Meso));
        }
    }

    public void Sent(ZoneLevel level, bool lost)
    {
        _jobs.Add(Queues.Of(level));
        _lost.Add(Queues.Of(level), lost ? 1 : 0);
    }

    public void Ended(TimeSpan took, StepOutcome outcome)
    {
        _durations.Record(took.TotalSeconds);
        _steps.Add(outcome.ToString().ToLowerInvariant());
        ShowJobs();
    }

    private void ShowJobs()
    {
        foreach (var level in Enum.GetValues<ZoneLevel>())
        {
            _stepJobs.Record(
                Interlocked.Exchange(ref _needed[(int)level], 0),
                new KeyValuePair<string, object?>("level", Queues.Of(level)));
        }
    }
}
