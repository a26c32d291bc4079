using System.Diagnostics.Metrics;
using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using Link = RailOps.Contracts.FeedStatus.Types.Link;

namespace RailOps.StateTracker;

internal sealed class TrackerMetrics
{
    private readonly Counter<long> _reports = Telemetry.Meter.CreateCounter<long>("railops.reports");
    private readonly Histogram<double> _lag = Telemetry.Durations("railops.report.lag");
    private readonly Gauge<long> _silence = Telemetry.Meter.CreateGauge<long>("railops.feed.silence", "s");
    private readonly Gauge<int> _overdue = Telemetry.Meter.CreateGauge<int>("railops.trains.overdue");
    private readonly Gauge<int> _feeds = Telemetry.Meter.CreateGauge<int>("railops.feeds");
    private readonly Gauge<int> _mismatched = Telemetry.Meter.CreateGauge<int>("railops.feeds.mismatched");
    private readonly Tally _rejected = Tally.OfRejected();
    private Timestamp? _started;

    public TrackerMetrics() => _reports.Add(0);

    public void Took(JournalEntry entry, Receipt[] receipts)
    {
        foreach (var batch in entry.Batches)
        {
            long now = (batch.Clock ?? entry.Received).Seconds;
            _reports.Add(batch.Reports.Count);
            foreach (var report in batch.Reports.Where(report => report.Time is not null))
                _lag.Record(Math.Clamp((double)now - report.Time.Seconds, 0, 86_400));
        }

        Refused(receipts.Sum(receipt => receipt.Refusals.Count));
    }

    public void Refused(int items) => _rejected.Add("tracker", items);

    public void Show(RailwayState state, Timestamp now, IEnumerable<FeedStatus> feeds)
    {
        const int Missed = 30;
        _silence.Record(Math.Max(0, now.Seconds - (state.LastHeard ?? (_started ??= now)).Seconds));
        _overdue.Record(state.Fleet?.Overdue.Count() ?? 0);
        var down = feeds.ToLookup(feed =>
            feed.AgeSeconds > Missed || feed.Link is not (Link.Connected or Link.Finished));
        _feeds.Record(down[false].Count(), new KeyValuePair<string, object?>("link", "connected"));
        _feeds.Record(down[true].Count(), new KeyValuePair<string, object?>("link", "down"));
        _mismatched.Record(down[false].Count(feed => feed.Mismatch != ""));
    }
}
