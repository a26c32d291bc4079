using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(BrowserFixture))]

namespace RailOps.Tests.Support;

/// <summary>One Chromium, started for the first test that asks. Without it that test is skipped.</summary>
public sealed class BrowserFixture : IAsyncDisposable
{
    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> _started = new(async () =>
    {
        var driver = await Playwright.CreateAsync();
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = Chromium }));
    });

    private static string Chromium => Places.Program("chromium", "chromium-browser", "google-chrome");

    public async Task<IPage> NewPage(BrowserNewPageOptions options)
    {
        _ = Chromium;
        Assertions.SetDefaultExpectTimeout(30_000);
        return await (await _started.Value).Browser.NewPageAsync(options);
    }

    public async ValueTask DisposeAsync()
    {
        if (_started is { IsValueCreated: true, Value.IsCompletedSuccessfully: true }
            && await _started.Value is var (driver, browser))
        {
            await browser.DisposeAsync();
            driver.Dispose();
        }
    }
}
