using System.Text;
using RailOps.Reporting;
using RailOps.Reporting.Html;
using RailOps.Synthetic;

namespace RailOps.Tests.Reporting;

public class HtmlReportTests(BrowserFixture browser)
{
    [Fact]
    public async Task In_a_browser_names_stay_text_and_nothing_is_fetched()
    {
        const string Tag = "'\"></title></svg><img src=x.png><script>document.title='run'</script>&amp;";
        var shuttle = new Shuttle(Tag);

        // With the page's own policy switched off, only the escaping protects it.
        var page = await browser.NewPage(new() { BypassCSP = true, Offline = true });
        List<string> requests = [];
        page.Request += (_, request) => requests.Add(request.Url);
        await page.SetContentAsync(Render(new(shuttle.Railway, shuttle.Scenario with { Name = Tag }, shuttle.Plan)));

        Assert.Empty(requests);
        Assert.Equal(0, await page.Locator("script, img").CountAsync());
        Assert.Equal($"{Tag} · RailOps", await page.TitleAsync());
        Assert.Equal(Tag, await page.Locator("h1").TextContentAsync());
        Assert.Equal($"{Tag}D0", await page.Locator("#actions .steps td:nth-child(3)").First.TextContentAsync());
        Assert.Equal(
            ["Time and distance", "Network", "Platforms", "Duties", "Actions", "Indicators"],
            await page.Locator("h2").AllTextContentsAsync());
        Assert.Equal(4, await page.Locator("#diagrams .turn").CountAsync());
        Assert.True(await page.Locator("#diagrams .disruption").IsVisibleAsync());
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    [Fact]
    public void An_invalid_plan_is_reported_with_its_faults_and_no_cost()
    {
        string html = Render(new Shuttle().Brief(new Plan()));

        Assert.Contains("Broken rules", html, StringComparison.Ordinal);
        Assert.DoesNotContain("<dt>Cost", html, StringComparison.Ordinal);
    }

    [Fact]
    public void Any_plan_for_any_railway_can_be_told_of()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var (railway, scenario) = RandomCase.Generate(seed, CaseSize.Small);
            var random = new Random(seed);
            var plan = new Plan { Trains = [.. railway.Trains.Select(train => Garbled(train, random))] };
            var briefing = new Briefing(railway, scenario, plan);

            string html = Render(briefing);

            Assert.EndsWith("</html>\n", html, StringComparison.Ordinal);
            Assert.DoesNotMatch(@"(width|height|r)='-|\d{12}", html);
            Assert.NotEmpty(Summary.Of(briefing));
        }
    }

    private static PlannedTrain Garbled(Train train, Random random)
    {
        bool[] runs = [false, .. train.Calls.Skip(1).Select(_ => random.Next(6) > 0), false];
        var calls = train.Calls.Select((call, c) =>
            new PlannedCall(call.Station, Shift(call.Arrival, runs[c]), Shift(call.Departure, runs[c + 1])));
        return new(train.Id, [.. calls.Select(call => call with { Platform = random.Next(20) == 0 ? "none such" : null })]);

        ServiceTime? Shift(ServiceTime? time, bool kept) => kept ? time + random.Next(-60, 900) : null;
    }

    private static string Render(Briefing briefing)
    {
        using var stream = new MemoryStream();
        HtmlReport.Write(briefing, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
