using RailOps.Cluster;

namespace RailOps.Tests.Room;

public class AloneTests(ServerFixture servers, BrowserFixture browser)
{
    [Fact]
    public async Task In_a_process_of_its_own_it_controls_the_railway_and_says_when_the_tracker_has_gone()
    {
        using var system = new Deployment(await servers.Get(), AppContext.BaseDirectory);
        var core = system.StartCoreAsync($"Tracker:Railway={Places.InRepository("samples/railway.json")}");
        var room = system.StartAsync("ControlRoom");
        var (tracker, _, _) = await core;
        await using var screen = await Screen.Open(browser, new Uri((await room).Http, "/"));
        await screen.Shows("#alarms", "No feed has reported yet");

        await screen.Fill("stationClosure", "station=Pennock");
        await screen.Press("Declare");
        await screen.Shows("#indicators", "Disruption");
        tracker.Child.Kill();

        await screen.Shows("#alarms", "The tracker does not answer");
        await screen.Shows(".card", "Pennock closed");
    }
}
