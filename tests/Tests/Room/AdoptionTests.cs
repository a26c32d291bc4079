using RailOps.Contracts;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Room;

/// <summary>What a what-if offers, and what follows from adopting one of its plans.</summary>
public class AdoptionTests
{
    [Fact]
    public async Task Why_not_and_the_pin_give_one_answer_that_warns_of_the_adopted_plan_and_the_log_has_one_line()
    {
        await using var room = await RoomRig.Start();
        await room.Block();
        var turn = (await Adopt(room)).Summary.Actions.Last(action => action is { Kind: Kind.Turn, Station: "ash" });
        var pin = new { type = "keepRunning", train = turn.Train.Id };
        int adopted = (await room.Rig.State()).Desk.Pins.Count;
        int lines = (await room.Log()).Length;
        string warning = $"This overrules the adopted plan, whose {adopted} decisions will no longer be pinned.";

        var asked = await room.Post("why-not", pin);
        Assert.Equal(("", warning), (asked.Body.Text("conflict"), asked.Remarks));
        Assert.Equal(warning, (await room.Write("pins", new { pin, askFirst = true })).Body.Text("question"));
        Assert.Equal(adopted, (await room.Rig.State()).Desk.Pins.Count);

        Assert.Equal(warning, (await room.Write("pins", new { pin })).Remarks);
        Assert.Single((await room.Rig.State()).Desk.Pins);
        Assert.EndsWith(
            $"which overrules the {adopted} decisions of the adopted plan", (await room.Log())[..^lines].Single());
    }

    [Fact]
    public async Task Adopting_approves_nothing_and_removing_its_pins_is_one_line()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("mode", new { approval = true });
        await room.Block();

        var plan = await Adopt(room);
        var turns = plan.Summary.Actions.Where(action => action.Kind == Kind.Turn).ToList();
        Assert.NotEmpty(turns);
        Assert.All(turns, turn => Assert.True(turn.AwaitingApproval));

        string[] pins = (await room.Get("status")).Each("pins", "id");
        await room.Decide("pins/remove", new { pins });
        string[] log = await room.Log();
        Assert.Equal($"desk 1 removed the pins on {pins.Length} decisions of the adopted plan", log[0]);
        Assert.StartsWith("desk 1 adopted a plan", log[1]);
    }

    [Fact]
    public async Task The_cheapest_plan_is_offered_at_any_prices()
    {
        await using var room = await RoomRig.Start();
        await room.Block();
        foreach (int cancelledLeg in (int[])[2_500, 10_000])
        {
            var plans = (await room.Post("what-if", new { costs = new { cancelledLeg } })).Body.List("plans");

            Assert.InRange(plans.Length, 1, 3);
            Assert.True(
                plans[0].Text("merits").Contains("lowest cost", StringComparison.Ordinal), $"at {cancelledLeg}");
        }
    }

    [Fact]
    public async Task A_what_if_says_what_lies_beyond_the_day_that_is_planned()
    {
        await using var room = await RoomRig.Start(Ring.Railway, "7:50");
        var works = new
        {
            type = "blockade",
            from = "B",
            to = "C",
            start = "2030-06-05 08:00",
            until = "2030-06-05 12:00",
        };

        var later = await room.Post("what-if", new { disruptions = new[] { works }, date = "2030-06-03" });
        var overnight = await room.Post("what-if", new { disruptions = new[] { works with { start = "8:30" } } });
        var declared = await room.Write("disruptions", new { disruption = works });
        var ends = new[] { new { id = declared.Body.Text("id"), until = "2030-06-05 13:00" } };

        Assert.Equal((409, "2030-06-05"), (later.Status, (await room.Post("what-if", new { ends })).Body.Text("date")));
        Assert.All([later.Detail, declared.Remarks], told =>
            Assert.Contains("begins at Wed 5 Jun 08:00, after the service day", told));
        Assert.Contains(
            "lasts until Wed 5 Jun 12:00, but the service day that is being planned ends at 08:54", overnight.Remarks);
    }

    private static async Task<PublishedPlan> Adopt(RoomRig room) =>
        await room.Decide(
            "what-if/adopt", new { plan = (await room.Post("what-if", new { })).Body.List("plans")[0].Text("id") });
}
