using RailOps.Contracts;
using RailOps.Storage;
using static RailOps.Tests.Live.CrewedLine;
using static RailOps.Tests.Live.Rig;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Live;

public sealed class CrewStepTests
{
    [Fact]
    public async Task A_late_train_delays_its_drivers_next_until_the_delay_is_withdrawn()
    {
        await using var rig = await StartWith(TwoDrivers);
        Assert.Equal(new CrewSummary(), (await rig.Plan()).Summary.Crews);

        var plan = await rig.Step("8:30", Delay(seconds: 480));
        Assert.Equal(("A 9:07:03 -", "A - 9:17:03"), (Calls(plan, "down1")![^1], Calls(plan, "up2")![0]));
        Assert.Empty(plan.Duties);
        Assert.Contains("driver", plan.Summary.Actions.Single(action => action.Train.Id == "up2").Reason);
        Assert.Equal("A - 9:17:03", Calls(await rig.Step("8:31"), "up2")![0]);

        await rig.Step("8:32", Delay(seconds: 0));
        Assert.Null(Calls(await rig.Step("8:33"), "up2"));

        static DelayReport Delay(int seconds) => new()
        {
            Kind = DelayReport.Types.Kind.LateDeparture,
            Train = new() { Id = "down1" },
            Station = "C",
            Seconds = seconds,
        };
    }

    [Fact]
    public async Task A_train_waits_for_a_late_driver_only_as_long_as_the_last_report_says()
    {
        await using var rig = await StartWith(TwoDrivers);

        Assert.Equal("A - 10:10", Calls(await rig.Step("9:30:01", Late("ZQX-second", "10:10")), "up3")![0]);
        Assert.Equal("A - 10:04", Calls(await rig.Step("9:30:02", Late(Second, "10:04")), "up3")![0]);
        Assert.Null(Calls(await rig.Step("9:30:03", Back(Second)), "up3"));

        await rig.Step("9:30:04", Late(Second, "10:04"));
        Assert.Equal("A - 10:04", Calls(await rig.Step("10:05"), "up3")![0]);
        Assert.Empty((await rig.State()).Desk.Absences);
        Assert.Equal(
            [
                $"reported the driver of duty {Second} late until 10:10",
                $"reported the driver of duty {Second} late until 10:04",
                $"reported the person of duty {Second} back",
            ],
            (await rig.Log())[..3]);
    }

    [Fact]
    public async Task A_train_whose_driver_is_back_and_stays_with_the_unit_waits_for_no_change_of_trains()
    {
        await using var rig = await StartWith(TwoDrivers);
        var delay = new DelayReport
        {
            Kind = DelayReport.Types.Kind.LongerRun,
            Train = new() { Id = "up1" },
            Station = "B",
            Seconds = 780,
        };

        Assert.Null(Calls(await rig.Step("8:05", delay), "down1"));
        Assert.Equal("C - 8:46", Calls(await rig.Step("8:05:10", Late(First, "8:46")), "down1")![0]);
        Assert.Null(Calls(await rig.Step("8:05:20", Back(First)), "down1"));
    }

    [Fact]
    public async Task A_missing_driver_is_covered_at_once_and_the_advice_outlasts_steps_and_a_restart()
    {
        using var files = new Formats.Scratch();
        PlanAction advice;
        await using (var rig = await StartWith(WithStandBy, $"Host:Data={files.PathOf("data")}"))
        {
            var plan = await rig.Step("7:50:10", Missing(Second));
            Assert.Equal("up3 down3", Works(plan, Spare));
            Assert.Equal((0, 2, 0), (plan.Trains.Count, plan.Summary.Crews.ChangedDuties, plan.Summary.Figures.Jobs));
            advice = plan.Summary.Actions.Single(action => action is { Kind: Kind.Duty, Duty: Spare });
            Assert.Contains("work up3", advice.Text);
            Assert.Contains(Second, advice.Reason);
            Assert.Contains(advice.Id, plan.Summary.Difference.Announced);
            await rig.Send("7:50:20", Done(advice));
        }

        await using var again = await Rig.Bare($"Host:Data={files.PathOf("data")}");
        again.IsFeed = false;
        foreach (string now in (string[])["9:00", "10:05", "10:30"])
        {
            var summary = (await again.Step(now)).Summary;
            Assert.Contains(advice.Id, summary.Actions.Select(action => action.Id));
            Assert.Equal((0, 0), (summary.Difference.Announced.Count, summary.Difference.Withdrawn.Count));
        }

        Assert.Equal(advice.Id, (await again.State()).Desk.Marks.Single().Action);
        var last = await again.Step("11:30");
        Assert.Equal((0, 0), (last.Summary.Actions.Count, last.Summary.Difference.Withdrawn.Count));
        Assert.Equal("up3 down3", Works(last, Spare));

        // Whoever reads the stored plan must be told what people had been working to.
        var stored = (await again.Part<Archive>().LatestPlanAsync())!;
        var scenario = (await again.Part<Archive>().SituationOfAsync(stored)).For(stored.Stored);
        Assert.True(Checker.Check(Line, scenario, stored.Plan).Valid);
        Assert.False(Checker.Check(Line, scenario with { DutiesInForce = [] }, stored.Plan).Valid);
    }

