using RailOps.Contracts;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Room;

public class MarkTests
{
    [Fact]
    public async Task An_action_that_is_done_stays_done_under_its_author_until_it_is_reopened()
    {
        await using var room = await RoomRig.Start();
        string[] actions = [(await room.Block()).Summary.Actions.First(action => action.Kind == Kind.Cancellation).Id];
        await room.Write("actions", new { actions, state = "done" }, "west");

        foreach (string state in (string[])["acknowledged", "done"])
        {
            var answer = await room.Write("actions", new { actions, state }, "east");
            Assert.Equal(["done by west"], await MarksOf(room));
            Assert.Equal("This has no effect: it has already been marked as done by west.", answer.Remarks);
        }

        await room.Write("actions", new { actions, state = "open" }, "east");
        Assert.Empty(await MarksOf(room));
    }

    [Fact]
    public async Task What_was_done_and_then_withdrawn_is_to_be_undone_and_is_open_again_if_it_comes_back()
    {
        await using var room = await RoomRig.Start();
        var plan = await room.Block();
        var done = plan.Summary.Actions
            .Where(action => action is { Kind: Kind.Turn or Kind.Cancellation, Train.Id: "111" }).ToList();
        string id = plan.Summary.Disruptions[0].Declaration.Id;
        await room.Decide("actions", new { actions = done.Select(action => action.Id), state = "done" });

        await room.Decide("disruptions/end", new { id, until = "8:05" });
        await room.RunUntil("8:02");
        var undoings = (await room.Get("plan")).List("actions").Where(action => action.Text("kind") == "undo").ToList();
        Assert.Equal(
            ["does not turn into 112 after all", "runs to Marrowgate after all"],
            undoings.Select(action => action.Text("what")).Order());
        Assert.All(
            undoings, action => Assert.Contains("it leaves Ashwick for Brackwater at 08:", action.Text("reason")));
        Assert.Equal(
            2, (await room.Handover("still-to-do")).Count(row => row.Contains("after all", StringComparison.Ordinal)));

        await room.Decide("actions", new { actions = undoings.Select(action => action.Text("id")), state = "done" });
        Assert.DoesNotContain(
            await room.Handover("still-to-do"), row => row.Contains("after all", StringComparison.Ordinal));
        var back = await room.Decide("disruptions/end", new { id, until = "10:00" });
        Assert.Contains(back.Summary.Actions, action => done.Exists(old => old.Id == action.Id));
        Assert.DoesNotContain(
            (await room.Get("status")).Each("marks", "action"), action => done.Exists(old => old.Id == action));
    }

    [Fact]
    public async Task A_wait_that_was_ordered_is_to_be_undone_until_its_train_has_left()
    {
        await using var room = await RoomRig.Start();
        var plan = await room.Decide(
            "pins", new { pin = new { type = "order", station = "ash", first = "209", second = "109" } });
        var hold = plan.Summary.Actions.First(action => action is { Kind: Kind.Hold, Train.Id: "109" });
        await room.Decide("actions", new { actions = new[] { hold.Id }, state = "done" });

        plan = await room.Decide("pins/remove", new { pins = (await room.Get("status")).Each("pins", "id") });
        Assert.Contains(plan.Summary.Actions, IsUndoing);
        Assert.Contains(plan.Summary.Difference.Withdrawn, action => action.Id == hold.Id);

        Assert.DoesNotContain((await room.RunUntil("8:14")).Summary.Actions, IsUndoing);
        Assert.Empty((await room.Rig.State()).Desk.Marks);

        static bool IsUndoing(PlanAction action) =>
            action.Text.EndsWith("does not wait after all", StringComparison.Ordinal);
    }

    private static async Task<string[]> MarksOf(RoomRig room) =>
        [.. (await room.Get("status")).List("marks").Select(mark => $"{mark.Text("state")} by {mark.Text("by")}")];
}
