using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RailOps.Tests.Access;
using static Microsoft.Playwright.Assertions;

namespace RailOps.Tests.Room;

/// <summary>That the page can be read: whole, on any screen, in either theme, and by a viewer.</summary>
public class PageTests(BrowserFixture browser)
{
    // Every word or number in the headers, tabs, buttons and tables that is broken across lines, or cut off at the
    // side.
    private const string Unreadable = """
        () => [...document.querySelectorAll("header, .bar, .key, .calls")].flatMap((part) => {
          const texts = document.createTreeWalker(part, NodeFilter.SHOW_TEXT);
          const edge = (part.closest(".pane") ?? document.body).getBoundingClientRect();
          const faults = [];
          while (texts.nextNode()) {
            for (const word of texts.currentNode.data.matchAll(/[^\s–-]+/g)) {
              const range = new Range();
              range.setStart(texts.currentNode, word.index);
              range.setEnd(texts.currentNode, word.index + word[0].length);
              const boxes = [...range.getClientRects()];
              const { bottom } = (texts.currentNode.parentElement.closest("dl, ul") ?? part).getBoundingClientRect();
              if (boxes.length > 1 || boxes.some((box) => box.left < edge.left || box.right > edge.right
                || box.top > bottom))
                faults.push(word[0]);
            }
          }
          return faults;
        })
        """;

    [Fact]
    public async Task From_a_phone_to_a_wall_no_figure_button_tab_or_search_result_is_broken_or_out_of_sight()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("delays", new { train = "109", station = "Ashwick", minutes = 25 });
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await screen.Search("train 109");
        await screen.Shows(".calls", "+25");
        await screen["#search"].FillAsync("kingsmere");
        await screen.Shows("#found", "Kingsmere North");

        foreach (int width in (int[])[360, 700, 1024, 1190, 1280, 1440, 1920])
        {
            await screen.Page.SetViewportSizeAsync(width, 800);
            Assert.Equal((width, ""), (width, string.Join(' ', await screen.Page.EvaluateAsync<string[]>(Unreadable))));
            Assert.Equal(width, await screen.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        }
    }

    [Fact]
    public async Task The_figures_lead_to_the_late_trains_and_names_on_the_map_the_chart_and_a_card_to_their_stations()
    {
        await using var room = await RoomRig.Start();
        await room.Block();
        await room.Decide("delays", new { train = "113", station = "Westhaven", minutes = 50 });
        string blockade = (await room.Get("status")).Each("disruptions", "id")[0];
        await room.Decide("disruptions/findings", new { id = blockade, cause = "fallen tree" });
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await screen.Shows(".card .cause", "Cause: fallen tree");
        await screen.Shows(".card .way", "Ashwick – Brackwater – Otterby – Marrowgate");
        await screen.Press("Otterby", ".card .way");
        await screen.Shows("#panel-detail b", "Otterby");

        string worst = (await room.Get("late-trains"))[0].Text("train");
        foreach (string figure in (string[])["Late trains", "Worst delay"])
        {
            await screen[$"#indicators div:has-text('{figure}')"].ClickAsync();
            await screen.Press(worst, "table[aria-label='late trains'] tbody tr:first-child");
            await screen.Shows("#panel-detail", "Why it is late");
        }

        await screen["#map text:text-is('Southsands')"].ClickAsync();
        await screen.Shows("#panel-detail b", "Southsands");
        await screen.Tab("Time–distance");
        await screen["#chart [data-name-of=mar]"].ClickAsync();
        await screen.Shows("#panel-detail b", "Marrowgate");
    }

    [Fact]
    public async Task Long_lists_lead_to_their_last_row_and_trains_go_by_their_numbers()
    {
        await using var room = await RoomRig.Start(LookingTests.Branch(trains: 100));
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);

        await screen.Search("zurich");
        await screen.Press("Show 40 more");
        await screen.Press("Show 20 more");
        await Expect(screen[".calls tbody tr"]).ToHaveCountAsync(100);
        await Expect(screen[".calls tbody tr:first-child td:first-child"]).ToHaveTextAsync("08:10");
        await Expect(screen[".calls tbody tr:last-child td:first-child"]).ToHaveTextAsync("Tue 4 Jun 00:40");

