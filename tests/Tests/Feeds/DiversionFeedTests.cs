using RailOps.Feeds;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Operations;
using RailOps.Rescheduling;
using RailOps.Tests.Live;
using static RailOps.Tests.Checking.TinyLine;
using static RailOps.Tests.Feeds.Realtime;
using Effect = RailOps.Feeds.GtfsRealtime.Alert.Types.Effect;
using TripRelationship = RailOps.Feeds.GtfsRealtime.TripDescriptor.Types.Relationship;

namespace RailOps.Tests.Feeds;

/// <summary>Diversions and added stops in GTFS-Realtime, going out and coming in.</summary>
public sealed class DiversionFeedTests
{
    private static readonly Blockade Blocked = new("C", "D", At("7:55"), At("12:00"));

    [Fact]
    public void A_diverted_trip_skips_the_stops_that_it_misses_and_has_a_detour_alert()
    {
        var (updates, alerts) = Written(LoopLine.Line, new Scenario(At("7:55")) { Disruptions = [Blocked] });

        var stops = updates.Single(update => update.Trip.TripId == "up").StopTimeUpdate;
        Assert.Equal(
            ["Scheduled", "Scheduled", "Skipped", "Scheduled", "Scheduled"],
            stops.Select(stop => $"{stop.ScheduleRelationship}"));
        Assert.Equal(["down", "up"], updates.Select(update => update.Trip.TripId).Order());
        var detour = alerts.Single(alert => alert.InformedEntity[0].Trip?.TripId == "up");
        Assert.Equal(Effect.Detour, detour.Effect);
        Assert.Equal("up is diverted from B to D by way of X and Y. It does not call at C.", TextOf(detour));
        Assert.Contains(" Line 1 is diverted by way of X and Y. This is expected", TextOf(alerts[0]));
    }

    [Fact]
    public void The_alert_of_a_blockade_says_where_each_line_turns()
    {
        var meeting = LoopLine.Listed(
            "meeting", "E - 8:20 2", "D 8:29 8:40 2", "C 8:49 8:50 2", "B 8:59 9:00 2", "A 9:10 - 2");
        var scenario = new Scenario(At("7:55"))
        {
            Disruptions = [Blocked with { End = At("10:30") }],
            Pins = [new(new Turn("C", "up", "meeting")), new(new Turn("D", "meeting", "up"))],
        };

        var (_, alerts) = Written(LoopLine.With(meeting), scenario);

        Assert.Contains(" Line 1 turns at C and D. ", TextOf(Assert.Single(alerts)));
    }

    [Fact]
    public void An_added_stop_takes_passengers_and_has_an_alert()
    {
        var express = LoopLine.Listed("express", "A - 9:00 1", "B 9:08 9:08 1", "C 9:16 - 1");
        express = express with
        {
            Calls = [.. express.Calls.Select(call => call with { Passes = call.Station == "B" })],
        };
        var scenario = new Scenario(At("7:55")) { Pins = [new(new AddedStop("express", "B"))] };

        var (updates, alerts) = Written(LoopLine.With(express), scenario);

        Assert.True(Assert.Single(updates).StopTimeUpdate[1].StopTimeProperties.HasPickupType);
        Assert.Equal("express also calls at B", Assert.Single(alerts).HeaderText.Translation[0].Text);
    }

    [Fact]
    public void A_trip_that_is_to_call_on_another_line_is_read_as_diverted()
    {
        var day = Listener.DayOf(LoopLine.Line);
        var status = new Contracts.FeedStatus();
        var builder = new FeedBatchBuilder(new TrainLookup(day), status);
        var trip = Trip(
            TripRelationship.Replacement, "up", Due("A", Instant("8:00")), Due("B", Instant("8:11")),
            Due("Y", Instant("8:28")), Due("D", Instant("8:37")), Due("E", Instant("8:46")));

        builder.Read(new RealtimeAdapter(), Feed(Instant("7:55"), trip), Instant("7:55"));

        Assert.Equal(["B", "X", "Y", "D"], Assert.Single(builder.Empty().Batch.Updates).Diversion);
        Assert.Equal((1, 0), (status.Matched, status.NotUnderstood));

        long Instant(string time) => day.Instant(At(time).Seconds).Seconds;
    }

    private static string TextOf(Alert alert) => alert.DescriptionText.Translation[0].Text;

    private static (List<TripUpdate> Updates, List<Alert> Alerts) Written(Railway railway, Scenario scenario)
    {
        var plan = new Rescheduler(railway).Solve(new Request(scenario) { WorkLimit = 10 }, Rig.Stop).Plan!;
        var day = Listener.DayOf(railway);
        var laid = plan.OnPaths(day.Railway);
        day = day.With(laid.Railway.Trains.Where(train => train.IsNewPath).Select(day.Record));
        var news = Announcements.TrainsOf(day, laid.Plan, [], []).ToList();
        long now = day.Instant(scenario.Now.Seconds).Seconds;
        var feed = RealtimeWriter.Feed(RealtimeWriter.TripUpdates(day, news, now, now), now);
        AssertValid(feed, railway);
        var open = scenario.Disruptions.Select(disruption => new AlertSubject("1", disruption));
        var alerts = new AlertWriter(day, news, now).Entities(open, endIsKnown: true);
        return ([.. feed.Entity.Select(entity => entity.TripUpdate)], [.. alerts.Select(entity => entity.Alert)]);
    }
}
