using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

public class CommitmentTests
{
    private const string Drops = "committed: the plan drops the committed";

    [Fact]
    public void A_plan_keeps_every_commitment()
    {
        Refuses(Committed("7:00", ShortTurns[0]), new Plan(), $"{Drops} cancellation of train up1 from Brook to Cole");
        Refuses(Committed("7:00", ShortTurns[2]), new Plan(), $"{Drops} turn of train up1 into down1 at Brook");
        Refuses(
            Committed("7:00", new Shunt("D", "up2", ShuntDirection.Stable)), new Plan(),
            $"{Drops} stabling for train up2 at Dale");
        Accepts(Committed("7:00", ShortTurns), ShortTurned());
    }

    [Fact]
    public void A_committed_cancellation_must_be_kept_whole()
    {
        var plan = Edit().With(new Cancellation("up2", "C", "D"), new Shunt("C", "up2", ShuntDirection.Stable));
        Accepts(Committed("7:00", new Cancellation("up2", "C", "D")), plan);
        Assert.Equal(["committed"], Broken(Committed("7:00", new Cancellation("up2", "B", "D")), plan));
    }

    [Fact]
    public void The_legs_of_a_committed_cancellation_are_not_past()
    {
        var cancellation = new Cancellation("up2", "A", "D");
        Accepts(Committed("9:30", cancellation), Edit().With(cancellation));
        Assert.Equal(["past"], Broken(Committed("9:30"), Edit().With(cancellation)));
    }

    [Fact]
    public void A_committed_turn_needs_neither_like_stock_nor_a_station_that_allows_it()
    {
        var railway = Variant(s => s with { CanTurn = false }, train => train with { Stock = train.Id });
        Accepts(Committed("7:00", ShortTurns), ShortTurned(), railway);
        Assert.Equal(2, Checker.Check(railway, Committed("7:00", ShortTurns[..3]), ShortTurned()).Violations.Count);
    }

    [Fact]
    public void An_untracked_unit_excuses_only_the_end_that_it_names()
    {
        var cut = new Cancellation("up2", "C", "D");
        var unit = new UntrackedUnit("C", "up2", EventKind.Arrival);
        var plan = Edit().With(cut);

        Accepts(Committed("7:00", unit), plan);
        Assert.NotEmpty(Broken(Committed("7:00"), plan));
        Assert.NotEmpty(Broken(Committed("7:00", unit with { Event = EventKind.Departure }), plan));
        Assert.NotEmpty(Broken(Committed("7:00", unit with { Station = "B" }), plan));
    }

    [Fact]
    public void A_committed_turn_still_needs_its_time() =>
        Assert.Equal(
            ["turn"], Broken(Committed("7:00", ShortTurns) with { Policy = new() { TurnTime = 721 } }, ShortTurned()));

    [Fact]
    public void A_committed_turn_may_use_a_unit_that_would_be_gone_and_feed_a_past_departure()
    {
        var railway = Variant(extra: [Run("extra", "A - 8:45 2", "B 8:55 - 1")]);
        var turn = new Turn("A", "down1", "extra");

        Accepts(Committed("8:50", turn), Edit(railway).With(turn), railway);
        Refuses(
            Committed("8:50"),
            Edit(railway).With(turn),
            "past: train down1 has no unit left at Aston: it was taken away at 08:37\n"
            + "past: train down1 (08:32) turns into extra (08:45) at Aston,"
            + " but extra has already left with another unit",
            railway);
    }

    [Fact]
    public void A_committed_turn_may_be_seen_to_end_before_its_arrival_is_reported()
    {
        var railway = new Railway(
            "Two trains", Line.Stations, Line.Sections,
            [Run("in", "A - 6:00 1", "B 6:10 - 1"), Run("out", "B - 6:20 1", "A 6:30 - 1")]);
        var turn = new Turn("B", "in", "out");
        var scenario = Committed("6:21", turn) with
        {
            Observed =
            [
                new("in", "A", EventKind.Departure, At("6:00")), new("out", "B", EventKind.Departure, At("6:20")),
            ],
        };
        var plan = Edit(railway).With(turn).Arrive("in", "B", 660);

        Accepts(scenario, plan, railway);
        Assert.Equal(["past"], Broken(scenario with { Committed = [] }, plan, railway));
    }

    [Fact]
    public void A_committed_shunt_to_the_yard_frees_its_platform_without_waiting_for_now()
    {
        Decision[] decisions = [new Cancellation("down1", "B", "A"), new Shunt("B", "down1", ShuntDirection.ToYard)];
        Accepts(Committed("8:41", decisions), Edit().With(decisions));
        Refuses(
            Committed("8:41", decisions[0]),
            Edit().With(decisions),
            "platform: trains down1 (08:20 to 08:41) and down2 (08:42 to 08:44) share platform 2 at Brook,"
                + " 120 s too close");
    }

    [Fact]
    public void Committed_yard_moves_may_lie_before_now_but_must_fit_the_yard()
    {
        Shunt fetch = new("A", "up2", ShuntDirection.FromYard);
        Shunt putAway = new("A", "down1", ShuntDirection.ToYard);
        Accepts(Committed("9:30", fetch, putAway), Edit().With(fetch, putAway));
        Assert.Equal(["yard"], Broken(Committed("9:30", putAway), Edit().With(fetch, putAway)));
        Assert.Equal(["past"], Broken(Committed("9:30", fetch), Edit().With(fetch, putAway)));
        Assert.Equal(["yard"], Broken(Committed("9:30", putAway), Edit().With(putAway)));
    }

    private static Scenario Committed(string now, params Decision[] decisions) =>
        new(At(now)) { Committed = decisions };
}
