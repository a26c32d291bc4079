using System.Xml.Linq;
using RailOps.Feeds;
using RailOps.Feeds.Siri;
using RailOps.Tests.Importing;

namespace RailOps.Tests.Feeds;

public sealed class SiriTests : IDisposable
{
    private readonly TinyGtfs _feed = new();

    private Listener Listener => field ??= new(new SiriAdapter(), _feed.Import());

    [Fact]
    public void Actual_times_are_observations_and_the_others_forecasts() =>
        Assert.Equal(
            ["out departed A 08:02", "out: B 08:12/08:13 @1, C 08:20/"],
            Listener.Hear(
                Delivery(
                    "out",
                    $"<RecordedCalls><RecordedCall>{Stop("A", "ExpectedDeparture 08:01", "ActualDeparture 08:02")}"
                        + "</RecordedCall>"
                        + "</RecordedCalls>"
                        + Calls(
                            Stop("B1", "AimedArrival 08:10", "ExpectedArrival 08:12", "ExpectedDeparture 08:13"),
                            Stop("C", "AimedArrival 08:20")))));

    [Fact]
    public void Times_that_run_backwards_are_dropped_and_the_cancellations_kept() => Assert.Equal(
        ["out: A /08:30, B @1, C /x, D x/"],
        Listener.Hear(Delivery("out", Calls(
            Stop("A", "ExpectedDeparture 08:30"),
            Stop("B1", "ExpectedArrival 08:10", "ExpectedDeparture 08:11"),
            Stop("C", "ExpectedArrival 08:20") + "<DepartureStatus>cancelled</DepartureStatus>",
            Stop("D", "ExpectedArrival 08:25") + "<Cancellation>true</Cancellation>"))));

    [Fact]
    public void A_journey_may_be_cancelled_moved_to_another_quay_or_extra()
    {
        Assert.Equal(["fast: A /x, D x/"], Listener.Hear(Delivery("fast", "<Cancellation>true</Cancellation>")));
        Assert.Equal(
            ["back: B @1"],
            Listener.Hear(
                Delivery(
                    "back",
                    Calls(
                        Stop("B2")
                            + "<ArrivalStopAssignment><AimedQuayRef>B2</AimedQuayRef>"
                            + "<ExpectedQuayRef>B1</ExpectedQuayRef>"
                            + "</ArrivalStopAssignment>"
                    ))));
        Assert.Equal(
            ["added 77: A 11:00/11:00, C 11:15/11:15"],
            Listener.Hear(
                Delivery(
                    "77",
                    "<ExtraJourney>true</ExtraJourney>"
                        + Calls(Stop("A", "AimedDeparture 11:00"), Stop("C", "AimedArrival 11:15")))));
    }

    [Theory]
    [InlineData("<Siri><ServiceDelivery>", "it is not well-formed XML")]
    [InlineData("<html><body>Busy</body></html>", "it has no EstimatedTimetableDelivery element")]
    [InlineData(
        "<!DOCTYPE a [<!ENTITY b SYSTEM"
            + " 'file:///nothing'>]><EstimatedTimetableDelivery>&b;</EstimatedTimetableDelivery>",
        "undeclared entity")]
    public void What_is_not_a_delivery_is_rejected(string message, string reason)
    {
        Assert.Empty(Listener.Hear(message));
        Assert.Contains(reason, Listener.Status.LastRejected, StringComparison.Ordinal);
    }

    [Fact]
    public void Deep_nesting_is_refused_and_a_bad_journey_does_not_stop_the_next()
    {
        Listener.Hear(Delivery("out", string.Concat(Enumerable.Repeat("<a>", 100_000))));
        Assert.Equal("its elements are nested more than 64 deep", Listener.Status.LastRejected);

        string second =
            "</EstimatedVehicleJourney><EstimatedVehicleJourney><VehicleRef>1x01</VehicleRef>"
                + Calls(Stop("D", "ExpectedArrival 09:25"));
        Assert.Equal(
            ["fast: D 09:25/"], Listener.Hear(Delivery("out", Calls(Stop("A", "ExpectedDeparture soon")) + second)));
        Assert.Equal((1, 0, 2), Listener.Counts);
    }

    [Theory]
    [InlineData("norway-rail-2018-08-28.xml.gz", "2018-08-28", 144, " departed ")]
    [InlineData("example-cancellation-before-departure.xml", "2018-04-18", 1, "/x, NSR:Quay:1027 x/x")]
    [InlineData("example-partial-cancellation-first-stops.xml", "2018-04-18", 1, "NSR:Quay:10 x/x")]
    [InlineData(
        "example-partial-cancellation-last-stops.xml", "2018-04-18", 1, "NSR:Quay:1059 14:02/x, NSR:Quay:519 x/x")]
    public void Real_deliveries_match_a_timetable_of_their_own_journeys(
        string file, string date, int journeys, string part)
    {
        byte[] message = File.ReadAllBytes(Places.Shared($"data/feeds/siri-et/{file}"));
        var trains = Payload.Elements(message, null, "EstimatedVehicleJourney").Select(journey => (
            journey.Descendants().First(child => child.Name.LocalName == "DatedVehicleJourneyRef").Value,
            journey.Descendants().Where(child => child.Name.LocalName is "RecordedCall" or "EstimatedCall")
                .Select(Aimed)));
        var listener = new Listener(new SiriAdapter(), Timetables.Of(trains, date, "Europe/Oslo"));

        Assert.Contains(listener.Hear(message), line => line.Contains(part, StringComparison.Ordinal));
        Assert.Equal((journeys, 0, 0), listener.Counts);

        static (string, long) Aimed(XElement call) => (call.Value("StopPointRef")!, Payload.IsoTime(
            call.Value("AimedDepartureTime") ?? call.Value("AimedArrivalTime"),
            TimeZoneInfo.FindSystemTimeZoneById("Europe/Oslo"))!.Value);
    }

    public void Dispose() => _feed.Dispose();

    internal static string Delivery(string journey, string content) =>
        $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <Siri xmlns="http://www.siri.org.uk/siri"><ServiceDelivery>
              <ResponseTimestamp>2030-06-03T06:05:00Z</ResponseTimestamp>
            <EstimatedTimetableDelivery><EstimatedJourneyVersionFrame><EstimatedVehicleJourney>
            <FramedVehicleJourneyRef><DataFrameRef>2030-06-03</DataFrameRef>
            <DatedVehicleJourneyRef>{journey}</DatedVehicleJourneyRef></FramedVehicleJourneyRef>
            {content}</EstimatedVehicleJourney></EstimatedJourneyVersionFrame></EstimatedTimetableDelivery>
              </ServiceDelivery></Siri>
            """;

    internal static string Calls(params string[] calls) =>
        $"<EstimatedCalls>{string.Concat(calls.Select(call => $"<EstimatedCall>{call}</EstimatedCall>"))}"
            + "</EstimatedCalls>";

    /// <summary>Its times have no offset, and so are the railway's.</summary>
    internal static string Stop(string id, params string[] times) => $"<StopPointRef>{id}</StopPointRef>"
        + string.Concat(times.Select(time => time.Split(' '))
            .Select(time => $"<{time[0]}Time>2030-06-03T{time[1]}:00</{time[0]}Time>"));
}
