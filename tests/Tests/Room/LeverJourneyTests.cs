using RailOps.Reporting;
using RailOps.Tests.Formats;
using RailOps.Tests.Live;
using RailOps.Tests.Solving;
using static Microsoft.Playwright.Assertions;

namespace RailOps.Tests.Room;

public class LeverJourneyTests(BrowserFixture browser)
{
    [Fact]
    public async Task A_controller_follows_a_diverted_train_adopts_a_stored_plan_and_pins_a_pattern()
    {
        using var files = new Scratch();
        await using var room = await RoomRig.Start(
            Solver.WholeSample, "8:00", $"Room:Contingency={files.Save(StoredPlanTests.Plans, "plans.csv")}");
        await room.Block();
        var diversion = (await room.Actions("diversion"))[0];
        string train = diversion.Text("train");
        await room.RunUntil($"{diversion.GetProperty("deadline").GetDateTimeOffset().AddMinutes(3):H:mm}");
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);

        await screen.Shows("#actions", Cautions.RouteKnowledge);
        await screen.Shows("#unserved", "Otterby");
        await screen.Shows("#buses", "buses");
        var way = (await screen["#map path.diversion"].BoundingBoxAsync())!;
        var marker = (await screen[$"#map [data-train='{train}'] path"].BoundingBoxAsync())!;
        var mainLine = (await screen["#map path.closed"].BoundingBoxAsync())!;
        Assert.InRange(marker.X, way.X - marker.Width, way.X + way.Width);
        Assert.True(marker.Y + marker.Height > mainLine.Y + mainLine.Height, "the heath lies south of the main line");
        await screen.Search(train);
        await screen.Shows("#panel-detail .way", "by way of");
        await screen.Shows("#panel-detail .calls", "Saxbydiverted");

        await screen.Tab("Situation");
        await screen.Shows(".card .stored", "Turn all; Over the heath");
        await screen.Press("Compare plans…");
        await screen.Shows("#comparison thead", "stored plan: Turn all");
        await screen["#comparison button.primary"].Last.ClickAsync();
        await screen.Shows("#panel-situation", "Line L3 turns at Ashwick");

        await screen.Fill("lineThinned", "line=L6", "start=9:00", "end=11:00");
        await screen.Press("Pin it");
        await screen.Shows("#panel-situation", "Line L6 runs every second train");
    }

    [Fact]
    public async Task A_planner_declares_works_plans_their_day_and_publishes_and_withdraws_the_plan()
    {
        await using var room = await RoomRig.Start();
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await screen.Fill("blockade", "from=Ashwick", "to=Marrowgate", "start=2030-06-05 09:00", "until=10:00");
        await screen.Press("Declare");
        await screen.Shows("#toast", "Try it for its date");
        await room.Rig.Plan();

        await screen.Press("Plan Wed 5 Jun…");
        await screen.Shows("#comparison", "Plans for Wed 5 Jun");
        await screen.Press("Publish");
        await screen.Shows("#published", "Wed 5 Jun: Lowest cost");
        await Expect(screen["#published a"]).ToHaveCountAsync(4);
        foreach (var link in await screen["#published a"].AllAsync())
            Assert.NotEmpty(await room.Web.GetByteArrayAsync(await link.GetAttributeAsync("href"), Rig.Stop));

        await screen.Press("Withdraw");
        await Expect(screen["#published"]).ToHaveCountAsync(0);
    }
}
