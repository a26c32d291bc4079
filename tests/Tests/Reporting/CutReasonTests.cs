using RailOps.Reporting;
using RailOps.Tests.Checking;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Reporting;

public class CutReasonTests
{
    private const string ForLateness = "up2 is 40 min late, and as back its unit passes less of that on";

    private static readonly Railway WithReturn =
        Variant(extra: [Run("back", "D - 9:04 -", "C 9:14 9:16 2", "B 9:26 9:28 1", "A 9:38 - 2")]);

    private static readonly Scenario LateStart =
        Calm with { Delays = [new(DelayKind.LateDeparture, "up2", "A", 2400)] };

    private static Draft TurnedAtBrook => Edit(WithReturn)
        .With(new Cancellation("up2", "B", "D"), new Cancellation("back", "D", "B"), new Turn("B", "up2", "back"));

    [Fact]
    public void A_late_train_that_is_turned_without_a_disruption_is_turned_for_its_delay()
    {
        Assert.Equal(
            [ForLateness, $"it turns into back: {ForLateness}", $"up2 turns into it there: {ForLateness}"],
            ReasonsFor(WithReturn, LateStart, TurnedAtBrook.Leave("up2", "A", 2400)));
    }

    [Fact]
    public void A_blockade_that_is_over_before_a_late_train_gets_there_is_not_the_cause()
    {
        var scenario = LateStart with { Disruptions = [new Blockade("B", "C", At("8:30"), At("8:50"))] };

        Assert.Equal(ForLateness, ReasonsFor(WithReturn, scenario, TurnedAtBrook.Leave("up2", "A", 2400))[0]);
    }

    [Fact]
    public void A_restriction_is_not_the_cause_for_a_very_late_train()
    {
        var scenario = LateStart with { Disruptions = [new SpeedRestriction("B", "C", At("8:00"), At("9:15"), 60)] };
        var plan = Edit().Leave("up2", "A", 2400)
            .With(new Cancellation("up2", "B", "D"), new Shunt("B", "up2", ShuntDirection.ToYard));

        Assert.Equal(
            [
                "it is 40 min late, and running on would cost more than its cancellation does",
                "it is 40 min late, and no train that leaves here takes over its unit",
            ],
            ReasonsFor(Line, scenario, plan));
    }

    [Fact]
    public void A_slight_delay_is_not_the_cause_of_a_turn_or_of_thinning()
    {
        var thinned = Edit().Arrive("up1", "C", 120).With(new Cancellation("down2", "C", "A"));

        Assert.Equal(
            "back needs a unit here, and up2 can spare its own",
            ReasonsFor(WithReturn, Calm, TurnedAtBrook.Leave("up2", "A", 120))[0]);
        Assert.Equal(
            ["running it would cost more in delay than its cancellation does"], ReasonsFor(Line, Calm, thinned));
    }

    [Fact]
    public void The_rest_of_a_late_train_takes_another_unit_because_of_that_delay()
    {
        var plan = Edit(WithReturn).Leave("up2", "A", 2400)
            .With(new Cancellation("up2", "B", "C"), new Cancellation("down1", "C", "A"), new Turn(
                "C", "down1", "up2"));

        Assert.Equal(
            "up2 is 40 min late at Brook, so it starts again here with another unit",
            ReasonsFor(WithReturn, LateStart, plan)[0]);
    }

    [Fact]
    public void A_turn_before_the_last_station_says_so_and_blames_the_platforms_only_if_they_are_taken()
    {
        var scenario = Calm with { Disruptions = [new Blockade("C", "D", At("8:30"), At("10:00"))] };
        var crowded = scenario with
        {
            Disruptions = [.. scenario.Disruptions, new PlatformClosure("C", "2", At("8:30"), At("10:00"))],
        };
        const string Early = "Cole – Dale blocked until 10:00, and up2 turns here rather than at Cole";

        Assert.Equal(Early, ReasonsFor(WithReturn, crowded, TurnedAtBrook)[0]);
        Assert.Equal(Early, ReasonsFor(WithReturn, scenario, TurnedAtBrook.Leave("down2", "C", 900))[0]);
        Assert.Equal(
            $"{Early}, where no platform is free for it at 08:42",
            ReasonsFor(WithReturn, crowded, TurnedAtBrook.Leave("down2", "C", 900))[0]);
    }

    private static List<string> ReasonsFor(Railway railway, Scenario scenario, Plan plan)
    {
        var day = Day.Of(railway, scenario, plan);
        var actions = new Actions(day);
        var reasons = new Reasons(day, WaitLog.None);
        return
        [
            .. actions.Turns.Steps.Concat(actions.Cancellations.Steps).Concat(actions.Shunts.Steps).Select(reasons.Of),
        ];
    }
}
