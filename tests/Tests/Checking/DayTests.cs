using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

public class DayTests
{
    [Fact]
    public void A_decision_is_held_avoided_both_or_neither()
    {
        var day = Day.Of(Line, Calm, ShortTurned().Skip("up2", "B").With(new Shunt("D", "up2", ShuntDirection.Stable)));
        (Decision Decision, bool Holds, bool Avoids)[] expected =
        [
            (new Cancellation("up1", "B", "C"), true, false),
            (new Cancellation("up1", "A", "B"), false, true),
            (new Cancellation("up1", "A", "C"), false, false),
            (new Turn("B", "up1", "down1"), true, false),
            (new Turn("C", "up1", "down2"), false, true),
            (new Shunt("D", "up2", ShuntDirection.Stable), true, false),
            (new Shunt("D", "up2", ShuntDirection.ToYard), false, true),
            (new PlatformUse("down1", "B", "1"), true, false),
            (new PlatformUse("down1", "B", "2"), false, true),
            (new PlatformUse("up1", "C", "1"), false, true),
            (new TrackUse("up1", "A", 1), true, false),
            (new TrackUse("up1", "B", 1), false, true),
            (new DepartureOrder("A", "up1", "up2"), true, false),
            (new DepartureOrder("A", "up2", "up1"), false, true),
            (new DepartureOrder("B", "up2", "up1"), true, true),
            (new SkippedStop("up2", "B"), true, false),
            (new SkippedStop("up2", "C"), false, true),
        ];
        Assert.All(
            expected, row => Assert.Equal(row, (row.Decision, day.Holds(row.Decision), day.Avoids(row.Decision))));
    }

    [Fact]
    public void A_planned_turnaround_is_a_turn_that_holds_and_one_stay()
    {
        var day = Day.Of(Line, Calm, new Plan());
        var link = Assert.Single(day.Links);

        Assert.True(link.Planned && day.Holds(new Turn("C", "up1", "down2")));
        var stay = Assert.Single(day.Stays.ToArray(), stay => stay.ArrivalRow == link.ArrivalRow);
        Assert.Equal(new(link.ArrivalRow, link.DepartureRow, At("8:22").Seconds, At("8:32").Seconds, true), stay);
    }

    [Fact]
    public void An_invalid_plan_still_gives_a_day()
    {
        Plan plan = Edit().Arrive("up2", "B", 400)
            .With(new Cancellation("up2", "C", "D"), new Turn("nowhere", "ghost", "up1"));
        var day = Day.Of(Line, Calm, plan with { Trains = [new("up1", []), .. plan.Trains] });
        var up2 = Line.Timetable.FindRow("up2", "A");

        Assert.Equal(["shape", "stock"], day.Misfits.Select(misfit => misfit.Rule));
        Assert.Equal((At("8:00").Seconds, 100, true), (day.Departure[0], day.Held(up2), day.IsCancelled(up2 + 2)));
        Assert.Equal([up2 + 2], day.LooseEnds);
    }

    [Fact]
    public void A_pile_up_is_not_reported_pair_by_pair()
    {
        var trains = Enumerable.Range(0, 2000)
            .Select(n => Run($"{n}", $"C - {new ServiceTime(n * 600)} 1", $"D {new ServiceTime((n * 600) + 300)} - -"));
        var railway = new Railway("Busy line", Line.Stations, Line.Sections, [.. trains]);
        var plan = Edit(railway);
        for (int n = 0; n < 2000; n++)
            plan.Leave($"{n}", "C", (2000 - n) * 600);

        Assert.InRange(Checker.Check(railway, new Scenario(default), plan).Violations.Count, 10_000, 12_000);
    }
}
