using RailOps.Feeds.Siri;
using RailOps.Tests.Importing;
using static RailOps.Tests.Feeds.SiriJourneyTests;
using static RailOps.Tests.Feeds.SiriTests;

namespace RailOps.Tests.Feeds;

/// <summary>The clauses of the Norwegian profile that go beyond the schema.</summary>
public sealed class SiriProfileTests : IDisposable
{
    private readonly TinyGtfs _feed = new();

    private Listener Listener => field ??= new(new SiriAdapter(), _feed.Import());

    [Fact]
    public void A_missed_call_may_stay_among_the_estimated_ones_and_have_no_time()
    {
        string seen = Recorded(Stop("B", "ActualArrival 08:03", "ActualDeparture 08:04") + "<Order>2</Order>");
        string missed = Stop("A", "AimedDeparture 08:00")
            + "<Order>1</Order><ExpectedDepartureTime/><DepartureStatus>missed</DepartureStatus>";
        string ahead = Stop("C", "ExpectedArrival 08:22") + "<Order>3</Order>";

        Assert.Equal(
            ["out arrived B 08:03", "out departed B 08:04", "out: C 08:22/"], Hear("out", seen + Calls(missed, ahead)));
        Assert.Equal(0, Listener.Status.NotUnderstood);
    }

    [Fact]
    public void A_recorded_call_with_only_expected_times_was_not_observed() =>
        Assert.Equal(
            ["out: A /08:02"], Hear("out", Recorded(Stop("A", "AimedDeparture 08:00", "ExpectedDeparture 08:02"))));

    [Fact]
    public void A_recorded_call_that_was_cancelled_was_not_served() => Assert.Equal(
        ["out: A /x"], Hear("out", Recorded(Stop("A", "ActualDeparture 08:02") + "<Cancellation>true</Cancellation>")));

    [Theory]
    [InlineData("08:04", "out arrived B 08:04")]
    [InlineData("08:30", "out: B 08:30/")]
    public void An_estimated_call_at_which_the_train_has_arrived_is_an_observation_unless_that_is_yet_to_come(
        string time, string told) =>
            Assert.Equal(
                told,
                Hear("out", Calls(Stop("B", $"ExpectedArrival {time}") + "<ArrivalStatus>arrived</ArrivalStatus>"))[0]);

    [Fact]
    public void A_partial_cancellation_is_told_by_the_statuses_at_its_edge() => Assert.Equal(
        ["out: A /08:00, B 08:10/x, C x/, D x/"],
        Hear("out", Complete + Calls(
            Stop("A", "AimedDeparture 08:00"),
            Stop("B", "AimedArrival 08:10") + "<DepartureStatus>cancelled</DepartureStatus>",
            Stop("C") + "<ArrivalStatus>cancelled</ArrivalStatus>",
            Stop("D") + "<Cancellation>true</Cancellation>")));

    [Fact]
    public void A_replacement_departure_on_a_new_line_is_added_and_leaves_the_journey_that_it_replaces_alone()
    {
        string replacement =
            "<LineRef>NEW</LineRef><PublishedLineName>9</PublishedLineName><ExternalLineRef>R</ExternalLineRef>"
                + "<VehicleMode>rail</VehicleMode><VehicleJourneyRef>fast</VehicleJourneyRef>"
                + Calls(Stop("A", "AimedDeparture 09:10"), Stop("D", "AimedArrival 09:31"));

        Assert.Equal(["added 77: A 09:10/09:10, D 09:31/09:31"], Hear("77", Extra + replacement + Complete));
    }

    [Theory]
    [InlineData("air")]
    [InlineData("coach")]
    [InlineData("ferry")]
    [InlineData("metro")]
    public void A_replacement_by_another_mode_is_no_train(string mode) => Assert.Empty(Hear(
        "77",
        $"{Extra}<VehicleMode>{mode}</VehicleMode>"
            + $"{Calls(Stop("A", "AimedDeparture 11:00"), Stop("C", "AimedArrival 11:15"))}"));

    [Fact]
    public void What_is_said_for_passengers_changes_nothing()
    {
        const string OfJourney =
            "<DirectionRef>0</DirectionRef><OperatorRef>N</OperatorRef><SituationRef/><BlockRef>9</BlockRef>"
                + "<PredictionInaccurate>true</PredictionInaccurate><Occupancy>notAcceptingPassengers</Occupancy>";
        const string OfCall = "<RequestStop>true</RequestStop><DestinationDisplay>Cove</DestinationDisplay>"
            + "<ArrivalStopAssignment><AimedQuayRef>C</AimedQuayRef></ArrivalStopAssignment>";

        Assert.Equal(["out: C 08:25/"], Hear("out", OfJourney + Calls(Stop("C", "ExpectedArrival 08:25") + OfCall)));
        Assert.Equal(0, Listener.Status.NotUnderstood);
    }

    public void Dispose() => _feed.Dispose();

    private static string Recorded(string call) =>
        $"<RecordedCalls><RecordedCall>{call}</RecordedCall></RecordedCalls>";

    private string[] Hear(string journey, string content) => Listener.Hear(Delivery(journey, content));
}
