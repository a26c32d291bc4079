using RailOps.Feeds.Siri;
using RailOps.Tests.Importing;
using static RailOps.Tests.Feeds.SiriTests;

namespace RailOps.Tests.Feeds;

/// <summary>What SIRI can say of a journey or a call beyond that it is late.</summary>
public sealed class SiriJourneyTests : IDisposable
{
    internal const string Extra = "<ExtraJourney>true</ExtraJourney>",
        Complete = "<IsCompleteStopSequence>true</IsCompleteStopSequence>";

    private readonly TinyGtfs _feed = new();

    private Listener Listener => field ??= new(new SiriAdapter(), _feed.Import());

    [Fact]
    public void A_complete_sequence_serves_no_other_stop_unless_it_begins_on_the_way()
    {
        Assert.Equal(
            ["out: A /08:00, B x/x, C 08:20/, D x/"],
            Hear("out", Calls(Stop("A", "AimedDeparture 08:00"), Stop("C", "AimedArrival 08:20")) + Complete));
        Assert.Equal(
            ["out: A /x, B x/x, C /08:20, D 08:30/"],
            Hear("out", Calls(Stop("C", "AimedDeparture 08:20"), Stop("D", "AimedArrival 08:30")) + Complete));
        Assert.Equal(
            ["out: C 08:20/, D 08:30/"],
            Hear("out", Calls(Stop("C", "AimedArrival 08:20"), Stop("D", "AimedArrival 08:30")) + Complete));
    }

    [Theory]
    [InlineData("<ArrivalBoardingActivity>passThru</ArrivalBoardingActivity>", "out: C x/x")]
    [InlineData(
        "<ArrivalStatus>notExpected</ArrivalStatus><DepartureStatus>notExpected</DepartureStatus>", "out: C x/x")]
    [InlineData("<ArrivalBoardingActivity>noAlighting</ArrivalBoardingActivity>", "out: C 08:20/")]
    [InlineData("<ArrivalStatus>noReport</ArrivalStatus>", "out:")]
    [InlineData("<ArrivalStatus>missed</ArrivalStatus>", "out:")]
    public void A_calls_status_and_boarding_say_whether_it_is_made_and_on_time(string mark, string told) =>
        Assert.Equal([told], Hear("out", Calls(Stop("C", "AimedArrival 08:20") + mark)));

    [Fact]
    public void A_journey_that_is_not_monitored_is_not_thereby_punctual() => Assert.Equal(
        ["out:"],
        Hear("out", "<Monitored>false</Monitored>" + Calls(Stop("C", "AimedArrival 08:20", "ExpectedArrival 08:20"))));

    [Fact]
    public void A_cancellation_ends_with_the_next_word_of_the_journey_but_not_with_a_late_copy_of_an_earlier_one()
    {
        string late = Calls(Stop("D", "ExpectedArrival 09:25"));
        Hear("fast", "<Cancellation>true</Cancellation>");

        Assert.Empty(Hear("fast", "<RecordedAtTime>2030-06-03T06:00:00Z</RecordedAtTime>" + late));
        Assert.Equal(["fast: D 09:25/"], Hear("fast", late));
        Assert.True(Listener.Batch.Updates.Single().Whole);
    }

    [Fact]
    public void An_extra_journey_is_extended_in_part_and_shortened_in_full()
    {
        string start = Stop("A", "AimedDeparture 11:00");
        Hear("77", Extra + Calls(start, Stop("C", "AimedArrival 11:15")));
        Listener.Admit();

        Assert.Equal(
            ["added 77: A 11:00/11:00, C 11:15/11:16, D 11:25/11:25"],
            Hear("77", Calls(
                Stop("C", "AimedDeparture 11:16"), Stop("D", "AimedArrival 11:25") + "<ExtraCall>true</ExtraCall>")));
        Listener.Admit();
        Assert.Equal(["77: D 11:30/"], Hear("77", Calls(Stop("D", "AimedArrival 11:25", "ExpectedArrival 11:30"))));
        Assert.Equal(
            ["added 77: A 11:00/11:00, B 11:08/11:08 @2"],
            Hear("77", Extra + Calls(start, Stop("B2", "AimedArrival 11:08")) + Complete));
    }

