using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;
using Microsoft.Playwright;
using RailOps.Benchmarks.Loop;
using RailOps.Cluster;
using RailOps.Contracts;
using RailOps.Operations;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// The control room of <c>railops serve</c> during a blockade with a fifth of the trains late:
/// how soon a page in Chromium is usable, and how soon it shows a
/// plan that a gRPC client has been sent. The other pages are real ones, or clients that ask for what a page asks for.
/// </summary>
internal static class Pages
{
    private const int Open = 20;

    // Notes when each version has been painted: the frame after the one in which it was put on the page.
    private const string Stopwatches = """
        window.painted = {};
        const note = (key) => requestAnimationFrame(() => setTimeout(() => (painted[key] ??= Date.now())));
        new MutationObserver(() => {
          const version = document.querySelector("#indicators .version dd")?.textContent;
          const chart = document.querySelector("#chart")?.dataset.version;
          if (version && document.querySelector("#map .train")) note(`plan ${version}`);
          if (chart) note(`chart ${chart}`);
        }).observe(document, { subtree: true, childList: true, characterData: true });
        """;

    // The baseline: in place of the page's own code, this hears the same plans and shows only their numbers.
    private const string BareScript = """
        document.body.innerHTML = `<dl id="indicators"><div class="version"><dd></dd></div></dl><p id="chart"></p>
          <p id="actions"><i class="action"></i></p><p id="map"><i class="train"></i></p>`;
        new WebSocket(`ws://${location.host}/api/live`).onmessage = ({ data }) => {
          const { plan } = JSON.parse(data);
          if (plan) document.querySelector("dd").textContent = document.querySelector("#chart").dataset.version =
            plan.version;
        };
        """;

    public static string Run(Bench bench)
    {
        Crowd[] crowds =
        [
            new("1 page", 0, 0), new("1 page, 19 clients", 0, Open - 1), new("20 pages", Open - 1, 0),
            new("20 bare pages", Open - 1, 0, Bare: true),
        ];
        var rows = crowds.Take(bench.Quick ? 2 : crowds.Length).Select(crowd =>
        {
            var seen = bench.Measure($"pages.{crowd.Name}", () => MeasureAsync(bench, crowd));
            return $"{crowd.Name} | {seen.FirstVisit:0.00} | {seen.LaterVisit:0.00} | {seen.Plan.Median():0.00} |"
                + $" {seen.Plan.Max():0.00}"
                + $" | {seen.Chart.Median():0.00} | {seen.Chart.Max():0.00}";
        });
        return Figures.Table(
            "Open | Usable: first visit, s | Later visit | New plan: median, s | Longest | Its diagram:"
                + " median | Longest", rows);
    }

    private static async Task<Seen> MeasureAsync(Bench bench, Crowd crowd)
    {
        var (_, real, scripted, bare) = crowd;
        string data = Directory.CreateTempSubdirectory("railops-").FullName;
        using var serve = new Child(
            $"{bench.Published}/railops",
            [
                "serve", "--railway", Bench.NationalRailway, "--data", data, "--port", "0", "--set",
                "Tracker:Clock=feed",
            ]);
        var addresses = await serve.AddressesAsync("the gRPC API at");
        using var connection = new RailOpsClient(addresses[1], addresses[1]);
        var truth = new PaperCase(120, 1).Scenario();
        var day = OperatingDay.Alone(Operator.Timetable, Operator.Date);
        var world = new World(PaperCase.Railway, truth);
        var feed = new SimulatedFeed(world, truth, day);
        await connection.BeginAsync(world.Now);
        while (world.Now < truth.Disruptions[0].Start.Seconds + 300)
            await StepAsync();

        using var driver = await Playwright.CreateAsync();
        await using var browser = await driver.Chromium.LaunchAsync(new() { ExecutablePath = Child.Find("chromium") });
        var (page, first) = await VisitAsync(browser, addresses[0], bare);
        using var leaving = new CancellationTokenSource();
        Task[] clients =
            [.. Enumerable.Range(0, scripted).Select(number => FollowAsync(addresses[0], 700 + number, leaving.Token))];
        for (int other = 0; other < real; other++)
            await VisitAsync(browser, addresses[0], bare);
        await page.CloseAsync();
        (page, double later) = await VisitAsync(browser, addresses[0], bare);

        var seen = new Seen(first, later, [], []);
        for (int step = 1; step <= (bench.Quick ? 3 : 20); step++)
        {
            await Task.Delay(TimeSpan.FromSeconds(real > 0 && !bare ? 3 : 1));
            var plan = await StepAsync();
            long published = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
            foreach (var (part, times) in new[] { ("plan", seen.Plan), ("chart", seen.Chart) })
            {
                var painted =
                    await page.WaitForFunctionAsync(
                        $"() => painted['{part} {plan.Version}']", null, new() { PollingInterval = 200 });
                times.Add((await painted.JsonValueAsync<long>() - published) / 1000.0);
            }
        }

        await leaving.CancelAsync();
        await Task.WhenAll(clients).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        serve.Kill();
        Directory.Delete(data, recursive: true);
        return seen;

        async Task<PlanSummary> StepAsync()
        {
            world.Follow(day.Read(await connection.Plans.GetPlanAsync(new())));
            var news = feed.Tell(world.RunUntil(world.Now + 60), everything: false);
            return (await connection.TimeAsync(() => connection.SendAsync(news, default))).Plan;
        }
    }

    /// <summary>With the seconds until the actions, the trains and the diagram are there.</summary>
    private static async Task<(IPage Page, double Seconds)> VisitAsync(IBrowser browser, Uri address, bool bare)
    {
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1366, Height = 768 } });
        await page.AddInitScriptAsync(Stopwatches);
        if (bare)
        {
            await page.RouteAsync("**/main.js", route =>
                route.FulfillAsync(new() { ContentType = "text/javascript", Body = BareScript }));
        }

        var clock = Stopwatch.StartNew();
        await page.GotoAsync($"{address}");
        await page.WaitForFunctionAsync(
            "() => Object.keys(painted).length > 1 && document.querySelector('#actions .action')");
        return (page, clock.Elapsed.TotalSeconds);
    }

    // Each has a width of its own, so that none is spared its drawing.
    private static async Task FollowAsync(Uri address, int width, CancellationToken stop)
    {
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        using var socket = new ClientWebSocket { Options = { Proxy = null } };
        await socket.ConnectAsync(new Uri($"ws://{address.Authority}/api/live"), stop);
        for (byte[] buffer = new byte[4 << 20]; ;)
        {
            int length = 0;
            for (bool whole = false; !whole;)
            {
                var part = await socket.ReceiveAsync(buffer.AsMemory(length), stop);
                length = length + part.Count;
                whole = part.EndOfMessage;
            }

            if (!JsonElement.Parse(buffer.AsSpan(0, length)).TryGetProperty("plan", out var plan))
                continue;
            var via = plan.GetProperty("corridors")[0].GetProperty("stations").EnumerateArray()
                .Select(station => $"via={station}&");
            await web.GetStringAsync($"api/diagram?{string.Concat(via)}width={width}", stop);
        }
    }

    private sealed record Crowd(string Name, int Real, int Scripted, bool Bare = false);

    private sealed record Seen(double FirstVisit, double LaterVisit, List<double> Plan, List<double> Chart);
}
