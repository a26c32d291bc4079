using System.Collections.Concurrent;
using RailOps.Contracts;

namespace RailOps.StateTracker;

/// <summary>What gateways last said of their feeds. It is not stored, as they say it again every few seconds.</summary>
internal sealed class FeedBoard(TimeProvider time)
{
    /// <summary>
    /// A feed that is silent for this long has been taken out of service, and is no longer merely missing.
    /// </summary>
    private static readonly TimeSpan Forgotten = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<string, (FeedStatus Status, long Heard)> _feeds = [];

    public IEnumerable<FeedStatus> All =>
        from feed in _feeds.Values
        let age = time.GetElapsedTime(feed.Heard)
        where age < Forgotten
        orderby feed.Status.Name
        select new FeedStatus(feed.Status) { AgeSeconds = (int)age.TotalSeconds };

    public void Enter(FeedStatus status) => _feeds[status.Name] = (status, time.GetTimestamp());
}
