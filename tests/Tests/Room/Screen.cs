using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace RailOps.Tests.Room;

/// <summary>The page in Chromium. A journey fails if a script does, or if anything is asked of another host.</summary>
internal sealed class Screen(IPage page) : IAsyncDisposable
{
    private readonly List<string> _faults = [];

    public IPage Page => page;

    public ILocator this[string selector] => page.Locator(selector);

    public static async Task<Screen> Open(BrowserFixture browser, Uri address, bool bypassPolicy = false)
    {
        var screen = new Screen(await browser.NewPage(new()
        {
            ViewportSize = new() { Width = 1366, Height = 768 },
            TimezoneId = "Asia/Tokyo",
            BypassCSP = bypassPolicy,
        }));
        var page = screen.Page;
        page.PageError += (_, error) => screen._faults.Add(error);
        page.Request += (_, request) =>
            screen._faults.AddRange(new Uri(request.Url).Authority == address.Authority ? [] : [request.Url]);
        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await page.GotoAsync($"{address}");
        await Expect(screen["#chart svg"].First).ToBeVisibleAsync();
        return screen;
    }

    public Task Press(string button, string within = "body") =>
        this[within].GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).First.ClickAsync();

    public Task Tab(string name) => page.GetByRole(AriaRole.Tab, new() { Name = name }).ClickAsync();

    public Task Shows(string selector, string text) => Expect(this[selector].First).ToContainTextAsync(text);

    /// <summary>Brings an action's row into sight, also from further down the list or from inside a pattern.</summary>
    public async Task Reveal(string row)
    {
        await Expect(this["#actions li.action"].First).ToBeVisibleAsync();
        while (await this[row].CountAsync() == 0)
            await this["#actions [data-key=more] button"].DispatchEventAsync("click");
        if (!await this[row].IsVisibleAsync())
            await this[$"#actions details:has({row}) > summary"].ClickAsync();
    }

    /// <summary>Types into the form's fields, each given as name=text.</summary>
    public async Task Fill(string kind, params string[] fields)
    {
        await Tab("Enter");
        await this["#panel-enter select"].SelectOptionAsync(kind);
        foreach (string[] field in fields.Select(field => field.Split('=', 2)))
            await this[$"#panel-enter [name={field[0]}]"].FillAsync(field[1]);
    }

    public async Task Search(string text)
    {
        await this["#search"].FillAsync(text);
        await page.Keyboard.PressAsync("Enter");
    }

    public async ValueTask DisposeAsync()
    {
        await page.CloseAsync();
        Assert.Empty(_faults);
    }
}
