using System.Net.Http.Json;
using System.Text.RegularExpressions;
using RailOps.Hosting;
using RailOps.Tests.Live;
using RailOps.Tests.Room;
using static Microsoft.Playwright.Assertions;

namespace RailOps.Tests.Access;

public class ProxyTests(BrowserFixture browser)
{
    [Fact]
    public async Task Behind_the_nginx_of_the_manual_a_controller_signs_in_writes_and_hears_by_WebSocket()
    {
        string manual = File.ReadAllText(Places.InRepository("docs/guides/deploying.md"));
        string lines = Regex.Match(manual, "proxy_pass [^;]+;([^}]+)}").Groups[1].Value;
        using var nginx = new Nginx();
        await using var issuer = await TestIssuer.Start();
        await using var room =
            await RoomRig.Start(settings: [.. issuer.Settings, $"Access:PublicAddress={nginx.Address}"]);
        await nginx.PassTo(room.Rig.Host.Http, lines);
        var page = await browser.NewPage(new());
        await using var screen = new Screen(page);
        var heard = new TaskCompletionSource();
        page.WebSocket += (_, socket) => socket.FrameReceived += (_, _) => heard.TrySetResult();

        await page.GotoAsync($"{nginx.Address}");
        await page.GetByText("north desk").ClickAsync();
        await screen.Fill("stationClosure", "station=Pennock");
        await screen.Press("Declare");

        await screen.Shows("#indicators", "Disruption");
        await heard.Task.WaitAsync(TimeSpan.FromSeconds(30), Rig.Stop);
        Assert.StartsWith($"{nginx.Address}", page.Url);
    }

    [Fact]
    public async Task Behind_an_nginx_that_passes_no_WebSocket_the_page_stays_live_and_other_origins_stay_out()
    {
        using var nginx = new Nginx();
        await using var room = await RoomRig.Start(settings: $"Access:PublicAddress={nginx.Address}");
        await nginx.PassTo(room.Rig.Host.Http, "");
        await using var screen = await Screen.Open(browser, nginx.Address);

        await screen.Fill("stationClosure", "station=Pennock");
        await screen.Press("Declare");

        await screen.Shows("#indicators", "Disruption");
        await screen.Shows(".card", "Pennock");
        await Expect(screen["#alarms"]).Not.ToContainTextAsync("is lost");
        Assert.Equal(403, await Note(room, nginx.Address, "http://localhost:1"));
    }

    [Fact]
    public async Task The_public_address_is_an_origin_and_a_host_name_however_it_is_written()
    {
        await using var room = await RoomRig.Start(settings: "Access:PublicAddress=https://Zürich.Example:443/");
        const string Host = "xn--zrich-kva.example";

        Assert.Equal(200, await Note(room, room.Rig.Host.Http, $"https://{Host}"));
        Assert.Equal(200, await Note(room, room.Rig.Host.Http, $"https://{Host}", Host));
        Assert.Equal(403, await Note(room, room.Rig.Host.Http, $"http://{Host}"));
        Assert.Equal(403, await Note(room, room.Rig.Host.Http, $"https://{Host}:8443"));
        Assert.Equal(403, await Note(room, room.Rig.Host.Http, $"https://{Host}.other.example"));
        var error = await Assert.ThrowsAsync<SettingException>(() =>
            Rig.Bare(["Access:PublicAddress=https://control.example:port"]));
        Assert.Contains("Access:PublicAddress", error.Message);
    }

    private static Task<int> Note(RoomRig room, Uri address, string origin, string? host = null) =>
        room.Web.SendAsync(
            new(HttpMethod.Post, new Uri(address, "api/notes"))
            {
                Content = JsonContent.Create(new { by = "desk 1", note = $"from {origin} to {host}" }),
                Headers = { { "Origin", origin }, { "Host", host ?? address.Authority } },
            },
            Rig.Stop).Status();
}
