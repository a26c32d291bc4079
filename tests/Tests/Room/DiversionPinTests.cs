using System.Text.Json;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Room;

/// <summary>Pins at the stations of a diverted train's new way, in the live loop.</summary>
public class DiversionPinTests
{
    [Fact]
    public async Task A_platform_and_an_order_on_the_new_way_hold_until_the_train_has_passed()
    {
        await using var room = await RoomRig.Start(Solver.WholeSample);
        await room.Block();
        var diversions = await room.Actions("diversion");
        string train = diversions[0].Text("train");
        string second = diversions.Skip(1).First(one => one.Text("station") != diversions[0].Text("station"))
            .Text("train");
        string platform = (await AtSaxby(train)).Text("platform") == "1" ? "2" : "1";
        foreach (var way in diversions.Where(one => one.Text("train") == train || one.Text("train") == second))
        {
            var (from, to) = (way.Text("station"), way.Text("to"));
            string[] via = ["Saxby"];
            await room.Decide(
                "pins", new { pin = new { type = "diversion", train = way.Text("train"), from, to, via } });
        }

        var pin = new { type = "platform", train, station = "Saxby", platform };
        Assert.True((await room.Post("why-not", pin)).Body.Is("hasEffect"));
        await room.Decide("pins", new { pin });
        await room.Decide(
            "pins", new { pin = new { type = "order", station = "sax", first = second, second = train } });

        var call = await AtSaxby(train);
        var leaves = call.GetProperty("departure").GetDateTimeOffset();
        Assert.Equal(platform, call.Text("platform"));
        Assert.True((await AtSaxby(second)).GetProperty("departure").GetDateTimeOffset() < leaves);

        await room.RunUntil($"{leaves.AddMinutes(3):H:mm}");
        Assert.Equal(platform, (await AtSaxby(train)).Text("platform"));
        Assert.Empty((await room.Get("status")).List("pins"));
        Assert.Contains("has already come to Saxby", (await room.Write("pins", new { pin })).Remarks);

        async Task<JsonElement> AtSaxby(string id) =>
            (await room.Get($"train?id={id}")).List("calls").Single(one => one.Text("station") == "sax");
    }

    [Fact]
    public async Task A_pin_off_the_way_of_a_train_that_is_not_diverted_says_so_and_binds_once_it_is()
    {
        await using var room = await RoomRig.Start(Solver.WholeSample);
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
