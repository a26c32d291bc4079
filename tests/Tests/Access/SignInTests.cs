using Microsoft.AspNetCore.Http;
using RailOps.Cluster;
using RailOps.Tests.Formats;
using RailOps.Tests.Live;
using RailOps.Tests.Room;
using static Microsoft.Playwright.Assertions;

namespace RailOps.Tests.Access;

public class SignInTests(BrowserFixture browser)
{
    [Fact]
    public async Task A_shift_signs_in_keeps_its_session_across_a_restart_and_hands_over_to_a_viewer_who_cannot_decide()
    {
        using var files = new Scratch();
        await using var issuer = await TestIssuer.Start();
        string[] settings =
            [.. issuer.Settings, $"Host:Data={files.PathOf("data")}", $"Host:Port={Servers.FreePort()}"];
        var page = await browser.NewPage(new() { ViewportSize = new() { Width = 1366, Height = 768 } });
        var screen = new Screen(page);
        await using (var first = await RoomRig.Start(settings: settings))
        {
            await page.GotoAsync($"{first.Rig.Host.Http}");
            await page.GetByText("north desk").ClickAsync();
            await Expect(screen["#name"]).ToHaveValueAsync("north desk");
            await screen.Fill("stationClosure", "station=Pennock");
            await screen.Press("Declare");
            await screen.Shows("#indicators", "Disruption");
        }

        await screen.Shows("#alarms", "connection to the control room is lost");
        await using var second = await Rig.Bare(settings);
        await Expect(screen["#alarms"]).Not.ToContainTextAsync("is lost");
        await screen.Tab("Log");
        await screen.Shows("#panel-log", "north desk");

        await screen.Press("Sign out");
        await screen.Shows("p", "prompt=login");
        await page.GetByText("visitor").ClickAsync();
        await Expect(screen["#name"]).ToHaveValueAsync("visitor (viewer)");
        await screen.Shows(".card", "Pennock");
        await Expect(page.GetByText("Disruption…")).ToBeHiddenAsync();

        await page.Context.ClearCookiesAsync();
        await page.GotoAsync($"{second.Host.Http}signin-oidc?code=made-up&state=made-up");
        await screen.Shows("#cause", "Signing in failed");
        await page.CloseAsync();
    }

    [Fact]
    public async Task Somebody_without_a_role_is_told_so_and_can_sign_out_for_a_colleague()
    {
        await using var issuer = await TestIssuer.Start();
        await using var room = await RoomRig.Start(settings: issuer.Settings);
        var page = await browser.NewPage(new());
        await using var screen = new Screen(page);

        await page.GotoAsync($"{room.Rig.Host.Http}");
        await page.GetByText("clerk").ClickAsync();
        await screen.Shows("#cause", "This needs the role viewer, which clerk lacks.");
        await screen.Press("Sign out");

        await screen.Shows("p", "prompt=login");
        await page.GetByText("north desk").ClickAsync();
        await Expect(screen["#name"]).ToHaveValueAsync("north desk");
    }

    [Fact]
    public async Task An_issuer_that_refuses_a_pushed_request_talks_nonsense_or_goes_down_gives_a_page_with_the_cause()
    {
        var answer = Results.BadRequest(
            new { error = "invalid_request", error_description = "<b>unknown</b> redirect_uri" });
        var issuer = await TestIssuer.Start(() => answer);
        await using var rig = await Rig.Bare(issuer.Settings);
        var page = await browser.NewPage(new());
        await using var screen = new Screen(page);
        var tryAgain = page.GetByText("Open the control room again");

        Assert.Equal(503, (await page.GotoAsync($"{rig.Host.Http}"))!.Status);
        await screen.Shows("#cause", $"{issuer.Address} refused, with invalid_request (<b>unknown</b> redirect_uri)");

        answer = Results.Text("Back soon", "text/html", statusCode: 502);
        await tryAgain.ClickAsync();
        await screen.Shows("#cause", "Nobody can sign in: Invalid response");

        await issuer.DisposeAsync();
        await tryAgain.ClickAsync();
        await screen.Shows("#cause", "does not answer");
        using var toProgram = await rig.Call(null, "/");
        Assert.Equal(
            (503, "application/problem+json"),
            ((int)toProgram.StatusCode, toProgram.Content.Headers.ContentType?.MediaType));
    }

    [Fact]
    public async Task Without_an_issuer_a_token_opens_the_page_as_a_password()
    {
        await using var room = await RoomRig.Start(settings: Callers.Tokens);
        var page = await browser.NewPage(
            new() { HttpCredentials = new() { Username = "any", Password = Callers.SecretOf("controller") } });

        await page.GotoAsync($"{room.Rig.Host.Http}");

        await Expect(page.Locator("#chart svg").First).ToBeVisibleAsync();
        await Expect(page.Locator("#name")).ToHaveValueAsync("controller");
        await Expect(page.Locator("#sign-out")).ToBeHiddenAsync();
        await page.CloseAsync();
    }

    [Fact]
    public async Task Behind_a_proxy_the_issuer_is_given_the_public_address_and_its_absence_leaves_tokens_working()
    {
        var issuer = await TestIssuer.Start();
        await using var rig = await Rig.Bare([.. issuer.Settings, "Access:PublicAddress=https://control.example/"]);
        await using var orphan = await Rig.Bare([.. issuer.Settings, .. Callers.Tokens]);

        var redirect = await rig.Call(null, "/");
        await issuer.DisposeAsync();

        Assert.Contains("redirect_uri=https%3A%2F%2Fcontrol.example%2Fsignin-oidc", redirect.Headers.Location!.Query);
        Assert.All(redirect.Headers.GetValues("Set-Cookie"), cookie => Assert.Contains("secure", cookie));
        Assert.Equal(503, await orphan.Call(null, "/").Status());
        Assert.Equal(200, await orphan.Call(Callers.SecretOf("viewer"), "api/me").Status());
    }
}
