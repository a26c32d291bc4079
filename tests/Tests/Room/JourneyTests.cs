using System.Text.RegularExpressions;
using RailOps.Cluster;
using RailOps.Contracts;
using RailOps.Tests.Cli;
using RailOps.Tests.Live;
using RailOps.Tests.Reporting;
using static Microsoft.Playwright.Assertions;

namespace RailOps.Tests.Room;

public class JourneyTests(BrowserFixture browser)
{
    private const string FirstPattern = "#actions > li[data-kind=turn]:has-text('Line IC1 turns at Ashwick')";

    [Fact]
    public async Task A_controller_works_a_blockade_from_picking_it_on_the_map_to_handing_over()
    {
        await using var room = await RoomRig.Start();
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await screen.Shows("#clock", "08:00:00");
        await screen.Shows("#actions", "Nothing to do");

        await screen.Press("Disruption…");
        await screen["#map [data-station=ash]"].ClickAsync();
        await screen["#map [data-station=mar]"].ClickAsync();
        await screen["#panel-enter [name=until]"].FillAsync("2 h");
        await screen.Press("Declare");
        await screen.Shows(".card", "Since 08:00, expected until 10:00");
        await screen.Shows("#alarms", "mark 207, 210, 3007, 3008");
        foreach (string train in (string[])["207", "210", "3007", "3008"])
            await screen.Press("Runs on", $".card li[data-key='{train}']");
        await Expect(screen["#alarms p"]).ToHaveCountAsync(0);
        await Expect(screen["#map .closed, #chart .disruption"]).ToHaveCountAsync(2);

        await room.Rig.Plan();
        await screen.Shows(FirstPattern, "Crew not checked");
        await screen.Shows(FirstPattern, "blocked until 10:00, so 109 cannot run on");
        await screen[FirstPattern].GetByText("Acknowledge all").DblClickAsync(new() { Delay = 150 });
        await screen.Shows(FirstPattern, "Acknowledged by Controller");
        await screen.Page.Keyboard.PressAsync("Enter");
        await screen[$"{FirstPattern} summary"].ClickAsync();
        Assert.Empty((await room.Get("status")).Each("pins", "text"));
        await screen.Press("Done", FirstPattern);
        await screen.Shows($"{FirstPattern} summary", "next 111");

        await screen["#area"].SelectOptionAsync("Kingsmere");
        await Expect(screen[FirstPattern]).ToHaveCountAsync(0);
        await screen["#area"].SelectOptionAsync("East");
        await screen[".card [name=until]"].FillAsync("9:00");
        await screen.Press("Change");
        await screen.Tab("Changes");
        await screen.Shows("#panel-changes", "Withdrawn");

        await screen.Tab("Situation");
        await screen.Press("Clear");
        await screen.Shows("#indicators", "Transition");
        await screen.Tab("Log");
        await screen["#note input"].FillAsync("Wires repaired");
        await screen.Press("Add");
        await screen.Shows("#log", "Controller noted: Wires repaired");
        var handover = await screen.Page.RunAndWaitForPopupAsync(() =>
            screen.Page.GetByText("Shift handover").ClickAsync());
        await Expect(handover.Locator("#log")).ToContainTextAsync("cleared: Ashwick – Marrowgate blocked");
    }

