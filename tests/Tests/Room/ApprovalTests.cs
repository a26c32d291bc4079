using RailOps.Contracts;
using RailOps.Tests.Live;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Room;

public class ApprovalTests
{
    [Fact]
    public async Task An_unapproved_turn_holds_its_train_raises_an_alarm_and_is_kept_from_passengers()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("mode", new { approval = true });
        var turn = TurnOf(await room.Block(), "109");
        Assert.True(turn.AwaitingApproval);
        Assert.DoesNotContain(await Stops(room), stop => stop.ArrivalCancelled || stop.DepartureCancelled);
        Assert.DoesNotContain(await room.Alarms(), IsOverdue);

        // It was to leave as 110 at 08:24.
        var waiting = await room.RunUntil("8:30");
        Assert.Equal(turn.Id, TurnOf(waiting, "109").Id);
        Assert.DoesNotContain(await room.Rig.Progress("110"), call => call.StartsWith("ash", StringComparison.Ordinal));
        Assert.Contains(await room.Alarms(), IsOverdue);
        Assert.EndsWith(
            "at Ashwick until its turn is approved", (await room.Get("train?id=110&call=6")).Each("causes", "text")[0]);

        await room.Decide("actions", new { actions = new[] { turn.Id }, state = "approved" });
        Assert.Contains(await Stops(room), stop => stop is { Station: "ash", DepartureCancelled: true });
        var later = await room.RunUntil("8:33");
        Assert.Contains(await room.Rig.Progress("110"), call => call.StartsWith("ash - 8:3", StringComparison.Ordinal));
        Assert.Contains(later.Summary.Actions, action => action.AwaitingApproval);

        static bool IsOverdue(string alarm) => alarm.StartsWith("Approval is overdue", StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_approval_holds_across_versions_and_covers_the_cancellations_but_no_other_turn()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("mode", new { approval = true });
        var turn = TurnOf(await room.Block(), "109");

        await room.Decide("actions", new { actions = new[] { turn.Id }, state = "approved" });
        var later = await room.RunUntil("8:04");

        Assert.Equal(
            ["Cancellation 109", "Cancellation 110", "Turn 109"],
            later.Summary.Actions.Where(action =>
                action is { Kind: Kind.Turn or Kind.Cancellation, AwaitingApproval: false })
                .Select(action => $"{action.Kind} {action.Train.Id}").Order());
    }

    [Fact]
    public async Task A_rejection_becomes_a_pin_even_after_the_deadline()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("mode", new { approval = true });
        var turn = TurnOf(await room.Block(), "109");
        await room.RunUntil("8:12");

        await room.Decide("actions", new { actions = new[] { turn.Id }, state = "rejected" });
        await room.Decide("pins", new { pin = new { type = "keepRunning", train = "109" } });
        var later = await room.RunUntil("8:15");

        // At its terminus its unit may still go on to another train than the timetable's.
        Assert.DoesNotContain(
            later.Summary.Actions,
            action => action is { Train.Id: "109" }
                and ({ Kind: Kind.Cancellation } or { Kind: Kind.Turn, Station: not "emo" }));
        Assert.Contains("109 does not turn at Ashwick", (await room.Get("status")).Each("pins", "text"));
    }

    [Fact]
    public async Task A_cancellation_that_is_final_does_not_grow_without_approval()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("pins", new { pin = new { type = "cancellation", train = "3011", to = "kgm" } });
        Assert.DoesNotContain((await room.RunUntil("8:26")).Summary.Actions, IsCut);
        await room.Decide("mode", new { approval = true });

        await room.Decide("pins", new { pin = new { type = "cancellation", train = "3011" } });
        var later = await room.RunUntil("8:29");

        Assert.True(later.Summary.Actions.Single(IsCut).AwaitingApproval);

        static bool IsCut(PlanAction action) => action is { Kind: Kind.Cancellation, Train.Id: "3011", Call: 0 };
    }

    [Fact]
    public async Task An_approval_is_refused_if_it_would_cover_cancellations_that_were_not_shown()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("mode", new { approval = true });
        string[] actions = [TurnOf(await room.Block(), "109").Id];

        var answer = await room.Post(
            "actions", new { by = "desk 1", actions, state = "approved", with = Array.Empty<string>() });

        Assert.Equal(409, answer.Status);
    }

    [Fact]
    public async Task What_was_announced_in_automatic_mode_needs_no_approval()
    {
        await using var room = await RoomRig.Start();
        var turn = TurnOf(await room.Block(), "109");

        var plan = await room.Decide("mode", new { approval = true });

        Assert.False(TurnOf(plan, "109").AwaitingApproval || turn.AwaitingApproval);
        Assert.Contains(
            await room.Handover("still-to-do"), row =>
                row.EndsWith("| Announced before approval was on", StringComparison.Ordinal));
        Assert.DoesNotContain("desk 1", (await room.Get("status")).Each("marks", "by"));
    }

    private static PlanAction TurnOf(PublishedPlan plan, string train) =>
        plan.Summary.Actions.Single(action => action.Kind == Kind.Turn && action.Train.Id == train);

    private static async Task<List<StopNews>> Stops(RoomRig room) =>
        [.. (await room.Rig.Connection.Plans.GetPassengerNewsAsync(new(), cancellationToken: Rig.Stop)).Trains
            .SelectMany(
                train => train.Stops)];
}
