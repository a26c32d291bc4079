using RailOps.Reporting;
using RailOps.Reporting.Html;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Reporting;

public class ShortcomingTests(BrowserFixture browser)
{
    private static readonly Shuttle Shuttle = new();

    /// <summary>
    /// The second up train is an hour late, the first down one is held on its last leg, and its unit stays at Aston.
    /// </summary>
    private static Plan Poor => Edit().Leave("up2", "C", 3600).Arrive("down1", "A", 720)
        .With(new Shunt("A", "down1", ShuntDirection.Stable)).Platform("down2", "A", "1");

    [Fact]
    public void The_summary_leads_with_them_and_recalls_them_beside_the_cost()
    {
        var lines = Summary.Of(new(Line, Calm, Poor)).ConvertAll(line => line.Text);

        Assert.Equal(
            [
                "1 train an hour late or more",
                "  09:54  Dale  up2 arrives 60 min late: loses 60 min at Cole, with no reason given",
                "",
                "1 long hold on the open line",
                "  08:22  Brook  down1 leaves, then loses 12 min before Aston",
                "",
                "1 unit left on a running line",
                "  08:44  Aston  down1 leaves its unit at platform 2 for the rest of the day;"
                    + " 1 train was to use that platform meanwhile",
            ],
            lines[3..11]);
        Assert.Equal(
            "  but poor: 1 train an hour late or more, 1 long hold on the open line, 1 unit left on a running line",
            lines[^2]);
        Assert.Single(lines, line => line.Contains("loses 12 min before", StringComparison.Ordinal));
    }

