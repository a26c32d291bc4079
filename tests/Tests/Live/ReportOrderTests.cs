using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Operations;
using RailOps.StateTracker.Trains;
using RailOps.Tests.Checking;
using RailOps.Tests.Feeds;
using static RailOps.Tests.Live.Rig;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.Tests.Live;

/// <summary>What the tracker believes when reports contradict each other, or the plan.</summary>
public class ReportOrderTests
{
    [Fact]
    public async Task Of_two_times_for_one_event_the_later_stands_whichever_comes_last()
    {
        await using var rig = await Start();
        await rig.Step("8:03", Left("up1", "A", "8:02"), Left("up1", "A", "8:01"));

        Assert.Equal(["A - 8:02"], await rig.Progress("up1"));
    }

    [Fact]
    public async Task An_arrival_that_is_timed_after_its_departure_is_put_back_to_it()
    {
        await using var rig = await Start();
        await rig.Step("8:14", Left("up1", "A", "8:00"), Came("up1", "B", "8:13"), Left("up1", "B", "8:12"));

        Assert.Equal(["A - 8:00", "B 8:12 8:12"], await rig.Progress("up1"));
    }

    [Fact]
    public async Task The_platform_that_a_train_left_from_is_not_changed_by_a_later_message()
    {
        await using var rig = await Start();
        await rig.Step(
            "8:01", Report(Kind.Departed, "up1", "A", "8:00", "1"), Report(Kind.Platform, "up1", "A", "7:55", "2"));

        Assert.Equal("1", (await rig.State("up1")).Trains[0].Calls[0].Platform);
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(2, 4)]
    public async Task A_report_is_of_the_visit_that_it_names_or_else_of_the_nearest(int visit, int callsMade)
    {
        var twice = TinyLine.Run("twice", "A - 8:00 1", "B 8:02 8:03 1", "C 8:05 8:06 1", "B 8:08 - 2");
        await using var rig =
            await Start(new Railway("Back again", TinyLine.Line.Stations, TinyLine.Line.Sections, [twice]));
        var came = Came("twice", "B", "8:04");
        came.Visit = visit;

        await rig.Step("8:04", came);

        Assert.Equal(callsMade, (await rig.Progress("twice")).Length);
    }

    [Fact]
    public async Task A_train_that_is_long_overdue_is_expected_within_ten_minutes()
    {
        await using var rig = await Start(null, "Tracker:LostMinutes=60");
        await rig.Step("7:59", Left("down1", "D", "7:58"));

        Assert.Equal("A - 8:25", Calls(await rig.Step("8:15", Came("down1", "C", "8:14")), "up1")![0]);
    }

    [Fact]
    public async Task A_late_change_does_not_reopen_a_disruption_that_has_been_cleared()
    {
        await using var rig = await Start();
        await rig.Step("7:51", Blocked("C", "D", "7:55"));
        await rig.Step("7:52", new Clearance { Id = "block" });

        await rig.Send("7:52", Blocked("C", "D", "9:00"));

        Assert.Equal(["declarations[0].id: 'block' has been cleared; declare it again under another id"], rig.Refusals);
        Assert.NotNull(Assert.Single((await rig.State()).Disruptions).Cleared);
    }

    [Theory]
    [InlineData("8:20", Commitment.DecisionOneofCase.Shunt)]
    [InlineData("8:45", Commitment.DecisionOneofCase.UntrackedUnit)]
    public void A_unit_that_goes_to_a_full_yard_before_the_spare_has_left_is_untracked(
        string spareLeaves, object expected)
    {
        var line = TinyLine.Line;
        var day = Listener.DayOf(
            new Railway(line.Name, line.Stations, line.Sections, line.Trains) { Date = Date, TimeZone = "UTC" });
        var stored = day.Store(
            TinyLine.Edit().With(
                new Shunt("A", "up2", ShuntDirection.FromYard), new Shunt("A", "down1", ShuntDirection.ToYard)));
        stored.Summary = new();
        var progress = new TrainRecords(day, Model.Record.Blank(day.Railway));
        progress.Report(Events.Departure(line.RowOf("up2", "A", null, "")), TinyLine.At(spareLeaves).Seconds);
        progress.Report(Events.Arrival(line.RowOf("down1", "A", null, "")), TinyLine.At("8:32").Seconds);

        var inForce = new PlanInForce(day, new PlanInStore(stored, day), reinstated: []);
        var final = new Commitments(day, inForce, progress, [], [], [], TinyLine.At("8:50").Seconds).All;

        Assert.Equal(
            expected,
            Assert.Single(final, one => (one.Shunt?.Train ?? one.UntrackedUnit.Train).Id == "down1").DecisionCase);
    }
}
