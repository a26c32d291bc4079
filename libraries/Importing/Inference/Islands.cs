using RailOps.Importing.Timetables;

namespace RailOps.Importing.Inference;

/// <summary>Feeds give one stop to an island, which is two platforms: one on each of its faces.</summary>
internal static class Islands
{
    /// <summary>What happens so many times a day is no slip in the feed.</summary>
    private const int Often = 3;

    /// <summary>
    /// The stops without a platform code that trains run through both ways on a line with several tracks, or at which
    /// two trains stand at once.
    /// </summary>
    public static HashSet<Stop> Among(IEnumerable<Stay> stays, bool hasSeveralTracks) =>
    [
        .. stays.Where(stay => stay.First.Stop is { IsStation: false, Platform.PlatformCode: "" })
            .GroupBy(stay => stay.First.Stop!.Platform)
            .Where(stop => (hasSeveralTracks && IsUsedBothWays(stop)) || IsShared(stop))
            .Select(stop => stop.Key),
    ];

    private static bool IsUsedBothWays(IEnumerable<Stay> stays)
    {
        var moves = stays.Where(stay => stay.RunsThrough).CountBy(stay => (stay.First.CameFrom, stay.First.GoesTo))
            .ToDictionary();
        return moves.Any(move =>
            Math.Min(move.Value, moves.GetValueOrDefault((move.Key.GoesTo, move.Key.CameFrom))) >= Often);
    }

    private static bool IsShared(IEnumerable<Stay> stays)
    {
        var own = Stay.Merged(stays.Where(stay => stay.Last.Stop?.Platform == stay.First.Stop!.Platform))
            .OrderBy(stay => stay.Start).ToList();
        return own.Zip(own.Skip(1)).Count(pair => pair.Second.Start < pair.First.End) >= Often;
    }
}
