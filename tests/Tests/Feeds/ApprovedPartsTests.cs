using RailOps.Feeds.GtfsRealtime;
using RailOps.Tests.Live;
using RailOps.Tests.Room;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;
using StopRelationship = RailOps.Feeds.GtfsRealtime.StopTimeUpdate.Types.Relationship;

namespace RailOps.Tests.Feeds;

public sealed class ApprovedPartsTests
{
    [Fact]
    public async Task Passengers_hear_of_the_train_that_an_approved_turn_starts_while_the_other_end_still_waits()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("mode", new { approval = true });
        var turn = (await room.Block()).Summary.Actions.Single(action =>
            action is { Kind: Kind.Turn, Train.Id: "109" });
        var before = await Published(room);

        var plan = await room.Decide("actions", new { actions = new[] { turn.Id }, state = "approved" });

        var after = await Published(room);
        var news = await room.Rig.Connection.Plans.GetPassengerNewsAsync(new(), cancellationToken: Rig.Stop);
        Assert.Contains(
            plan.Summary.Actions, action => action is { Kind: Kind.Turn, Train.Id: "110", AwaitingApproval: true });
        Assert.DoesNotContain(before.Values.SelectMany(trip => trip.StopTimeUpdate), IsSkipped);
        Assert.Equal(StopRelationship.NoData, before["110"].StopTimeUpdate[^1].ScheduleRelationship);
        Assert.Equal("ash", after["110+1"].StopTimeUpdate[0].StopId);
        Assert.Equal(StopRelationship.NoData, after["109"].StopTimeUpdate[^1].ScheduleRelationship);
        Assert.Contains(
            news.Trains.Single(train => train.Train.Id == "110").Stops,
            stop => stop is { Station: "ash", ArrivalCancelled: true, Departure: not null });

        static bool IsSkipped(StopTimeUpdate stop) => stop.ScheduleRelationship == StopRelationship.Skipped;
    }

    private static async Task<Dictionary<string, TripUpdate>> Published(RoomRig room) =>
        FeedMessage.Parser.ParseFrom(await room.Web.GetByteArrayAsync("gtfs-rt/trip-updates", Rig.Stop))
            .Entity.ToDictionary(entity => entity.TripUpdate.Trip.TripId, entity => entity.TripUpdate);
}