    [Theory]
    [InlineData("8:00")]
    [InlineData("9:20")]
    public async Task A_change_that_was_passed_on_is_undone_when_the_driver_is_back(string time)
    {
        await using var rig = await StartWith(WithStandBy);
        var advice = (await rig.Step(time, Missing(Second))).Summary.Actions.Single(one => one.Duty == Spare);
        await rig.Send($"{time}:10", Done(advice));

        var plan = await rig.Step($"{time}:20", Back(Second));

        Assert.Empty(plan.Duties);
        Assert.Contains(advice.Id, plan.Summary.Difference.Withdrawn.Select(action => action.Id));
        var undoing = Assert.Single(plan.Summary.Actions);
        Assert.Equal((Kind.Undo, Spare), (undoing.Kind, undoing.Duty));
    }

    [Fact]
    public async Task A_stand_by_gets_notice_which_other_news_does_not_shorten()
    {
        await using var rig = await StartWith(WithStandBy);

        var plan = await rig.Step("9:58", Missing(Second));
        Assert.True(plan.Trains.Single(train => train.Train.Id == "up3").Calls[0].Departure >= At("10:03"));
        Assert.Equal("A - 10:03", Calls(await rig.Step("9:59", Late(First, "10:00")), "up3")![0]);
        Assert.Equal("up3 down3", Works(await rig.Step("10:04"), Spare));
    }

    [Fact]
    public async Task Trains_that_nobody_can_drive_are_cancelled_and_run_again_when_the_driver_is_back()
    {
        await using var rig = await StartWith(TwoDrivers);

        var plan = await rig.Step("8:00", Missing(Second));
        Assert.Equal((4, 0), (plan.Summary.CancelledLegs, plan.Summary.Crews.Gaps.Count));
        foreach (string now in (string[])["8:01", "8:02"])
        {
            var summary = (await rig.Step(now)).Summary;
            Assert.Equal((4, 0), (summary.CancelledLegs, summary.Difference.Withdrawn.Count));
            Assert.Contains("driver", summary.Actions.First(action => action.Kind == Kind.Cancellation).Reason);
        }

        plan = await rig.Step("8:03", Back(Second));
        Assert.Equal((0, 0), (plan.Summary.Cost, plan.Summary.Crews.ChangedDuties));
    }

    [Fact]
    public async Task A_train_that_must_run_takes_the_driver_of_one_that_need_not()
    {
        await using var rig = await StartWith(TwoDrivers);

        var plan = await rig.Step("8:00", KeptRunning("up3"), Missing(Second));

        Assert.Empty(plan.Summary.Crews.Gaps);
        Assert.Contains("up3", Works(plan, First));
    }

    [Fact]
    public async Task A_train_that_must_run_without_a_driver_is_a_gap_until_one_is_found()
    {
        await using var rig = await StartWith(TwoDrivers);
        var running = ((string[])["up2", "down2", "up3", "down3"]).Select(KeptRunning);

        await rig.Step("8:00", [.. running, Missing(Second)]);
        var summary = (await rig.Step("8:01")).Summary;
        Assert.Equal(0, summary.CancelledLegs);
        Assert.NotEmpty(summary.Crews.Gaps);
        Assert.All(summary.Crews.Gaps, gap => Assert.Equal(Duty.Driver, gap.Role));

        Assert.Equal(new CrewSummary(), (await rig.Step("8:02", Back(Second))).Summary.Crews);
    }

    [Fact]
    public async Task Pins_of_duties_are_kept_or_reported_and_lapse()
    {
        await using var rig = await StartWith(WithStandBy);

        Assert.Contains("up3", Works(await rig.Step("7:51", Pinned(Spare, "up3")), Spare));
        Assert.Empty((await rig.Step("7:52", Pinned(Spare, "up3", forbidden: true))).Duties);

        // The stand-by signs on long after that train has gone.
        var broken = (await rig.Step("7:53", Pinned(Spare, "up1"))).Summary.BrokenDutyPins;
        Assert.Equal($"No lawful duty was found in which duty {Spare} works up1 from A to C.", broken.Single().Cause);
        Assert.Single((await rig.Step("7:54")).Summary.BrokenDutyPins);
        Assert.Empty((await rig.Step("7:55", new Instruction { Unpin = "pin of up1" })).Summary.BrokenDutyPins);

        await rig.Step("10:05");
        Assert.Single((await rig.State()).Desk.DutyPins);
        await rig.Step("10:15");
        Assert.Empty((await rig.State()).Desk.DutyPins);
    }

