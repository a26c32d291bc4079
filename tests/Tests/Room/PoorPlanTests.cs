using static Microsoft.Playwright.Assertions;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Room;

/// <summary>
/// The railway has no yard and no other train to turn into, so that every plan has the same shortcoming.
/// </summary>
public class PoorPlanTests(BrowserFixture browser)
{
    private static readonly Railway Lone = new(
        "Lone line",
        [
            new("A") { Name = "Aston" }, new("B") { Name = "<i>Brook", Platforms = [new("1")] },
            new("C") { Name = "Cole" },
        ],
        [new("A", "B"), new("B", "C")],
        [WithoutSlack(Run("<b>1", "A - 7:55 -", "B 8:05 8:06 1", "C 8:16 - -"))]);

    [Fact]
    public async Task A_train_that_is_an_hour_late_by_itself_raises_an_alarm_until_it_has_arrived()
    {
        await using var room = await RoomRig.Start(Lone);
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await room.Decide("pins", new { pin = new { type = "keepRunning", train = "<b>1" } });
        Assert.Empty(await room.Alarms());

        await room.Decide("delays", new { train = "<b>1", station = "B", minutes = 61 });

        await Expect(screen["#alarms .alarm"]).ToHaveTextAsync(
            "Alarm: 1 train an hour late or more. <b>1 at Cole arrives 61 min late, all of it its own delay: "
            + "was reported 61 min late at <i>Brook.");
        await screen["#shortcomings summary"].ClickAsync();
        await screen.Shows("#shortcomings li", "09:17 <b>1 at Cole arrives 61 min late");
        await screen.Press("<b>1", "#shortcomings");
        await screen.Shows(".chain", "Cause: the delay of <b>1");
        var listed = (await room.Get("plan")).List("shortcomings").Single();
        Assert.Equal(("anHourLate", 3660), (listed.Text("kind"), listed.List("items").Single().Number("seconds")));

        await screen.Tab("Situation");
        await screen.Press("What if…");
        await screen.Press("Compare plans");
        await screen.Shows("#comparison", "in force now");
        await Expect(screen["#comparison tbody tr:first-child > *"]).ToHaveTextAsync(["Trains an hour late", "1", "1"]);

        await room.RunUntil("9:16");
        Assert.Contains("arrives 61 min late, all of it its own delay", Assert.Single(await room.Alarms()));
        await room.RunUntil("9:18");
        await Expect(screen["#alarms p, #shortcomings details"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_train_that_has_failed_on_the_line_raises_an_alarm_for_its_hold()
    {
        await using var room = await RoomRig.Start(Lone);

        await room.Decide(
            "disruptions", new { disruption = new { type = "failedTrain", train = "<b>1", until = "8:25" } });

        Assert.Equal(
            [
                "1 long hold on the open line. <b>1 at Aston leaves, then loses 20 min before <i>Brook:"
                    + " waits 20 min outside <i>Brook, "
                    + "unable to move: Train <b>1 failed on the line Aston – <i>Brook until 08:25.",
            ],
            await room.Alarms());
    }

    [Fact]
    public async Task A_stabled_unit_raises_an_alarm()
    {
        await using var room = await RoomRig.Start(Lone);

        await room.Decide("pins", new { pin = new { type = "cancellation", train = "<b>1", from = "B" } });

        Assert.Equal(
            [
                "1 unit left on a running line. <b>1 at <i>Brook leaves its unit at platform 1 for the rest of the"
                    + " day; "
                    + "no other train was to use that platform meanwhile.",
            ],
            await room.Alarms());
    }

    private static Train WithoutSlack(Train train) =>
        train with
        {
            Calls = [.. train.Calls.Select(call => call with { MinRun = call.Departure is null ? null : 600 })],
        };
}
