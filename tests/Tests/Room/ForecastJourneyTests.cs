using RailOps.Tests.Live;
using static Microsoft.Playwright.Assertions;

namespace RailOps.Tests.Room;

public class ForecastJourneyTests(BrowserFixture browser)
{
    [Fact]
    public async Task A_controller_overrules_the_forecast_goes_back_to_it_and_compares_plans_by_passengers()
    {
        await using var room = await RoomRig.Start();
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await screen.Fill("stationClosure", "station=Pennock", "cause=<b>cows</b>");
        await screen.Press("Declare");
        await screen.Shows(".forecast", "as likely before as after 09:00");
        await screen.Shows(".forecast", "not trained");
        await Expect(screen[".forecast rect"]).ToHaveCountAsync(9);

        await screen[".card [name=until]"].FillAsync("8:30");
        await screen.Press("Change");
        await screen.Shows(".forecast", "the controller's estimate");
        await screen.Press("Use forecast");
        await screen.Shows(".card", "expected until 09:00");
        await screen.Press("Crew arrived");
        await screen.Shows(".card", "The crew arrived at 08:00");
        Assert.Contains("cause: <b>cows</b>, crew there since 08:00", (await room.Get("audit"))[0].Text("text"));

        await room.Rig.Plan();
        await screen.Press("What if…");
        await screen["#prices .primary"].ClickAsync();
        await screen.Shows("#comparison", "Passengers are estimated");
        var passengers = await room.Get("passengers");
        await screen.Shows("#comparison", $"Passengers affected{passengers.Number("affected"):#,0}");
        Assert.True(passengers.Number("affected") > 0 && passengers.Number("extraGeneralisedHours") > 0);
        Assert.Contains("by an estimate from the timetable", await room.Web.GetStringAsync("api/report", Rig.Stop));
    }
}
