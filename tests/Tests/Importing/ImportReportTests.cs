using Microsoft.Playwright;
using RailOps.Cli.ImportReport;
using RailOps.Importing;
using static Microsoft.Playwright.Assertions;

namespace RailOps.Tests.Importing;

public sealed class ImportReportTests(BrowserFixture browser)
{
    private const string Tag = "'</script><img src=x.png><script>document.title='run'</script><!--&amp;";

    [Fact]
    public async Task A_user_finds_a_guess_on_the_map_and_corrects_it_while_names_stay_text()
    {
        using var feed = new TinyGtfs().With("stops", "Cedar", $"Cédar{Tag}").With("agency", "North Rail", Tag);
        var options = new ImportOptions { Tracks = feed.Save(MapFileTests.Xml, "map.osm") };
        var day = new GtfsImport(feed.Folder(), options).Require(TinyGtfs.Monday);
        var page = await browser.NewPage(new() { Offline = true });
        List<string> mishaps = [];
        page.Request += (_, request) => mishaps.Add(request.Url);
        page.PageError += (_, error) => mishaps.Add(error);
        await page.SetContentAsync(new ReportPage(day, [Tag], Tag).ToHtml().ToString());
        var rows = page.Locator("#findings details");

        await Expect(rows).ToHaveCountAsync(day.Findings.Count);
        Assert.Equal(day.Findings.Select(one => one.Subject), await rows.Locator("b").AllTextContentsAsync());
        Assert.Equal($"{Tag} · RailOps", await page.TitleAsync());
        Assert.Equal(0, await page.Locator("img").CountAsync());

        // A search ignores accents, and an entry that is opened marks its place on the map.
        await page.FillAsync("#search", "cedar CROSSOVER");
        await rows.Filter(new() { HasText = "Crossover: no crossover" }).Locator("summary").ClickAsync();
        await Expect(page.Locator("#map .marked")).ToContainTextAsync("Cédar'</script>");
        await Collect("\"crossover\": true", "\"crossover\": true");

        // A click on the map narrows the list, here to a station and then to a section.
        await page.FillAsync("#search", "");
        await page.ClickAsync("#zoom-all");
        await ClickOn(page.Locator("#map .station", new() { HasText = "Cédar" }));
        await page.ClickAsync("#lists [value=Platforms]");
        await rows.Locator("summary").ClickAsync();
        await Collect("\"platforms\": 2", "\"platforms\": 5");
        await page.ClickAsync("#zoom-all");
        await ClickOn(page.Locator("#map .section", new() { HasText = "Ash" }));
        await Expect(page.Locator("#nothing")).ToBeVisibleAsync();
        await page.ClickAsync("#lists [value=Sections]");
        await rows.Filter(new() { HasText = "Tracks: 1 track" }).Locator("summary").ClickAsync();
        await Collect("\"tracks\": 2", "\"tracks\": 4");

        feed.Save(await page.InputValueAsync("#collected"), "feed.overrides.json");
        var corrected = new GtfsImport(feed.Folder(), options).Require(TinyGtfs.Monday).Railway;
        Assert.True(corrected.FindStation("C") is { Crossover: true, Platforms.Count: 5 });
        Assert.Equal([1, 1, 4], corrected.Sections.Select(section => section.Tracks).Order());

        string? before = await page.GetAttributeAsync("#map > g", "transform");
        await page.ClickAsync("#zoom-in");
        await Expect(page.Locator("#map > g").First).Not.ToHaveAttributeAsync("transform", before!);
        Assert.Empty(mishaps);

        async Task Collect(string offered, string typed)
        {
            var box = page.Locator("details[open] textarea");
            string text = await box.InputValueAsync();
            Assert.Contains(offered, text);
            await box.FillAsync(text.Replace(offered, typed, StringComparison.Ordinal));
            await page.ClickAsync("details[open] >> text=Add to my corrections");
        }

        // A line without height is not visible to Playwright, so the mouse is put on it once the map has been drawn.
        async Task ClickOn(ILocator shape)
        {
            await page.EvaluateAsync("new Promise(requestAnimationFrame)");
            await shape.EvaluateAsync("shape => shape.scrollIntoView({ block: 'center' })");
            var box = (await shape.BoundingBoxAsync())!;
            await page.Mouse.ClickAsync(box.X + (box.Width / 2), box.Y + (box.Height / 2));
        }
    }
}
