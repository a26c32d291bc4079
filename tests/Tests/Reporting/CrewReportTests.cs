using System.Net;
using RailOps.Reporting;
using RailOps.Reporting.Html;
using RailOps.Rescheduling;
using RailOps.Synthetic;
using RailOps.Tests.Solving;
using static RailOps.Tests.Checking.TinyLine;
using static RailOps.Tests.Live.CrewedLine;
using CrewedLine = RailOps.Tests.Live.CrewedLine;

namespace RailOps.Tests.Reporting;

public class CrewReportTests
{
    private static readonly Scenario Morning =
        new(At("7:55")) { Crews = TwoDrivers, Policy = new() { RunningSlackPercent = 0 } };

    [Fact]
    public void A_stand_by_is_told_what_to_work_and_whose_work_it_is()
    {
        var briefing = Solved(Morning with { Crews = WithStandBy, CrewAbsences = [new(Second)] });

        Assert.Equal(
            [
                $"Duty {Second} at A: give up up3 from A to C and down3 from C to A; take on nothing more",
                $"Duty {Spare} at A: work up3 to C, 10:00–10:20; stay aboard and work down3 to A, 10:50–11:10;"
                    + " end at A by 14:00, as planned",
            ],
            briefing.Crews.Changes.Select(change => change.Text));
        Assert.Equal(
            ["its driver is missing", $"it takes over up3 and down3 from duty {Second}, whose driver is missing"],
            briefing.Crews.Changes.Select(change => briefing.Why(change.Duty)));
        Assert.Contains(Summary.Of(briefing), line => line.Text.Contains("Crews: 2 changed duties, 0 taxis"));
    }

    [Fact]
    public void A_train_that_waits_for_its_driver_says_on_which_train_they_come_and_leads_back_to_that_delay()
    {
        var briefing = Solved(Morning with { Delays = [new(DelayKind.LongerRun, "down1", "B", 300)] });

        var hold = briefing.Plan.Reasons.Single(reason => reason is { Action: ActionKind.Hold, Train: "up2" });
        var delay = briefing.Plan.Reasons.Single(reason => reason is { Action: ActionKind.Delay, Train: "up2" });
        Assert.Equal("waits 3 min at A for its driver, who comes on down1", hold.Text);
        Assert.EndsWith("owing to the delay of down1", delay.Text);
    }

    [Fact]
    public void A_late_driver_and_a_missing_one_are_given_as_reasons_without_their_names()
    {
        var late = Solved(Morning with { CrewAbsences = [new(Second, At("10:06"))] });
        var missing = Solved(Morning with { CrewAbsences = [new(Second)] });

        Assert.Contains(
            "waits 6 min at A for its driver, who is late, owing to a driver being late",
            late.Plan.Reasons.Select(reason => reason.Text));
        Assert.Contains(missing.Plan.Reasons, reason =>
            reason.Action == ActionKind.Cancellation && reason.Text.Contains("no driver can be found for"));
        Assert.DoesNotContain(late.Plan.Reasons.Concat(missing.Plan.Reasons), reason => reason.Text.Contains(Mark));
    }

    [Fact]
    public void A_duty_that_would_miss_a_change_says_by_how_much()
    {
        var crews = new Roster(
            CrewedLine.Line, [.. TwoDrivers.Duties, new Duty(Spare, "A", At("8:00"), "A", At("12:00"), [])]);

        var briefing = Solved(Morning with { Crews = crews, Delays = [new(DelayKind.LongerRun, "down1", "B", 1800)] });

        Assert.Equal(
            "down1 reaches A 30 min late, so it would miss the change to up2 by 28 min, owing to the delay of down1",
            briefing.Why(crews.FindDuty(First)!));
    }

    [Fact]
    public void Duties_that_were_to_meet_where_a_diversion_does_not_come_are_told_what_they_do_instead()
    {
        var trains = Bypass.Solved(Bypass.Blocked).Plan;
        var crews = new Roster(
            Bypass.Railway,
            [
                new Duty("west", "Ash", At("9:00"), "Cedar", At("11:00"), [Work("Ash", "Cedar")]),
                new Duty("east", "Cedar", At("9:00"), "Elm", At("11:00"), [Work("Cedar", "Elm")]),
            ]);
        ChangedDuty[] duties =
        [
            new("west", [Work("Ash", "Dell"), new(DutyPartKind.Taxi, "Dell", "Cedar")]),
            new("east", [new(DutyPartKind.Taxi, "Cedar", "Dell") { Leaves = At("9:00") }, Work("Dell", "Elm")]),
        ];

        var day = Day.Of(Bypass.Railway, Bypass.Blocked with { Crews = crews }, trains with { Duties = duties });

        var reasons = new Reasons(day, WaitLog.None);
        var (west, east) = (reasons.Crews.ChangeOf("west")!, reasons.Crews.ChangeOf("east")!);
        Assert.StartsWith("Duty west at Birch: stay aboard and work x1 diverted by way of Fir to Dell", west.Text);
        Assert.Contains("give up x1 from Birch to Cedar;", west.Text);
        Assert.Contains("give up x1 from Cedar to Dell;", east.Text);
        Assert.EndsWith("and misses Cedar, where its driver was to get off", reasons.Of(west.Worked));
        Assert.EndsWith("and misses Cedar, where its driver was to get on", reasons.Of(east.Worked));

        static DutyPart Work(string from, string to) => new(DutyPartKind.Work, from, to) { Train = "x1" };
    }

