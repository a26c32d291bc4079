using static RailOps.Feeds.GtfsRealtime.TripNames;
using Relationship = RailOps.Feeds.GtfsRealtime.StopTimeUpdate.Types.Relationship;
using Service = RailOps.Feeds.GtfsRealtime.StopTimeProperties.Types.Service;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>Reads a stop time update as a call.</summary>
internal static class StopUpdates
{
    /// <param name="measured">When the trip's progress was last measured, in POSIX seconds.</param>
    public static JourneyCall CallOf(StopTimeUpdate stop, long measured)
    {
        var dutch = stop.HasOvapi ? Dataset.TryParse(OvapiStop.Parser, stop.Ovapi) : null;
        var american = stop.HasMtaRailroad ? Dataset.TryParse(MtaRailroadStop.Parser, stop.MtaRailroad) : null;
        return new(Given(stop.StopId) ?? (stop.HasStopSequence ? null : Given(dutch?.StationId)))
        {
            Sequence = stop.HasStopSequence ? (int)stop.StopSequence : null,
            AssignedStop = Given(stop.StopTimeProperties?.AssignedStopId),
            Platform = Given(dutch?.ActualTrack) ?? Given(dutch?.ScheduledTrack) ?? Given(american?.Track),
            Passes = stop.StopTimeProperties is { PickupType: Service.None, DropOffType: Service.None },
            Arrival = MomentOf(stop.Arrival, stop, measured),
            Departure = MomentOf(stop.Departure, stop, measured),
            NoData = HasNoData(stop),
        };
    }

    /// <summary>
    /// The calls of a trip that numbers its stops for itself, so that the numbers give only their order.
    /// </summary>
    public static List<JourneyCall> WithoutNumbers(IReadOnlyList<JourneyCall> calls)
    {
        var ordered = calls.All(call => call.Sequence is not null)
            ? calls.OrderBy(call => call.Sequence)
            : calls.AsEnumerable();
        return
        [
            .. ordered.Select(call => (call.Stop ?? call.AssignedStop) is null ? call : call with { Sequence = null }),
        ];
    }

    private static bool HasNoData(StopTimeUpdate stop) =>
        stop.ScheduleRelationship == Relationship.NoData || !Enum.IsDefined(stop.ScheduleRelationship);

    // A time is an observation only if it was already past when the trip was last measured, and the feed says that it
    // is certain.
    private static ReportedEvent MomentOf(StopTimeEvent? given, StopTimeUpdate stop, long measured)
    {
        if (stop.ScheduleRelationship == Relationship.Skipped || given is null)
            return new(Cancelled: stop.ScheduleRelationship == Relationship.Skipped);
        long? aimed = given.ScheduledTime != 0 ? Payload.PosixSeconds(given.ScheduledTime) : null;
        if (HasNoData(stop))
            return new(Aimed: aimed, Cancelled: false);
        long? time = given.Time != 0 ? Payload.PosixSeconds(given.Time) : null;
        bool happened = time < measured && given is { HasUncertainty: true, Uncertainty: 0 };
        return new(time, happened, given.HasDelay ? given.Delay : null, aimed, Cancelled: false);
    }
}