    [Theory]
    [InlineData("<VehicleMode>bus</VehicleMode>")]
    [InlineData("<VehicleMode>tram</VehicleMode>")]
    [InlineData("<VehicleMode>rail</VehicleMode><ServiceFeatureRef>bus</ServiceFeatureRef>")]
    [InlineData("<ProductCategoryRef>railReplacementBus</ProductCategoryRef>")]
    [InlineData("<LineRef>BUS</LineRef>")]
    public void An_extra_journey_that_is_no_train_is_ignored(string mark)
    {
        _feed.Add("routes", "BUS,N,Bus,3\n");

        Assert.Empty(
            Hear("77", Extra + mark + Calls(Stop("A", "AimedDeparture 11:00"), Stop("C", "AimedArrival 11:15"))));
        Assert.Equal(1, Listener.Status.Ignored);
    }

    [Fact]
    public void A_bus_cancels_the_train_whose_whole_journey_it_is_but_not_one_whose_number_it_has()
    {
        string bus = "<VehicleMode>bus</VehicleMode>"
            + Calls(Stop("A", "AimedDeparture 09:00"), Stop("D", "AimedArrival 09:50")) + Complete;

        Assert.Empty(Hear("other", "<VehicleRef>1X01</VehicleRef>" + bus));
        Assert.Equal(["fast: A /x, D x/"], Hear("fast", bus));
    }

    [Theory]
    [InlineData("<ArrivalStatus>delayed</ArrivalStatus>", "", "is delayed at 'D', but not by any time")]
    [InlineData("<ArrivalPredictionUnknown/>", "", "is delayed at 'D', but not by any time")]
    [InlineData("<ArrivalStatus>lost</ArrivalStatus>", "", "has the ArrivalStatus 'lost' at 'D', which is not known")]
    [InlineData("</EstimatedCall><EstimatedCall><StopPointRef>Z</StopPointRef><ExtraCall>true</ExtraCall>", "",
        "not on its way")]
    [InlineData(
        "<ArrivalBoardingActivity>jumping</ArrivalBoardingActivity>", "", "has the boarding activity 'jumping' at 'D'")]
    [InlineData("", "<JourneyRelations/>", "has JourneyRelations")]
    [InlineData("", "<VehicleMode>sledge</VehicleMode>", "has the VehicleMode 'sledge'")]
    [InlineData("", "<VehicleMode>bus</VehicleMode>", "is said to be no train, but not for which of its stops")]
    public void What_is_not_understood_is_counted_with_its_reason(string ofCall, string ofJourney, string reason)
    {
        Assert.DoesNotContain(
            Hear("fast", ofJourney + Calls(Stop("D", "AimedArrival 09:21") + ofCall)), line => line.Contains('x'));
        Assert.Equal(1, Listener.Status.NotUnderstood);
        Assert.Contains(reason, Listener.Status.LastNotUnderstood);
    }

    [Fact]
    public void A_servers_error_is_rejected_and_a_page_of_several_is_warned_of()
    {
        const string Failed =
            "<ErrorCondition><AccessNotAllowedError/><Description>No key</Description></ErrorCondition>";

        Listener.Hear($"<EstimatedTimetableDelivery><Status>false</Status>{Failed}</EstimatedTimetableDelivery>");
        Listener.Hear("<ServiceDelivery><MoreData>true</MoreData><EstimatedTimetableDelivery/></ServiceDelivery>");

        Assert.Equal("the server reports AccessNotAllowedError: No key", Listener.Status.LastRejected);
        Assert.Equal("its server has more journeys than have come so far", Listener.Status.Warning);
    }

    public void Dispose() => _feed.Dispose();

    private string[] Hear(string journey, string content) => Listener.Hear(Delivery(journey, content));
}