    [Fact]
    public async Task What_cannot_be_obeyed_of_a_duty_is_refused_with_its_cause()
    {
        await using var rig = await StartWith(WithStandBy);
        var backwards = Pinned(Spare, "up3");
        backwards.DutyPin.Legs.From = "C";
        await rig.Step("9:00");

        await rig.Step(
            "9:00:10", Missing("zqx-secont"), backwards, Pinned(Spare, "up9"), Missing(Second), Pinned(Second, "up3"),
            Missing(Second), Back(First), Late(First, "8:59"), Pinned(Spare, "up1"));

        Assert.Equal(
            ["instructions[0].duty", "instructions[1].legs", "instructions[2].train", "instructions[4]"],
            rig.Receipt.Refusals.Select(refusal => refusal.Place));
        Assert.Contains($"did you mean '{Second}'?", rig.Receipt.Refusals[0].Cause);
        Assert.Equal(4, rig.Receipt.NoEffects.Count);

        await rig.Load(Line);
        await rig.Send("9:01", Missing(Second));
        Assert.Equal(["instructions[0].duty: the timetable of this day has no duties"], rig.Refusals);
        Assert.Null((await rig.Plan()).Summary.Crews);
    }

    [Fact]
    public async Task A_new_timetable_keeps_what_still_fits_and_a_new_day_starts_from_its_planned_duties()
    {
        await using var rig = await StartWith(WithStandBy);
        await rig.Step("8:00", Missing(Second), Late(First, "8:30"));
        await rig.Step("10:05");

        await rig.Load(Line, crews: new Roster(Line, WithStandBy.Duties, new CrewRules { ChangeTime = 540 }));
        var plan = await rig.Plan();
        Assert.Equal("up3 down3", Works(plan, Spare));
        Assert.Empty(plan.Summary.Difference.Announced);

        plan = await rig.Step("31:00");
        Assert.Equal(("2030-06-04", new CrewSummary()), (plan.Summary.ServiceDate, plan.Summary.Crews));
        Assert.Empty(plan.Summary.Difference.Withdrawn);
        var state = await rig.State();
        Assert.Equal((0, 0), (state.Desk.Absences.Count, state.Notices.Count));
    }

    [Fact]
    public async Task Duties_hold_while_the_day_counts_from_the_midnight_before()
    {
        await using var rig = await StartWith(WithStandBy, "Control:HorizonMinutes=600");

        var plan = await rig.Step("23:00", Late(Second, "34:02"));
        var day = (await rig.Part<Archive>().LatestPlanAsync())!.Day;
        Assert.Equal(("2030-06-04", "2030-06-03"), (day.Key.ServiceDate, day.Key.OriginDate));
        Assert.Equal("A - 10:02", Calls(plan, "up3")![0]);
        var emptyRun = new NewPath { Run = new() { Id = "empty" }, Stations = { "A", "B" }, Departure = At("36:00") };
        Assert.Same(day.Roster, day.With([emptyRun]).Roster);

        await rig.Step("23:01", Missing(Second));
        plan = await rig.Step("24:30");
        Assert.Equal("up3 down3", Works(plan, Spare));
        Assert.Empty(plan.Summary.Difference.Announced);
    }

    [Fact]
    public async Task In_shadow_mode_nobody_is_taken_to_have_followed_the_advice()
    {
        await using var rig = await StartWith(WithStandBy, "Tracker:Shadow=true");

        Assert.Contains("up3", Works(await rig.Step("8:00", Pinned(Spare, "up3")), Spare));
        await rig.Step("8:01");
        Assert.Empty((await rig.Part<Archive>().LatestPlanAsync())!.Stored.DutiesInForce);

        Assert.DoesNotContain("up3", Works(await rig.Step("10:30"), Spare) ?? "");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_simulated_day_has_the_duties_that_were_worked(bool isDisturbed)
    {
        var scenario = new Scenario(ServiceTime.At(7, 50)) { Crews = WithStandBy };
        if (isDisturbed)
        {
            scenario = scenario with
            {
                CrewAbsences = [new(Second), new(First, ServiceTime.At(8, 3))],
                Delays = [new(DelayKind.LongerRun, "down1", "B", 420)],
            };
        }

        var run = await Run.Of(Line, scenario, "11:20", "Control:StepSeconds=240");

        int changed = isDisturbed ? 2 : 0;
        Assert.Equal((changed, 0), (run.Verdict.Crews!.ChangedDuties, run.Verdict.CancelledLegs));
        Assert.Equal((changed, 0), (run.Log.DutiesAnnounced, run.Log.DutiesWithdrawn));
        Assert.Equal(
            isDisturbed ? ServiceTime.At(9, 17) : null,
            run.Plan.Trains.SingleOrDefault(train => train.Id == "up2")?.Calls[0].Departure);
    }

    [Fact]
    public async Task A_change_is_provisional_until_it_is_an_hour_ahead()
    {
        await using var rig = await StartWith(WithStandBy);

        var early = await rig.Step("8:00", Missing(Second));
        var later = await rig.Step("9:05");

        Assert.True(early.Summary.Actions.Single(action => action.Duty == Spare).Provisional);
        Assert.False(later.Summary.Actions.Single(action => action.Duty == Spare).Provisional);
    }
}
