using System.Text.Json;
using RailOps.Tests.Live;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Room;

/// <summary>Pins at the stations of a diverted train's new way, in the live loop.</summary>
public class DiversionPinTests
{
    [Fact]
    public async Task A_platform_and_an_order_on_the_new_way_hold_until_the_train_has_passed()
    {
        var local = LoopLine.Listed("local", "X - 8:22 1", "Y 8:30 - 1");
        await using var room = await RoomRig.Start(LoopLine.With(local), "8:05", "Room:TrialWork=4");
        var disruption = new { type = "blockade", from = "B", to = "C", until = "12:00" };
        await room.Decide("disruptions", new { disruption });
        var pin = new { type = "platform", train = "up", station = "X", platform = "2" };
        Assert.Equal("1", (await AtX("up")).Text("platform"));
        Assert.True(await Leaves("up") < await Leaves("local"));

        Assert.True((await room.Post("why-not", pin)).Body.Is("hasEffect"));
        await room.Decide("pins", new { pin });
        await room.Decide("pins", new { pin = new { type = "order", station = "X", first = "local", second = "up" } });
        await room.RunUntil("8:28");

        Assert.Equal("2", (await AtX("up")).Text("platform"));
        Assert.True(await Leaves("local") < await Leaves("up"));
        Assert.Empty((await room.Get("status")).List("pins"));
        Assert.Contains("has already come to X", (await room.Write("pins", new { pin })).Remarks);

        async Task<JsonElement> AtX(string id) =>
            (await room.Get($"train?id={id}")).List("calls").Single(call => call.Text("station") == "X");
        async Task<DateTimeOffset> Leaves(string id) => (await AtX(id)).GetProperty("departure").GetDateTimeOffset();
    }

    [Fact]
    public async Task A_pin_off_the_way_of_a_train_that_is_not_diverted_says_so_and_binds_once_it_is()
    {
        await using var room = await RoomRig.Start(Solver.WholeSample, "8:00", "Room:TrialWork=4");
        var pin = new { type = "platform", train = "111", station = "Saxby", platform = "2" };

        Assert.Contains("111 is not diverted by way of Saxby", (await room.Write("pins", new { pin })).Remarks);
        Assert.Contains(
            "does not call at Pennock",
            (await room.Write("pins", new { pin = pin with { station = "Pennock" } })).Detail);
        string[] via = ["Saxby"];
        await room.Decide(
            "pins", new { pin = new { type = "diversion", train = "111", from = "ash", to = "mar", via } });

        var calls = (await room.Get("train?id=111")).List("calls");
        Assert.Equal("2", calls.Single(call => call.Text("station") == "sax").Text("platform"));
        var unreachable = await room.Write("pins", new { pin = pin with { station = "Dunmoor" } });
        Assert.Equal(409, unreachable.Status);
        Assert.Contains("platform 2 cannot be reached from Ashwick", unreachable.Detail);
    }
}
