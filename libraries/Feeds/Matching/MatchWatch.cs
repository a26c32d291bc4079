using RailOps.Contracts;

namespace RailOps.Feeds;

/// <summary>
/// Notices that a feed has matched next to nothing for some minutes, as one of another timetable or with other ids
/// does. A national feed matches little of a small railway too, so it is also judged by how many of the running trains
/// it finds.
/// </summary>
public sealed class MatchWatch
{
    /// <summary>
    /// How far back the watch looks, how long it must have watched, and how often it judges, all in seconds.
    /// </summary>
    private const int Window = 300, LeastWatched = 120, BetweenReviews = 10;

    /// <summary>
    /// A feed matches next to nothing if it matches under one message in so many, and under one running train in so
    /// many.
    /// </summary>
    private const int OneMessageIn = 20, OneTrainIn = 10;

    private const int LeastMessages = 3;

    private readonly Queue<Counts> _history = [];
    private readonly Dictionary<TrainRun, long> _lastMatched = [];
    private long _reviewed;

    public void Matched(TrainRun run, long time) => _lastMatched[run] = time;

    /// <summary>Sets or clears the status's mismatch. It is to be called after each message.</summary>
    public void Review(FeedStatus status, TrainLookup trainLookup, long now)
    {
        // After the clock has been set back, what was counted no longer lies in the past.
        if (now < _reviewed - Window)
            _history.Clear();
        if (_history.Count > 0 && now < _reviewed + BetweenReviews)
            return;
        var latest = new Counts(now, status.Matched, status.Unmatched + status.Rejected, status.Ignored);
        Remember(latest);
        var first = _history.Peek();
        long matched = latest.Matched - first.Matched;
        long failed = latest.Failed - first.Failed;
        bool hasEverMatched = status.Matched > 0;

        // A berth map of the wrong area makes every step one to ignore.
        long messages = matched + failed + (hasEverMatched ? 0 : latest.Ignored - first.Ignored);
        status.Mismatch = "";
        if (now - first.Time < LeastWatched || messages < LeastMessages || matched * OneMessageIn >= messages)
            return;
        int running = trainLookup.RunningBetween(first.Time, now);
        bool isExplained = running == 0 ? hasEverMatched || failed == 0 : _lastMatched.Count * OneTrainIn >= running;
        if (!isExplained)
        {
            status.Mismatch = $"{(matched == 0 ? "none" : $"only {matched:#,0}")} of its {messages:#,0} messages"
                + $" in {(now - first.Time) / 60} min fit a train; is it of another timetable, or has it other ids?";
        }
    }

    private void Remember(Counts latest)
    {
        _reviewed = latest.Time;
        _history.Enqueue(latest);

        // The oldest entry that stays is the last from before the window, so that a feed which is seldom polled is
        // still judged.
        while (_history.Count > 1 && _history.ElementAt(1).Time <= latest.Time - Window)
            _history.Dequeue();
        foreach (var (run, time) in _lastMatched)
        {
            if (time < _history.Peek().Time)
                _lastMatched.Remove(run);
        }
    }

    private readonly record struct Counts(long Time, long Matched, long Failed, long Ignored);
}
