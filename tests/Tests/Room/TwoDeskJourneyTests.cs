using System.Text.RegularExpressions;
using RailOps.Contracts;
using RailOps.Tests.Live;
using static Microsoft.Playwright.Assertions;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Room;

public class TwoDeskJourneyTests(BrowserFixture browser)
{
    [Fact]
    public async Task An_open_log_shows_a_colleagues_note_and_leads_back_to_its_first_line()
    {
        await using var room = await RoomRig.Start(Ring.Railway, "7:50");
        var notes = Enumerable.Range(1, 450).Select(number => new Instruction { Note = $"number {number}." });
        await room.Rig.Connection.SendAsync(new() { Author = "night", Instructions = { notes } }, Rig.Stop);
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await screen.Tab("Log");

        await screen.Press("Show older lines");
        await screen.Shows("#log", "number 51.");
        await room.Write("notes", new { note = "Kettle is broken" }, "east");
        await screen.Shows("#log li", "east noted: Kettle is broken");
        await screen.Press("Show older lines");

        await screen.Shows("#log", "number 1.");
        await Expect(screen["#log li"]).ToHaveCountAsync((await room.Log()).Length);
    }

    [Fact]
    public async Task A_form_names_its_own_fields_lists_the_ways_and_says_when_nothing_has_changed()
    {
        await using var room = await RoomRig.Start(Ring.Railway, "7:50");
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);

        await screen.Fill("trackClosure", "from=Aston", "to=Brook", "track=1.5");
        await Refused("^Track: it must be a whole number");
        await screen.Fill("speedRestriction", "extraSeconds=9999");
        await Refused("^Minutes a leg: .*2,880");
        await screen.Fill("blockade", "to=Aston");
        await Refused("^To: .*“Station closed”");
        await screen.Fill("blockade", "to=Cole");
        await Refused("^Via: .*Aston – Brook – Cole.*Aston – Elm – Cole");
        await screen["#name"].FillAsync("");
        await Refused("^Give your name");

        await screen["#name"].FillAsync("west");
        string[] via = ["E"];
        await room.Write(
            "disruptions", new { disruption = new { type = "blockade", from = "A", to = "C", via } }, "east");
        await screen.Fill("blockade", "via=Elm");
        await Refused("^This has no effect: east has already declared this");

        async Task Refused(string pattern)
        {
            await screen.Press("Declare");
            await Expect(screen["#answer .notice"]).ToHaveTextAsync(new Regex(pattern));
        }
    }

    [Fact]
    public async Task Two_desks_share_cancellations_and_after_an_early_clearance_are_told_to_undo_what_they_did()
    {
        await using var room = await RoomRig.Start();
        var plan = await room.Block();
        await using var west = await Screen.Open(browser, room.Rig.Host.Http);
        await using var east = await Screen.Open(browser, room.Rig.Host.Http);
        string westTurn = await Open(west, "111", "ash");
        string eastTurn = await Open(east, "112", "mar");

        await west.Press("Done", westTurn);
        await west.Shows(westTurn, "Done by");
        string[] done = (await room.Get("status")).Each("marks", "action");
        await east.Press("Acknowledge", eastTurn);
        await east.Shows(eastTurn, "Acknowledged by");
        await east.Press("Done", eastTurn);
        await east.Press("Reopen", eastTurn);
        await Expect(east[eastTurn]).Not.ToContainTextAsync("Done by");
        Assert.Equal(3, done.Length);
        Assert.Equal(done, (await room.Get("status")).Each("marks", "action"));

        await room.Decide("disruptions/clear", new { id = plan.Summary.Disruptions[0].Declaration.Id });
        await west.Shows("#actions", "111 at Ashwick does not turn into 112 after all");
        await west.Tab("Changes");
        await west.Shows("#panel-changes", "Now it leaves Ashwick for Brackwater");
        var moreButtons = west["#panel-changes .more button"];
        var rows = west["#panel-changes li:not(.more)"];
        while (await moreButtons.CountAsync() > 0)
        {
            // The longer list comes from the server, and until it has come the old button is still on the page.
            int shown = await rows.CountAsync();
            await moreButtons.First.ClickAsync(new() { Delay = 100 });
            await Expect(rows).Not.ToHaveCountAsync(shown);
        }

        var changes = await room.Get("changes");
        string[] lists = ["withdrawn", "altered", "announced", "retimed"];
        await Expect(west["#panel-changes li"]).ToHaveCountAsync(lists.Sum(list => changes.List(list).Length));

        async Task<string> Open(Screen screen, string train, string station)
        {
            string id = plan.Summary.Actions
                .Single(one => one.Kind == Kind.Turn && (one.Train.Id, one.Station) == (train, station)).Id;
            await screen[$"#actions > li:has(li[data-key='{id}']) summary"].ClickAsync();
            return $"li[data-key='{id}']";
        }
    }

    [Fact]
    public async Task A_pin_that_would_overrule_the_adopted_plan_is_asked_about_first()
    {
        await using var room = await RoomRig.Start();
        await room.Block();
        await room.Decide(
            "what-if/adopt", new { plan = (await room.Post("what-if", new { })).Body.List("plans")[0].Text("id") });
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        List<string> questions = [];
        screen.Page.Dialog += (_, dialog) => questions.Add(dialog.Message);

        await screen.Fill("keepRunning", "train=111");
        await screen.Press("Why not?");
        await screen.Shows("#answer", "This overrules the adopted plan");
        await screen.Press("Pin it");

        await screen.Shows("#toast", "Taken. A new plan is on its way. This overrules the adopted plan");
        Assert.StartsWith("This overrules the adopted plan", questions.Single());
    }
}