    [Fact]
    public async Task In_approval_mode_a_whole_pattern_is_approved_and_another_rejected()
    {
        await using var room = await RoomRig.Start();
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await screen["#approval"].ClickAsync();
        await Expect(screen["#approval"]).ToBeCheckedAsync();
        await screen.Shows("#indicators .version", $"{(await room.Block()).Summary.Version}");

        await screen.Press("Approve all", FirstPattern);
        await screen.Shows(FirstPattern, "Approved by Controller");
        await screen.Shows("#indicators .version", $"{(await room.Rig.Plan()).Summary.Version}");
        await screen.Press("Reject all", "#actions > li[data-kind=turn]:has-text('Line L3 turns at Ashwick')");

        await screen.Shows("#panel-situation", "does not turn at Ashwick");
        await Expect(screen["#actions > li:has-text('Line L3 turns at Ashwick')"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_delay_is_entered_found_followed_to_its_cause_and_questioned_by_keyboard_alone()
    {
        await using var room = await RoomRig.Start();
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await room.Decide("delays", new { train = "109", station = "Ashwick", minutes = 25 });
        var keys = screen.Page.Keyboard;

        await keys.TypeAsync("/109\n");
        await screen.Shows(".chain", "109 was reported 25 min late at Ashwick");
        await screen.Shows(".chain", "Cause: the delay of 109");
        await Expect(screen["#chart .train.selected[data-train='109']"].First).ToBeAttachedAsync();

        await screen["#map"].FocusAsync();
        await keys.TypeAsync("p109\n");
        await screen.Shows("#answer", "If 109 keeps running from Westhaven to Eastmere: It costs nothing more.");
        await keys.PressAsync("Escape");
        await screen["#chart"].FocusAsync();
        await keys.PressAsync("+");
        await Expect(screen["#chart .axis"]).ToHaveAttributeAsync("data-span", "4000");
        await keys.TypeAsync("dAshwik");
        await keys.PressAsync("Tab");
        await keys.TypeAsync("Otterby\n");
        await screen.Shows("#answer", "did you mean 'Ashwick'?");
        await Expect(screen["#panel-enter [name=to]"]).ToHaveValueAsync("Otterby");
    }

    [Fact]
    public async Task Every_action_is_reached_by_scrolling()
    {
        await using var room = await RoomRig.Start();
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await screen.Fill("stationClosure", "station=kingsmere central", "until=11:00");
        await screen.Press("Declare");
        await screen.Shows("#actions > li:last-child", " more");
        int count = int.Parse(await screen["#action-count"].InnerTextAsync(), null);
        Assert.InRange(await screen["#actions > li.action"].CountAsync(), 1, count - 1);

        await screen.Page.WaitForFunctionAsync(
            "() => { const list = document.getElementById('actions'); list.scrollTop = 1e6;"
                + " return !list.querySelector('.empty'); }");

        await Expect(screen["#actions > li.action"]).ToHaveCountAsync(count);
    }

    [Fact]
    public async Task The_map_moves_and_the_charts_show_any_corridor_or_station()
    {
        await using var room = await RoomRig.Start();
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await screen.Fill("platformClosure", "station=kingsmere central", "platform=1", "until=9:00");
        await screen.Press("Declare");
        await screen.Shows(".card", "Platform 1 at Kingsmere Central closed");
        await screen.Fill("longerRun", "train=109", "station=Fernhithe", "minutes=7,5");
        await screen.Press("Enter the delay");
        await screen.Shows("#indicators", "Worst delay8 min");

        string? before = await screen["#map [data-train='109']"].GetAttributeAsync("transform");
        await room.RunUntil("8:08");
        await Expect(screen["#map [data-train='109']"]).Not.ToHaveAttributeAsync("transform", before!);
        await Expect(screen["#map [data-train='109'] .very-late"]).ToBeVisibleAsync();
        await screen["#zones"].CheckAsync();
        await screen.Shows("#map", "Zone 1");

        await screen["#corridor"].SelectOptionAsync("own");
        await screen["#own-corridor [name=from]"].FillAsync("Northwold");
        await screen["#own-corridor [name=to]"].FillAsync("Gullwick");
        await screen.Press("Show");
        await screen.Shows("#chart", "Curlew Halt");
        await screen["#chart .train[data-train='6009'] polyline"].First.DispatchEventAsync("pointermove");
        await screen.Shows("#tip", "Train 6009, line L6");

        await screen.Search("kingsmere c");
        await screen.Shows("#panel-detail", "Kingsmere Central");
        await screen.Shows("#chart .legend", "Other platform");
        await screen["#chart .stay[data-train='3009']"].ClickAsync();
        await screen.Shows("#panel-detail", "Train 3009");

        await screen.Tab("Blocking times");
        await screen.Shows("#chart", "Platform 1");
        await screen.Tab("Duties");
        await screen.Shows("#chart", "Unit of");
    }

    [Fact]
    public async Task A_disruption_is_tried_out_and_one_of_its_plans_adopted_and_a_contradiction_is_explained()
    {
        await using var room = await RoomRig.Start();
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);

        await screen.Fill("blockade", "from=Ashwick", "to=Marrowgate", "start=8:30", "until=10:00");
        await screen.Press("Try first");
        await screen.Press("Compare plans");
        await screen.Shows("#comparison thead", "fewest cancellations");
        await screen.Press("Adopt");
        await screen.Shows("#panel-situation", "decisions of an adopted plan");
        await screen.Shows("#indicators", "Disruption");

        await screen.Fill("turn", "station=Ashwick", "from=111", "to=3012");
        await screen.Press("Pin it");
        await screen.Shows("#answer", "their stock differs: express and commuter");
    }

    [Fact]
    public async Task The_page_says_when_the_feed_or_the_plan_is_stale_and_when_the_connection_is_lost()
    {
        Screen screen;
        await using (var room = await RoomRig.Start())
        {
            screen = await Screen.Open(browser, room.Rig.Host.Http);
            var leader =
                room.Rig.Part<IEnumerable<Microsoft.Extensions.Hosting.IHostedService>>()
                    .OfType<ZonePartitioner.Coordinator>().Single();
            await leader.StopAsync(Rig.Stop);

            // Time moves on in a batch that is not from a feed.
            await room.Rig.Part<StateTracker.Tracker>()
                .ReportAsync([new ReportBatch { Author = "test", Clock = Rig.At("8:04") }], fromFeed: false);
            await screen.Shows("#alarms", "The feed is stale: nothing has been heard for 4 min.");
            await screen.Shows("#alarms", "The plan is stale: it was made 4 min ago.");
        }

        await using (screen)
            await screen.Shows("#alarms", "The connection to the control room is lost.");
    }

    [Fact]
    public async Task Names_and_notes_stay_text_on_every_view()
    {
        const string Tag = "'\"></title></svg><img src=x onerror=alert(1)>&amp;";
        await using var room = await RoomRig.Start(new Shuttle(Tag).Railway, "9:00");
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http, bypassPolicy: true);
        await screen["#name"].FillAsync(Tag);

        await screen.Fill("blockade", $"from={Tag}Birch", $"to={Tag}Cedar", "until=11:00", $"note={Tag}");
        await screen.Press("Declare");
        await screen.Shows("#actions", $"Line {Tag}S turns at {Tag}Birch");
        await screen.Search($"{Tag}D0");
        await screen.Shows("#panel-detail", $"Train {Tag}D0");
        await screen.Search($"{Tag}Birch");
        await Expect(screen["#chart .stay"].First).ToBeAttachedAsync();
        await screen.Tab("Log");
        await screen.Shows("#log", $"{Tag} declared: {Tag}Birch");

        Assert.Equal(0, await screen["img"].CountAsync());
        Assert.DoesNotContain(
            "<img", await room.Web.GetStringAsync("api/handover", Rig.Stop)
                + await room.Web.GetStringAsync("api/report", Rig.Stop));
    }

    [Fact]
    public async Task The_demo_can_be_paused_and_sped_up_and_fits_a_laptop_and_a_wall_in_light_and_dark()
    {
        using var demo = new Child("dotnet", [Workspace.Railops, "demo", "--port", "0", "--no-browser"]);
        await using var screen = await Screen.Open(browser, (await demo.AddressesAsync("the gRPC API at"))[0]);
        await screen.Shows("#actions", "Ashwick – Marrowgate blocked");
        await screen.Shows(".card .stored", "over the heath");

        await screen.Press("Pause");
        await screen.Shows("#demo", "Resume");
        await Task.Delay(1500, Rig.Stop);
        string stopped = await screen["#clock"].InnerTextAsync();
        await Task.Delay(1000, Rig.Stop);
        Assert.Equal(stopped, await screen["#clock"].InnerTextAsync());
        await screen["#demo select"].SelectOptionAsync("240");
        await screen.Press("Resume");
        await Expect(screen["#clock"]).ToHaveTextAsync(new Regex("^(08:[1-5]|09:)"));

        await screen["#theme"].ClickAsync();
        await Expect(screen["#work"]).ToHaveCSSAsync("background-color", "rgb(21, 28, 37)");
        foreach (var (width, height) in new[] { (1280, 720), (3840, 2160) })
        {
            await screen.Page.SetViewportSizeAsync(width, height);
            Assert.True(await screen.Page.EvaluateAsync<bool>(
                "document.body.scrollWidth <= innerWidth && document.body.scrollHeight <= innerHeight"));
        }
    }
}