    [Fact]
    public void A_plan_just_short_of_them_says_nothing_extra()
    {
        var briefing = new Briefing(Line, Calm, Edit().Leave("up2", "C", 3599).Arrive("down1", "A", 599));

        var lines = Summary.Of(briefing);

        Assert.Empty(briefing.Verdict.Violations);
        Assert.Equal(new(0, 0, 0), briefing.Shortcomings.Counts);
        Assert.DoesNotContain(lines, line => line.Tone == Tone.Bad);
        Assert.Contains(new("Held briefly on the open line (1)", Tone.Heading), lines);
        Assert.Empty(new Cautions(briefing.Day).Of(briefing.Actions.HeldOnTheLine.Steps.Single()));
        Assert.DoesNotContain("id='shortcomings'", HtmlReport.Page(briefing).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_train_that_is_late_by_itself_counts_but_comes_after_one_that_the_plan_makes_late()
    {
        var scenario = Calm with
        {
            Delays = [new(DelayKind.LateDeparture, "up2", "C", 7200), new(DelayKind.LateDeparture, "down2", "B", 600)],
        };
        var briefing = new Briefing(Line, scenario, Edit().Leave("up2", "C", 7200).Leave("down2", "B", 4200));

        Assert.Equal(
            ["down2 arrives 70 min late, 10 min of it its own delay", "up2 arrives 2 h late, all of it its own delay"],
            Read(briefing.Shortcomings));
        Assert.Equal("was reported 2 h late at Cole", briefing.Why(briefing.Shortcomings.Lists[0].Items[1]));
        Assert.Equal(1, briefing.Verdict.TrainsAnHourLate);
    }

    [Fact]
    public void A_last_train_of_the_evening_counts_and_is_marked()
    {
        var railway = Variant(extra: [Run("night", "A - 23:00 1", "B 23:10 - 1")]);

        var briefing = new Briefing(railway, Calm, Edit(railway).Leave("night", "A", 3600));

        Assert.Equal(["night arrives 60 min late, as a last train of the evening"], Read(briefing.Shortcomings));
    }

    [Fact]
    public void A_late_train_has_the_reason_that_its_plan_gives_or_else_the_closure_that_it_waits_for()
    {
        var scenario = Calm with { Disruptions = [new Blockade("C", "D", At("8:40"), At("9:44"))] };
        Plan plan = Edit().Leave("up2", "C", 3600);

        Assert.Equal("waits 60 min at Cole for the way to be clear: Cole – Dale blocked until 09:44", Why(plan));
        Assert.Equal("as given", Why(plan with { Reasons = [new(ActionKind.Delay, "up2", "D", "as given")] }));

        string Why(Plan told)
        {
            var briefing = new Briefing(Line, scenario, told);
            return briefing.Why(briefing.Shortcomings.Lists[0].Items[0]);
        }
    }

    [Fact]
    public void An_hour_is_explained_by_the_wait_that_loses_most_and_not_by_the_last()
    {
        var briefing = new Briefing(Line, Calm, Edit().Leave("up2", "B", 3600).Leave("up2", "C", 60));
        var first = Line.Timetable.FirstRow(new TrainIndex(1));
        var waits = new WaitLog(
            [
                new(Events.Departure(first.Next), Constraint.Headway),
                new(Events.Departure(first + 2), Constraint.Opposing),
            ]);

        var lines = Summary.Of(briefing.Explained(new Reasons(briefing.Day, waits))).Select(line => line.Text);

        Assert.Equal(
            "  09:55  Dale  up2 arrives 61 min late: waits 60 min at Brook to follow the train ahead to Cole"
                + ", owing to the change of plan at Brook",
            Assert.Single(lines, line => line.Contains("up2", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(720, null)]
    [InlineData(
        719,
        "D0 leaves its unit at platform 1 for 12 min, until it goes on as U0;"
            + " no other train was to use that platform meanwhile")]
    public void A_turning_unit_counts_once_it_stands_beyond_the_allowance(int allowance, string? first)
    {
        var scenario = Shuttle.Scenario with { Policy = new() { StandingAllowance = allowance } };

        Assert.Equal(first, Read(new Briefing(Shuttle.Railway, scenario, Shuttle.Plan).Shortcomings).FirstOrDefault());
    }

    [Fact]
    public void The_unit_in_the_way_of_most_trains_comes_first_and_those_that_are_cancelled_are_told()
    {
        var plan = Edit().With(
            new Cancellation("up2", "A", "D"), new Cancellation("down1", "B", "A"),
            new Shunt("B", "down1", ShuntDirection.Stable),
            new Cancellation("up1", "B", "C"), new Shunt("B", "up1", ShuntDirection.Stable))
                .Platform("up1", "B", "bay");
        var inTheWay = Edit().With(
            new Cancellation("up2", "A", "D"), new Cancellation("up1", "B", "C"),
            new Shunt("B", "up1", ShuntDirection.Stable));

        Assert.Equal(
            ["down1", "up1"],
            new Briefing(Line, Calm, plan).Shortcomings.Lists.Single().Items.Select(one => one.Step.Train));
        Assert.Equal(
            [
                "up1 leaves its unit at platform 1 for the rest of the day;"
                    + " 1 train was to use that platform meanwhile (1 cancelled)",
            ],
            Read(new Briefing(Line, Calm, inTheWay).Shortcomings));
    }

    [Fact]
    public void A_unit_at_a_station_without_platforms_is_in_nobody_s_way()
    {
        var briefing = new Briefing(Line, Calm, Edit().With(new Shunt("D", "up2", ShuntDirection.Stable)));

        Assert.Equal((1, 0), (briefing.Verdict.Stabled, briefing.Shortcomings.Counts.UnitsLeft));
    }

    [Theory]
    [InlineData("8:30", 1, 1, 1)]
    [InlineData("8:50", 1, 0, 1)]
    [InlineData("8:55", 0, 0, 0)]
    public void From_now_on_only_those_count_that_are_not_over(string now, int late, int held, int left)
    {
        var day = Day.Of(Line, new Scenario(At(now)), Poor);

        Assert.Equal(new(late, held, left), Shortcomings.FromNow(day).Counts);
        Assert.Equal(new(1, 1, 1), Shortcomings.OfWholeDay(day).Counts);
    }

    [Fact]
    public async Task The_summary_cuts_a_long_list_and_the_report_opens_with_all_of_it_as_text()
    {
        var shuttle = new Shuttle("<i>");
        var trains = shuttle.Railway.Trains.Select(train => shuttle.Changed(
            train.Id["<i>".Length..], (call, _) =>
                call with { Arrival = call.Arrival + 3600, Departure = call.Departure + 3600 }));
        var briefing = new Briefing(shuttle.Railway, new Scenario(At("8:00")), new Plan { Trains = [.. trains] });
        var page = await browser.NewPage(new() { Offline = true });

        await page.SetContentAsync(HtmlReport.Page(briefing).ToString());

        Assert.Equal("  and 5 more, all in the report", Summary.Of(briefing)[9].Text);
        Assert.Equal(
            "⚠ 10 trains an hour late or more", await page.Locator("main > :first-child h3").TextContentAsync());
        Assert.Equal(
            shuttle.Railway.Trains.Select(train => train.Id),
            await page.Locator("#shortcomings td:nth-child(3)").AllTextContentsAsync());
        Assert.Contains(
            "valid plan, but poor", await page.Locator(".headline .bad").TextContentAsync(), StringComparison.Ordinal);
    }

    private static List<string> Read(Shortcomings shortcomings) =>
        [.. shortcomings.Lists.SelectMany(list => list.Items).Select(one => $"{one.Step.Train} {one.Step.What}")];
}
