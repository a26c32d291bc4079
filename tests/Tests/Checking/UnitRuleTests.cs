using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

public class UnitRuleTests
{
    private const string TheTurn = "train up1 (08:10) turns into down1 (08:22) at Brook, but";

    [Fact]
    public void Short_turns_cost_their_cancelled_legs_and_platform_changes()
    {
        var verdict = Accepts(Calm, ShortTurned());
        Assert.Equal((7320, 2, 2, 2), (verdict.Cost, verdict.CancelledLegs, verdict.Turns, verdict.PlatformChanges));
    }

    [Fact]
    public void A_planned_turnaround_is_free_even_when_listed() => Assert.Equal(
        0,
        Accepts(
            Calm with { Policy = new() { Costs = new() { Turn = 500 } } },
            Edit().With(new Turn("C", "up1", "down2"))).Cost);

    [Fact]
    public void Units_neither_vanish_nor_appear()
    {
        Refuses(
            Calm,
            Edit().With(new Cancellation("up2", "C", "D")),
            "stock: train up2 ends at Cole at 08:42, and no turn or shunt takes its unit");
        Refuses(
            Calm,
            Edit().With(new Cancellation("up2", "A", "B")),
            "stock: train up2 leaves Brook at 08:32, but no turn or shunt brings it a unit");
    }

    [Fact]
    public void A_turn_or_shunt_needs_a_free_unit()
    {
        Refuses(
            Calm,
            Edit().With(new Turn("B", "up1", "down1")),
            "stock: train up1 cannot turn into down1 at Brook: up1 does not end there,"
                + " or its unit is already spoken for");
        Refuses(
            Calm,
            Edit().With(new Shunt("A", "ghost", ShuntDirection.FromYard)),
            "stock: a shunt at Aston has no unit to move: there is no train 'ghost'");
    }

    [Fact]
    public void A_turn_needs_time_one_platform_like_stock_and_a_station_that_allows_it()
    {
        Refuses(
            Calm with { Policy = new() { TurnTime = 750 } }, ShortTurned(),
            $"turn: {TheTurn} that leaves 720 s, 30 s short of 750 s");
        Refuses(
            Calm, ShortTurned().Platform("down1", "B", "2"),
            $"turn: {TheTurn} it arrives at platform 1 and leaves from 2");
        Refuses(
            Calm, ShortTurned(), $"turn: {TheTurn} trains cannot turn there",
            Variant(s => s with { CanTurn = s.Id != "B" }));
        Refuses(
            Calm,
            ShortTurned(),
            $"turn: {TheTurn} their stock differs, DMU and EMU",
            Variant(train: train => train.Id == "up1" ? train with { Stock = "DMU" } : train));
    }

    [Fact]
    public void A_unit_whose_work_is_long_over_is_gone()
    {
        var stabled = Edit().With(new Shunt("D", "up2", ShuntDirection.Stable));
        Accepts(new Scenario(At("8:59")), stabled);
        Refuses(
            new Scenario(At("8:59:01")), stabled,
            "past: train up2 has no unit left at Dale: it was taken away at 08:59");
    }

    [Fact]
    public void A_platform_must_exist_and_lie_on_the_way()
    {
        const string Uses = "platform: train up2 uses platform";
        Refuses(Calm, Edit().Platform("up2", "B", "9"), $"{Uses} 9 at Brook at 08:30, but there is no such platform");
        Refuses(
            Calm, Edit().Platform("up2", "B", "bay"), $"{Uses} bay at Brook at 08:30, but it cannot be left for Cole");
        Accepts(Calm, ShortTurned().Platform("up1", "B", "bay").Platform("down1", "B", "bay"));
    }

    [Fact]
    public void A_unit_holds_its_platform_through_a_turn()
    {
        Accepts(Calm, Edit().Leave("down2", "C", 420).Platform("up2", "C", "1"));
        var violation = Refuses(
            Calm,
            Edit().Leave("down2", "C", 480).Platform("up2", "C", "1"),
            "platform: trains up1 into down2 (08:22 to 08:40) and up2 (08:42 to 08:44) share platform 1 at Cole,"
                + " 60 s too close");
        Assert.Equal(["up1", "down2", "up2"], violation.Trains);
    }

    [Fact]
    public void A_stabled_unit_keeps_its_platform_all_day() => Refuses(
        Calm,
        Edit().With(new Shunt("A", "down1", ShuntDirection.Stable)),
        "platform: trains down1 (stabled from 08:32) and down2 (08:54) share platform 2 at Aston");

    [Fact]
    public void A_yard_holds_no_more_than_its_capacity()
    {
        Shunt putAway = new("A", "down1", ShuntDirection.ToYard);
        Shunt fetch = new("A", "up1", ShuntDirection.FromYard);
        Assert.Equal(14_400, Accepts(Calm, Edit().With(putAway, fetch)).Cost);
        Refuses(
            Calm, Edit().With(putAway),
            "yard: train down1 sends its unit to the yard at Aston at 08:37, but the yard is full: it holds 1");
    }

    [Fact]
    public void A_yard_gives_only_a_unit_that_it_has_and_not_before_now()
    {
        const string Takes = "yard: train up2 takes a unit from the yard at";
        Refuses(
            Calm,
            Edit().With(new Cancellation("up2", "A", "B"), new Shunt("B", "up2", ShuntDirection.FromYard)),
            $"{Takes} Brook at 08:27, but the yard has no EMU unit");
        Refuses(
            Calm,
            Edit().With(new Cancellation("up2", "A", "C"), new Shunt("C", "up2", ShuntDirection.FromYard)),
            $"{Takes} Cole at 08:39, but there is no yard");
        Refuses(
            new Scenario(At("8:16")),
            Edit().With(new Shunt("A", "up2", ShuntDirection.FromYard)),
            $"{Takes} Aston at 08:15, but that is 60 s before now, 08:16");
    }
}
