using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Feeds;

/// <summary>A journey's calls at stations that are not on its train's way may show that it is diverted.</summary>
internal static class StrayCalls
{
    public static bool IsMade(JourneyCall call) => call is not { Arrival.Cancelled: true, Departure.Cancelled: true };

    /// <summary>
    /// The stations of the journey's diversion, or null if it has none. Unless the feed shows the way, that is the
    /// quickest through those calls that keeps the journey's others.
    /// </summary>
    public static IReadOnlyList<string>? DetourOf(
        TrainLookup trainLookup, TrainIndex train, Journey journey, List<(CallIndex Row, JourneyCall Call)> aligned)
    {
        var detours = new Detours(trainLookup.Day, train);
        if (journey.Diversion is { } shown)
            return detours.AreAllowed ? shown : null;
        if (aligned.Count == journey.Calls.Count)
            return null;
        var own = aligned.ConvertAll(one => one.Call);
        var via = journey.Calls.Except(own).Where(IsMade).Select(trainLookup.StationOf)
            .Where(station => station.Exists).ToList();
        var served = aligned.Where(one => IsMade(one.Call)).Select(one => one.Row).ToList();
        return via.Count == 0
            ? null
            : detours.Through(via, trainLookup.Day.Railway.Timetable.FirstRow(train))
                .FirstOrDefault(detour => !served.Exists(row => row > detour.From && row < detour.To))?.Way;
    }
}
