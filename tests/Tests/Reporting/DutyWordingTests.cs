using RailOps.Reporting;
using static RailOps.Tests.Checking.TinyLine;
using CrewedLine = RailOps.Tests.Live.CrewedLine;
using LoopLine = RailOps.Tests.Live.LoopLine;

namespace RailOps.Tests.Reporting;

/// <summary>What the person of one duty is told, while all trains run as timetabled.</summary>
public sealed class DutyWordingTests
{
    private static readonly DutyPart[] ThereAndBack = [Work("up3", "A", "C"), Work("down3", "C", "A")];

    [Theory]
    [InlineData("9:00", "9:01", "work up3 to C, 10:00–10:20; stay aboard and work down3")]
    [InlineData("5:00", "8:00", "take the break at C, with no time to spare before the train; work down3", "C")]
    [InlineData("4:00", "8:00", "take the break at A, 09:20–09:50; work up3")]
    [InlineData("3:00", "8:00", "take the break at A, 08:30–09:00; work up3")]
    public void A_stand_by_is_given_only_the_break_that_the_rules_ask_for(
        string start, string now, string expected, string? breakStation = null)
    {
        var duty = new Duty("1", "A", At(start), "A", At("16:00"), []);
        var rules = new CrewRules { BreakStations = breakStation is null ? [] : [breakStation] };

        Assert.Contains(expected, Change(CrewedLine.Line, duty, ThereAndBack, now, rules).What);
    }

    [Fact]
    public void A_break_that_is_over_is_not_told()
    {
        var duty = new Duty("1", "A", At("3:00"), "A", At("12:00"), []);

        Assert.StartsWith("work up3", Change(CrewedLine.Line, duty, ThereAndBack, "9:40").What);
    }

    [Theory]
    [InlineData(1800, "take the break at A, 09:00–09:50; work up3")]
    [InlineData(3300, "take the break at A, 09:00–09:55; work up3")]
    public void A_break_leaves_as_much_time_to_get_to_the_train_as_it_can(int breakTime, string expected)
    {
        DutyPart[] morning = [Work("up1", "A", "C"), Work("down1", "C", "A")];
        var duty = new Duty("1", "A", At("5:00"), "A", At("12:00"), morning);
        var rules = new CrewRules { BreakTime = breakTime };

        var change = Change(CrewedLine.Line, duty, [.. morning, .. ThereAndBack], "8:30", rules);

        Assert.StartsWith(expected, change.What);
    }

    [Fact]
    public void A_new_journey_is_told_to_its_end_though_the_last_of_it_was_planned()
    {
        DutyPart[] planned = [Ride("up3", "A", "B"), Work("up3", "B", "C"), Work("down3", "C", "A")];
        var duty = new Duty("1", "A", At("9:00"), "A", At("12:00"), planned);

        Assert.StartsWith(
            "work up3 to C, 10:00–10:20; go on as planned with down3 at 10:50;",
            Change(CrewedLine.Line, duty, ThereAndBack, "9:00").What);
    }

    [Fact]
    public void Working_and_riding_on_one_train_are_told_as_handing_it_over_and_taking_it_over()
    {
        var duty = new Duty("1", "A", At("9:00"), "A", At("12:00"), ThereAndBack);
        DutyPart[] parts =
            [Work("up3", "A", "B"), Ride("up3", "B", "C"), Ride("down3", "C", "B"), Work("down3", "B", "A")];

        Assert.StartsWith(
            "hand up3 over and stay aboard to C, 10:11–10:20; stay aboard and ride on down3 to B, 10:50–10:59;"
                + " take down3 over at 11:00 and go on as planned;",
            Change(CrewedLine.Line, duty, parts, "9:00").What);
    }

    [Fact]
    public void A_journey_on_a_portion_is_one_though_it_runs_coupled_to_another_on_the_way()
    {
        var joining = LoopLine.Listed("rear", "X - 8:00 1", "B 8:08 8:11 1", "C 8:20 - 1");
        var railway = LoopLine.With(joining with { Couplings = [new("up", "B", "C")] });
        var duty = new Duty("1", "X", At("7:00"), "X", At("11:00"), []);

        var change = Change(railway, duty, [Work("rear", "X", "C")], "7:00");

        Assert.Equal(2, change.Worked.Steps.DistinctBy(step => railway.Timetable.Rows[step.Leg].Train).Count());
        Assert.StartsWith("work rear to C, 08:00–08:20; end at", change.What);
    }

    private static DutyPart Work(string train, string from, string to) =>
        new(DutyPartKind.Work, from, to) { Train = train };

    private static DutyPart Ride(string train, string from, string to) =>
        new(DutyPartKind.Ride, from, to) { Train = train };

    private static DutyChange Change(Railway railway, Duty duty, DutyPart[] parts, string now, CrewRules? rules = null)
    {
        var scenario = new Scenario(At(now)) { Crews = new Roster(railway, [duty], rules ?? new()) };
        return new CrewBoard(Day.Of(railway, scenario, new Plan { Duties = [new(duty.Id, parts)] })).ChangeOf(duty.Id)!;
    }
}
