using RailOps.Tests.Reporting;
using RailOps.Tests.Solving;
using static Microsoft.Playwright.Assertions;

namespace RailOps.Tests.Room;

/// <summary>What RailOps has chosen by itself is asked about, approved and refused, each by its button.</summary>
public class RefusalJourneyTests(BrowserFixture browser)
{
    [Theory]
    [InlineData("emptyRun", "no unit runs empty from", true)]
    [InlineData("addedStop", "does not make an extra stop at", false)]
    [InlineData("uncoupling", "717 keeps running from Westhaven", true)]
    public async Task A_lever_is_asked_about_and_then_refused(string kind, string pinned, bool approvedFirst)
    {
        await using var room = await RoomThatCallsFor(kind);
        string action = (await room.Actions(kind))[0].Text("id");
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        string row = $"li.action[data-key='{action}']";
        await screen.Reveal(row);

        await screen.Press("Why not…?", row);
        await screen.Press("Why not?", "#panel-enter");
        await screen.Shows("#answer", pinned);
        await screen.Shows("#answer", "It costs");
        if (approvedFirst)
        {
            await screen.Press("Approve", row);
            await screen.Shows(row, "Approved by");
        }

        await screen.Press(approvedFirst ? "Refuse" : "Reject", row);
        await screen.Shows("#toast", "That is now pinned");
        await room.Rig.Plan();

        await Expect(screen[row]).ToHaveCountAsync(0);
        await screen.Tab("Situation");
        await Expect(screen["#panel-situation"]).ToContainTextAsync(pinned, new() { IgnoreCase = true });
        Assert.DoesNotContain(action, (await room.Actions(kind)).Select(one => one.Text("id")));
        Assert.Empty(await room.Actions("uncoupling"));
        Assert.DoesNotContain(await room.Alarms(), alarm => alarm.Contains("pin"));
    }

    [Fact]
    public async Task Refusing_to_run_without_a_cancelled_portion_asks_for_that_portion()
    {
        await using var room = await RoomRig.Start(Bypass.WithPortion, "8:30");
        await room.Decide("pins", new { pin = new { type = "cancellation", train = "p1" } });
        var action = (await room.Actions("uncoupling"))[0];

        var answer = await room.Write("actions", new { actions = (string[])[action.Text("id")], state = "refused" });

        Assert.Equal(("cancellation", 409), (action.Text("owingTo"), answer.Status));
        Assert.Contains("p1 keeps running from Ash to Dell", answer.Detail);
    }

    // On the sample a late portion is cancelled as far as Elmsworth, so refusing that must bring it back as well.
    private static async Task<RoomRig> RoomThatCallsFor(string kind)
    {
        var railway = kind == "uncoupling" ? Solver.WholeSample : Bypass.Railway;
        var room = await RoomRig.Start(railway, kind == "uncoupling" ? "8:00" : "9:05", "Room:TrialWork=8");
        await room.Decide("mode", new { approval = true });
        if (kind == "uncoupling")
        {
            await room.Decide("delays", new { type = "lateDeparture", train = "717", station = "whv", minutes = 40 });
            await room.RunUntil("8:01");
        }
        else if (kind == "emptyRun")
        {
            var disruption =
                new { type = "failedTrain", train = "s1", station = "Birch", until = "9:20", leavesService = true };
            await room.Decide("disruptions", new { disruption });
        }
        else
        {
            await room.Rig.Load(railway, policy: """{ "unservedMinute": 200 }""");
            await room.Rig.Plan();
            await room.Decide("pins", new { pin = new { type = "cancellation", train = "s2" } });
            await room.RunUntil("9:06");
        }

        return room;
    }
}
