using RailOps.Model;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>What <c>stop_times.txt</c> has of a train.</summary>
internal static class StopTimes
{
    /// <summary>The calls that it has a row for, counted from 0. It may list some that the train only passes.</summary>
    public static List<int> Of(Train listed) =>
    [
        .. Enumerable.Range(0, listed.Calls.Count)
            .Where(call => !listed.Calls[call].Passes || listed.Calls[call].Sequence is not null),
    ];
}
