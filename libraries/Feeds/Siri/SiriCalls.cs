using System.Xml.Linq;
using RailOps.Formats;

namespace RailOps.Feeds.Siri;

/// <summary>The recorded and estimated calls of one journey.</summary>
internal sealed class SiriCalls
{
    /// <summary>A producer's clock may be this far ahead of its deliveries' stamps, in seconds.</summary>
    private const int MostAhead = 120;

    private static readonly string[] KnownStatuses =
        ["ontime", "early", "delayed", "cancelled", "arrived", "departed", "missed", "noreport", "notexpected"];

    private static readonly string[] KnownActivities =
        ["alighting", "noalighting", "boarding", "noboarding", "passthru"];

    private readonly long _now;
    private readonly TimeZoneInfo _zone;
    private readonly bool _monitored;

    /// <exception cref="BadMessageException">A time or a flag is malformed.</exception>
    public SiriCalls(XElement journey, long now, TimeZoneInfo zone)
    {
        _now = now;
        _zone = zone;
        _monitored = journey.Flag("Monitored") != false;
        var calls = journey.Child("RecordedCalls").Children("RecordedCall")
            .Concat(journey.Child("EstimatedCalls").Children("EstimatedCall"))
            .ToList();
        if (calls.TrueForAll(call => Number(call, "Order") is not null))
            calls = [.. calls.OrderBy(call => Number(call, "Order"))];
        All = calls.ConvertAll(CallOf);
    }

    public List<JourneyCall> All { get; }

    /// <summary>The first thing that was not understood, in words that follow the train's name.</summary>
    public string? Doubt { get; private set; }

    private static int? Number(XElement call, string name) =>
        int.TryParse(call.Value(name), out int number) ? number : null;

    private static string PlaceOf(XElement call) =>
        Names.Quote(call.Value("StopPointName") ?? call.Value("StopPointRef") ?? "");

    private static string? Quay(XElement call, string side)
    {
        var assignment = call.Child($"{side}StopAssignment");
        return assignment.Value("ActualQuayRef") ?? assignment.Value("ExpectedQuayRef");
    }

    private JourneyCall CallOf(XElement call)
    {
        string[] activities =
            [.. call.Children("ArrivalBoardingActivity").Concat(call.Children("DepartureBoardingActivity"))
                .Select(activity => activity.Value.Trim())];
        string? odd = activities.FirstOrDefault(activity => !KnownActivities.Contains(activity.ToLowerInvariant()));
        if (!string.IsNullOrEmpty(odd))
        {
            Doubt ??= $"has the boarding activity {Names.Quote(odd)} at {PlaceOf(call)}, which is not known";
        }

        return new(call.Value("StopPointRef"))
        {
            StopName = call.Value("StopPointName"),
            Visit = Number(call, "VisitNumber"),
            Passes = activities is [_, ..]
                && activities.All(activity => activity.Equals("passThru", StringComparison.OrdinalIgnoreCase)),
            AssignedStop = Quay(call, "Departure") ?? Quay(call, "Arrival"),
            Platform = call.Value("DeparturePlatformName") ?? call.Value("ArrivalPlatformName"),
            Arrival = MomentOf(call, "Arrival"),
            Departure = MomentOf(call, "Departure"),
        };
    }

    private ReportedEvent MomentOf(XElement call, string side)
    {
        long? actual = Time($"Actual{side}Time");
        long? expected = Time($"Expected{side}Time");
        long? aimed = Time($"Aimed{side}Time");
        string? status = call.Value($"{side}Status")?.ToLowerInvariant();
        string place = PlaceOf(call);
        if (status is not null && !KnownStatuses.Contains(status))
        {
            Doubt ??= $"has the {side}Status {Names.Quote(call.Value($"{side}Status")!)} at {place},"
                + " which is not known";
        }

        bool isUnknown = call.Child($"{side}PredictionUnknown") is not null;
        if ((actual ?? expected) is null && (isUnknown || (status == "delayed" && aimed is not null)))
            Doubt ??= $"is delayed at {place}, but not by any time";

        // An estimated call has no actual times. While the train stands there, its status says that the expected time
        // has come true.
        if (status is "arrived" or "departed")
            actual ??= expected;

        // Without monitoring, an expected time that is the aimed one is only the timetable again.
        if (!_monitored && expected == aimed)
            expected = null;

        // The aimed time stands in for a missing forecast only if the call is still to come, and nothing speaks against
        // it.
        bool isPunctual = call.Name.LocalName == "EstimatedCall" && _monitored && !isUnknown
            && status is null or "ontime";
        bool cancelled = call.Flag("Cancellation") == true || status is "cancelled" or "notexpected";
        bool happened = actual <= _now + MostAhead && !cancelled && status != "missed";
        return new(actual ?? expected ?? (isPunctual ? aimed : null), happened, Aimed: aimed, Cancelled: cancelled);

        long? Time(string name) => Payload.IsoTime(call.Value(name), _zone);
    }
}