    [Theory]
    [InlineData("9:31", true)]
    [InlineData("9:59", false)]
    public void A_taxi_is_told_of_until_it_should_have_arrived(string now, bool isTold)
    {
        var work = new DutyPart(DutyPartKind.Work, "B", "A") { Train = "down2" };
        var crews = new Roster(CrewedLine.Line, [new Duty(Spare, "B", At("9:30"), "A", At("14:00"), [work])]);
        var taxi = new DutyPart(DutyPartKind.Taxi, "B", "A") { Leaves = At("9:30") };
        var plan = new Plan { Duties = [new(Spare, [taxi])] };

        var board = new CrewBoard(Day.Of(CrewedLine.Line, new Scenario(At(now)) { Crews = crews }, plan));

        Assert.Equal(isTold, board.ChangeOf(Spare)!.What.StartsWith("take a taxi to A", StringComparison.Ordinal));
    }

    [Fact]
    public void The_report_says_that_it_names_people_and_can_be_made_without_them()
    {
        var briefing = Solved(Morning with { Crews = WithStandBy, CrewAbsences = [new(Second)] });

        string page = WebUtility.HtmlDecode(HtmlReport.Page(briefing).ToString());
        string open = HtmlReport.Page(briefing with { NamesDuties = false }).ToString();

        Assert.All(
            ["This report names people", $"person of {Spare}", $"data-duty='{Spare}'", "New work", "As planned"],
            text => Assert.Contains(text, page));
        Assert.Contains("Changed duties", open);
        Assert.DoesNotContain(Mark, open);
    }

    [Theory]
    [InlineData(true, true, new string[0])]
    [InlineData(true, false, new[] { Cautions.RouteKnowledge })]
    [InlineData(false, true, new[] { Cautions.RouteKnowledge })]
    public void Route_knowledge_is_said_to_be_unchecked_unless_the_duties_drive_the_train_and_the_rule_is_on(
        bool drivesIt, bool needsKnowledge, string[] expected)
    {
        var plain = Bypass.Solved(Bypass.Blocked);
        var step = plain.Actions.Diversions.Steps.First(diversion => diversion.Train == "x1");
        var part = new DutyPart(DutyPartKind.Work, "Ash", "Elm") { Train = drivesIt ? "x1" : "out" };
        var duty = new Duty("1", "Ash", At("5:00"), "Elm", At("12:00"), [part]);
        var crews = new Roster(Bypass.Railway, [duty], new() { NeedsRouteKnowledge = needsKnowledge });

        var day = Day.Of(Bypass.Railway, Bypass.Blocked with { Crews = crews }, plain.Plan);

        Assert.Equal(expected, new Cautions(day).Of(step));
    }

    [Fact]
    public void A_turn_is_unchecked_only_for_another_operator_and_one_without_a_driver_says_so()
    {
        var shuttle = new Shuttle();
        var part = new DutyPart(DutyPartKind.Work, "Birch", "Ash") { Train = "U1" };
        var crews = new Roster(shuttle.Railway, [new Duty("1", "Birch", At("9:00"), "Ash", At("12:00"), [part])]);
        var gap = new CrewGap(Duty.Driver, new("U0", "Birch", "Ash"));
        var scenario = shuttle.Scenario with { Crews = crews, CrewGaps = [gap] };

        var briefing = new Briefing(shuttle.Railway, scenario, shuttle.Plan);

        Assert.Equal(
            ["D0: No driver from Birch to Ash", "U0: Crew not checked", "U1: Crew not checked"],
            briefing.Actions.Turns.Steps
                .SelectMany(new Cautions(briefing.Day).Of, (step, warning) => $"{step.Train}: {warning}"));
    }

    [Fact]
    public void Random_plans_give_each_changed_duty_a_reason_and_name_no_duty_in_those_of_trains()
    {
        int changes = 0;
        for (int seed = 0; seed < 25; seed++)
        {
            var (railway, scenario) = RandomCase.Generate(seed, CaseSize.Small);
            scenario = scenario with { Crews = GeneratedDuties.For(railway, seed) };
            var outcome = new Rescheduler(railway)
                .Solve(Solver.Ask(scenario, 5), TestContext.Current.CancellationToken);
            if (outcome.Plan is null)
                continue;

            var briefing = Bypass.Explained(outcome, railway, scenario);

            changes += briefing.Crews.Changes.Count;
            Assert.All(briefing.Plan.Duties, changed => Assert.NotEmpty(changed.Reason));
            Assert.All(briefing.Plan.Reasons, reason => Assert.DoesNotMatch("duty|no reason given|^$", reason.Text));
            Assert.DoesNotMatch("~[0-9a-f]{8}", HtmlReport.Page(briefing).ToString());
        }

        Assert.True(changes > 10, $"{changes} changes");
    }

    private static Briefing Solved(Scenario scenario) => Bypass.Solved(scenario, CrewedLine.Line);
}
