using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Feeds;

/// <summary>A journey's calls at stations that are not on its train's way may show that it is diverted.</summary>
internal static class StrayCalls
{
    public static bool IsMade(JourneyCall call) => call is not { Arrival.Cancelled: true, Departure.Cancelled: true };

    /// <summary>
    /// The quickest way through those calls that keeps the journey's others, or null if there is none.
    /// </summary>
    public static Detour? DetourOf(
        TrainLookup trainLookup, TrainIndex train, Journey journey, List<(CallIndex Row, JourneyCall Call)> aligned)
    {
        if (aligned.Count == journey.Calls.Count)
            return null;
        var own = aligned.ConvertAll(one => one.Call);
        var via = journey.Calls.Except(own).Where(IsMade).Select(trainLookup.StationOf)
            .Where(station => station.Exists).ToList();
        var served = aligned.Where(one => IsMade(one.Call)).Select(one => one.Row).ToList();
        return via.Count == 0
            ? null
            : new Detours(trainLookup.Day, train).Through(via, trainLookup.Day.Railway.Timetable.FirstRow(train))
                .FirstOrDefault(detour => !served.Exists(row => row > detour.From && row < detour.To));
    }
}
