using System.Text;
using RailOps.Cli.Output;
using RailOps.Reporting;
using RailOps.Reporting.Html;
using RailOps.Rescheduling;
using RailOps.Synthetic;
using RailOps.Tests.Solving;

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
            ["Time and distance", "Network", "Platforms", "Duties", "Actions", "Lost service", "Indicators"],
            await page.Locator("h2").AllTextContentsAsync());
        Assert.Equal(4, await page.Locator("#diagrams .turn").CountAsync());
        Assert.True(await page.Locator("#diagrams .disruption").IsVisibleAsync());
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    [Fact]
    public async Task On_paper_the_first_page_has_what_is_to_be_done_and_no_text_is_under_eight_points()
    {
        // This is what a sheet of A4 leaves within its margins, in CSS pixels.
        var page = await browser.NewPage(new() { Offline = true, ViewportSize = new() { Width = 718, Height = 1031 } });
        await page.EmulateMediaAsync(new() { Media = Microsoft.Playwright.Media.Print });
        var scenario = Solver.Ask("blockade").Scenario;
        var briefing = Solver.Solved(Solver.Ask(scenario)).Brief(Solver.Sample, scenario);

        await page.SetContentAsync(Render(briefing));

        var glance = page.Locator("#glance");
        string first = (await glance.TextContentAsync())!;
        var box = (await glance.BoundingBoxAsync())!;
        Assert.InRange(box.Y + box.Height, 100, 1031);
        Assert.NotEmpty(briefing.Actions.Turns.Steps);
        Assert.All(briefing.Actions.Turns.Steps, turn =>
            Assert.Contains($"{turn.Train} → {briefing.Day.TrainOf(turn.Other).Id}", first));
        Assert.All(briefing.Actions.Cancellations.Steps, cut => Assert.Contains(cut.Train, first));
        Assert.Contains("Run through again", first);
        double smallest = await page.EvaluateAsync<double>("""
            Math.min(...[...document.querySelectorAll("text, td, th, p, dt, dd")].map((element) =>
              0.75 * parseFloat(getComputedStyle(element).fontSize) * (element.ownerSVGElement?.getScreenCTM().a ?? 1)))
            """);
        Assert.InRange(smallest, 7.99, 12);
        Assert.Equal(
            "avoid",
            await page.Locator("#actions tr").Last.EvaluateAsync<string>("row => getComputedStyle(row).breakInside"));
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
    }

    [Fact]
    public void People_read_train_numbers_and_the_plan_keeps_the_ids()
    {
        var stations = Solver.Sample.Stations;
        var sections = Solver.Sample.Sections;
        var trains = Solver.Sample.Trains.Select(train =>
            train with
            {
                Id = $"trip_{train.Id}",
                Name = train.Id,
                Next = train.Next is null ? null : $"trip_{train.Next}",
            });
        var railway = new Railway("Numbered", stations, sections, [.. trains]);
        var scenario = Solver.Ask("blockade").Scenario with
        {
            Delays = [new(DelayKind.LateDeparture, "trip_111", "whv", 4000)],
        };
        var briefing = new Rescheduler(railway).Solved(railway, Solver.Ask(scenario, 10)).Brief(railway, scenario);

        string html = Render(briefing);

        Assert.Contains("data-train='trip_111'", html);
        Assert.DoesNotContain("trip_", html.Replace("data-train='trip_", "", StringComparison.Ordinal));
        Assert.DoesNotContain(Summary.Of(briefing), line => line.Text.Contains("trip_", StringComparison.Ordinal));
        Assert.All(briefing.Plan.Reasons, reason => Assert.StartsWith("trip_", reason.Train));
        Assert.Contains("over Ashwick – Brackwater – Otterby – Marrowgate", html);
    }

    [Fact]
    public void A_plan_that_cuts_no_train_opens_with_its_holds()
    {
        var shuttle = new Shuttle();

        string glance = new SheetOverview(shuttle.Brief(new Plan { Trains = [shuttle.Plan.Trains[^1]] })).ToHtml()
            .ToString();

        Assert.Contains("<th>Cedar</th><td><span class='entry'>10:11 <b>U2</b> waits 4 min, until 10:15", glance);
    }

    [Fact]
    public void A_long_list_is_whole()
    {
        var rows = Enumerable.Range(0, 2500).Select(row => new[] { $"row {row}" }).ToList();

        Assert.Contains("<td>row 2499</td>", ReportTables.Table("list", ["Row"], rows).ToString());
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
        return new(
            train.Id, [.. calls.Select(call => call with { Platform = random.Next(20) == 0 ? "none such" : null })]);

        ServiceTime? Shift(ServiceTime? time, bool kept) => kept ? time + random.Next(-60, 900) : null;
    }

    private static string Render(Briefing briefing)
    {
        using var stream = new MemoryStream();
        HtmlReport.Write(briefing, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