        await screen["#search"].FillAsync("line R5");
        await screen["#found li:has-text('More…')"].ClickAsync();
        await Expect(screen["#found li"]).ToHaveCountAsync(41);
        await screen["#found li:has-text('More…')"].ClickAsync();
        await screen["#found li:has-text('1099')"].ClickAsync();
        await screen.Press("Diagram");
        await Expect(screen["#chart .train.selected"].First).ToBeAttachedAsync();
        await screen.Shows("#corridor", "Along 1099");
        await Expect(screen["body"]).Not.ToContainTextAsync("GO_2852");
    }

    [Fact]
    public async Task Works_that_have_not_begun_are_faded_on_the_map_and_their_end_has_its_day()
    {
        await using var room = await RoomRig.Start();
        var works = new { type = "stationClosure", station = "Gullwick", start = "8:03", until = "2030-06-05 06:30" };
        await room.Decide("disruptions", new { disruption = works });
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);

        await screen.Shows(".card", "Not yet: from 08:03, expected until Wed 5 Jun 06:30");
        await Expect(screen["#map .to-come .closed"]).ToHaveCountAsync(1);
        await room.RunUntil("8:03");
        await Expect(screen["#map .to-come"]).ToHaveCountAsync(0);
        await screen.Shows(".card", "Since 08:03");
    }

    [Fact]
    public async Task Losing_the_server_leaves_the_chart_and_the_details_on_the_screen()
    {
        var room = await RoomRig.Start();
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await screen.Search("109");
        await screen.Shows("#panel-detail", "Train 109");

        await room.DisposeAsync();
        await screen.Shows("#alarms", "is lost");
        await screen["#chart-in"].ClickAsync();

        await screen.Shows("#chart-notice", "This is the chart of plan");
        await Expect(screen["#chart > svg"]).ToBeVisibleAsync();
        await screen.Shows("#panel-detail", "Train 109");
        await screen.Tab("Duties");
        await Expect(screen["#chart > svg"]).ToBeHiddenAsync();
        await screen.Tab("Time–distance");
        await Expect(screen["#chart > svg"]).ToBeVisibleAsync();
    }

    [Fact]
    public async Task In_the_dark_every_kind_of_bar_has_its_own_colour_and_a_label_that_can_be_read()
    {
        await using var room = await RoomRig.Start();
        await room.Block();
        var closure = new { type = "platformClosure", station = "kingsmere central", platform = "1" };
        await room.Decide("disruptions", new { disruption = closure });
        await room.Decide("delays", new { train = "6009", station = "Millbeck", minutes = 12 });
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        await screen.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });

        await screen.Search("kingsmere central");
        await screen.Shows("#chart .legend", "Other platform");
        string[] colours = await screen["#chart .legend path"].EvaluateAllAsync<string[]>(
            "(samples) => samples.map((sample) => getComputedStyle(sample)).map((style) => style.fill +"
                + " style.fillOpacity)");
        Assert.Equal(colours.Distinct(), colours);

        await screen.Tab("Duties");
        await screen.Shows("#chart", "Unit of");
        await screen.Shows("#chart .legend", "Late");
        string[][] labels = await screen["#chart text.inside"].EvaluateAllAsync<string[][]>(
            "(labels) => labels.map((label) => [label,"
                + " label.previousElementSibling].map((one) => getComputedStyle(one).fill))");
        Assert.Contains(labels, pair => pair[1] == "rgb(230, 159, 0)");
        Assert.All(labels, pair => Assert.InRange(Contrast(pair[0], pair[1]), 3, 21));
    }

    [Fact]
    public async Task A_viewer_is_offered_nothing_that_needs_a_controller()
    {
        await using var room = await RoomRig.Start(settings: Callers.Tokens);
        room.Web.DefaultRequestHeaders.Authorization = new("Bearer", Callers.SecretOf("controller"));
        await room.Block();
        await room.Decide("pins", new { pin = new { type = "noTurn", station = "Hollin" } });
        var page = await browser.NewPage(
            new() { HttpCredentials = new() { Username = "any", Password = Callers.SecretOf("viewer") } });
        await using var screen = new Screen(page);
        await page.GotoAsync($"{room.Rig.Host.Http}");
        await Expect(screen["#name"]).ToHaveValueAsync("viewer (viewer)");
        await screen.Shows("#actions", "turns at Ashwick");
        await screen.Shows("#panel-situation", "Hollin");
        var offered =
            screen[":is(#work, #side, dialog) :is(button:not(.link, [role=tab], .more *, .empty *),"
                + " input):enabled:visible"];

        await page.Keyboard.TypeAsync("dw");
        await Expect(offered).ToHaveCountAsync(0);
        await Expect(screen["#side-tabs button"]).ToHaveTextAsync(["Situation", "Detail", "Changes", "Log"]);
        await screen.Tab("Log");
        await Expect(offered).ToHaveCountAsync(0);
        await screen.Search("109");
        await Expect(offered).ToHaveTextAsync(["Diagram"]);
    }

    // As WCAG 2 defines it.
    private static double Contrast(string one, string other)
    {
        double[] both = [Luminance(one) + 0.05, Luminance(other) + 0.05];
        return both.Max() / both.Min();

        static double Luminance(string colour) => Regex.Matches(colour, @"\d+")
            .Select(channel => int.Parse(channel.Value, null) / 255.0)
            .Select(level => level <= 0.04045 ? level / 12.92 : Math.Pow((level + 0.055) / 1.055, 2.4))
            .Zip([0.2126, 0.7152, 0.0722], (light, weight) => light * weight).Sum();
    }
}
