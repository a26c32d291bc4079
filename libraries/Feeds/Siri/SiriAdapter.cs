using System.Text;
using System.Xml.Linq;
using RailOps.Formats;
using RailOps.Operations;

namespace RailOps.Feeds.Siri;

/// <summary>SIRI's estimated timetable.</summary>
public sealed class SiriAdapter : IAdapter
{
    private const string Delivery = "EstimatedTimetableDelivery", Stamp = "ResponseTimestamp", MoreData = "MoreData";
    private const string VehicleJourney = "EstimatedVehicleJourney", Interchange = "EstimatedServiceJourneyInterchange";
    private const string Error = "ErrorCondition";
    private const int MostRemembered = 200_000;

    /// <summary>
    /// A journey older than the last is a late copy. One older by this much shows that the last was wrong.
    /// </summary>
    private const int LongestLag = 3600;

    private readonly Dictionary<(string? Id, DateOnly? Date), (long Recorded, bool Cancelled)> _known = [];
    private long _latest;

    /// <summary>Whether the server has kept journeys back for the next request.</summary>
    public static bool HasMore(ReadOnlyMemory<byte> message)
    {
        try
        {
            return Payload.Elements(message, Delivery, MoreData).Any(IsTrue);
        }
        catch (BadMessageException)
        {
            // The malformed message is rejected later, when it is read.
            return false;
        }
    }

    public long? TimeOf(ReadOnlyMemory<byte> message, TimeZoneInfo zone) =>
        Payload.IsoTime(
            Payload.Elements(message, Delivery, Stamp, "RecordedAtTime").FirstOrDefault()?.Value.Trim(), zone);

    public void Read(ReadOnlyMemory<byte> message, FeedBatchBuilder builder)
    {
        long? sent = null;
        bool failed = false;
        bool hasMore = false;
        builder.TakeAll(() =>
        {
            foreach (var element in Payload.Elements(
                message, Delivery, Stamp, MoreData, Error, VehicleJourney, Interchange))
            {
                builder.Guard(
                    () => Read(element), () => Encoding.UTF8.GetBytes(element.ToString(SaveOptions.DisableFormatting)));
            }
        });
        if (hasMore && builder.Status.Warning == "")
            builder.Status.Warning = "its server has more journeys than have come so far";
        builder.IsAlive |= sent != _latest && !failed;
        _latest = sent ?? 0;

        void Read(XElement element)
        {
            switch (element.Name.LocalName)
            {
                case Stamp:
                    sent ??= Payload.IsoTime(element.Value.Trim(), builder.TrainLookup.Zone);
                    break;
                case MoreData:
                    hasMore |= IsTrue(element);
                    break;
                case Error:
                    failed = true;
                    string kind = element.Elements().FirstOrDefault()?.Name.LocalName ?? "an error";
                    throw new BadMessageException(
                        $"the server reports {kind}: {Names.Shorten(element.Value.Trim(), 200)}");
                case Interchange when element.Child("WillWait") is not null:
                    builder.NotUnderstood(
                        "a journey is to wait for a connection, which counts only through its expected times");
                    break;
                case Interchange:
                    builder.Ignored();
                    break;
                default:
                    Take(element, sent ?? builder.Received, builder);
                    break;
            }
        }
    }

    private static bool IsTrue(XElement flag) => flag.Value.Trim().ToLowerInvariant() is "true" or "1";

    private static Journey JourneyOf(XElement journey, long now, TimeZoneInfo zone)
    {
        var framed = journey.Child("FramedVehicleJourneyRef");
        var calls = new SiriCalls(journey, now, zone);
        bool isExtra = journey.Flag("ExtraJourney") == true;
        bool isComplete = journey.Flag("IsCompleteStopSequence") == true;

        // In an extra journey, this reference names the journey that it stands in for.
        string? planned = isExtra ? null : journey.Value("VehicleJourneyRef");
        string? id = framed.Value("DatedVehicleJourneyRef")
            ?? journey.Value("DatedVehicleJourneyRef")
            ?? journey.Value("EstimatedVehicleJourneyCode")
            ?? planned;
        string? number = journey.Child("TrainNumbers").Value("TrainNumberRef");
        var ends = EndsOf(journey, zone);
        id ??= number ?? journey.Value("VehicleRef");
        if (id is null && ends is null)
            throw new BadMessageException("it does not say which journey it is");
        return new(id, calls.All)
        {
            OtherId = planned,
            Name = number ?? (isExtra ? null : journey.Value("VehicleRef")),
            Ends = ends,
            Route = journey.Value("LineRef"),
            Mode = ModeOf(journey),
            Date = ServiceDates.TryParse(framed.Value("DataFrameRef") ?? "", out var date) ? date : null,
            DateIsDoubtful = true,
            Cancelled = journey.Flag("Cancellation") == true,
            Added = isExtra,
            Whole = isComplete,
            ListsEveryStop = isComplete && calls.All.Count > 1,
            OmitsPast = calls.All is [{ Arrival: { Aimed: not null } or { Time: not null } }, ..],
            Doubt = calls.Doubt ?? DoubtOf(journey),
        };
    }

    // Some rail feeds call every journey rail, and tell their buses only by a feature or a category.
    private static string? ModeOf(XElement journey)
    {
        var marks = journey.Children("ServiceFeatureRef").Concat(journey.Children("ProductCategoryRef"));
        return marks.Any(mark => Modes.NamesABus(mark.Value)) ? Modes.Bus : Modes.Of(journey.Value("VehicleMode"));
    }

    private static string? DoubtOf(XElement journey)
    {
        if (journey.Value("VehicleMode") is { } mode && Modes.Of(mode) is null)
            return $"has the VehicleMode {Names.Quote(mode)}, which is not known";
        return journey.Child("JourneyRelations") is null
            ? null
            : "has JourneyRelations, such as a join or a split, which are not read";
    }

    private static JourneyEnds? EndsOf(XElement journey, TimeZoneInfo zone)
    {
        var indirect = journey.Child("DatedVehicleJourneyIndirectRef");
        var holder = indirect ?? journey;
        long? leaves = Payload.IsoTime(
            holder.Value(indirect is null ? "OriginAimedDepartureTime" : "AimedDepartureTime"), zone);
        long? arrives =
            Payload.IsoTime(holder.Value(indirect is null ? "DestinationAimedArrivalTime" : "AimedArrivalTime"), zone);
        return holder.Value("OriginRef") is { } origin && holder.Value("DestinationRef") is { } destination
            && leaves is not null
            ? new(origin, leaves.Value, destination, arrives)
            : null;
    }

    private void Take(XElement element, long now, FeedBatchBuilder builder)
    {
        var journey = JourneyOf(element, now, builder.TrainLookup.Zone);
        long recorded = Payload.IsoTime(element.Value("RecordedAtTime"), builder.TrainLookup.Zone) ?? now;
        var key = (journey.Id ?? $"{journey.Ends}", journey.Date);
        var before = _known.GetValueOrDefault(key);
        if (recorded < before.Recorded && recorded > before.Recorded - LongestLag)
        {
            builder.Ignored();
            return;
        }

        // A journey that is no longer said to be cancelled runs again in full, however few of its calls are listed.
        if (builder.Take(journey with { Whole = journey.Whole || before.Cancelled }, now).IsNone)
            return;
        if (_known.Count > MostRemembered)
            _known.Clear();

        // Only a journey that replaces all before it can outdate them.
        _known[key] = (journey.Whole || journey.Cancelled ? recorded : before.Recorded, journey.Cancelled);
    }
}
