using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

public class RunningRuleTests
{
    private static readonly Scenario Skipping = Calm with { Policy = new() { Costs = new() { SkippedStop = 40 } } };

    [Fact]
    public void An_entry_must_fit_the_timetable()
    {
        var entry = ((Plan)Edit().Arrive("up1", "C", 60)).Trains[0];
        var calls = entry.Calls;
        Refuses(Calm, Of(entry with { Id = "ghost" }), "shape: train ghost is not in the timetable");
        Refuses(Calm, Of(entry, entry), "shape: train up1 is listed twice");
        Refuses(Calm, Of(entry with { Calls = [] }), "shape: train up1 has 0 calls in the plan but 3 in the timetable");
        Refuses(
            Calm, Starting(calls[0] with { Station = "D" }),
            "shape: train up1 calls at Dale where the timetable has Aston");
        Refuses(
            Calm, Starting(calls[0] with { Arrival = At("7:59") }),
            "shape: train up1 has an arrival at Aston, where it starts");
        Refuses(
            Calm, Starting(calls[0] with { Departure = new(-1) }),
            "shape: train up1 has a time at Aston outside 00:00 to 999:59:59");
        Refuses(
            Calm,
            Starting(calls[0] with { Departure = null }),
            "shape: train up1 has only one of the two times of its leg from Aston to Brook");

        static Plan Of(params PlannedTrain[] trains) => new() { Trains = trains };
        Plan Starting(PlannedCall first) => Of(entry with { Calls = [first, .. calls.Skip(1)] });
    }

    [Fact]
    public void A_scenario_that_does_not_fit_gets_no_verdict()
    {
        var scenario = Calm with { Delays = [new(DelayKind.LateDeparture, "ghost", "A", 60)] };
        Assert.Equal("delays[0]", Assert.Throws<ModelException>(() => Checker.Check(Line, scenario, new Plan())).Place);
    }

    [Fact]
    public void The_past_stands()
    {
        var scenario = new Scenario(At("8:05"));
        Refuses(
            scenario, Edit().Leave("up1", "A", 60),
            "past: train up1 already left Aston at 08:00, but the plan has 08:01");
        Refuses(
            scenario, Edit().Platform("up1", "A", "2"),
            "past: train up1 already left Aston at 08:00, but the plan has platform 2 for 1");
        Accepts(scenario, Edit().Arrive("up1", "B", 60));
    }

    [Fact]
    public void What_a_delay_frees_waits_for_now()
    {
        var scenario = new Scenario(At("8:02")) { Delays = [new(DelayKind.LateDeparture, "up1", "A", 30)] };
        Refuses(
            scenario, Edit().Leave("up1", "A", 119),
            "early: train up1 leaves Aston at 08:01:59, 1 s before now, 08:02");
        Accepts(scenario, Edit().Leave("up1", "A", 120));
    }

    [Fact]
    public void Nothing_is_early()
    {
        Refuses(
            Calm, Edit().Arrive("up2", "D", -10),
            "early: train up2 arrives at Dale at 08:53:50, 10 s before its earliest time, 08:54");
        Refuses(
            Calm with { Delays = [new(DelayKind.LateDeparture, "up2", "C", 120)] },
            new Plan(),
            "early: train up2 leaves Cole at 08:44, 120 s before its earliest time, 08:46");
    }

    [Fact]
    public void A_late_train_wins_back_no_more_than_the_slack()
    {
        Accepts(Calm, Edit().Leave("up2", "C", 60).Arrive("up2", "D", -30));
        Refuses(
            Calm,
            Edit().Leave("up2", "C", 60).Arrive("up2", "D", -31),
            "run: train up2 leaves Cole for Dale at 08:45 and takes 569 s, 1 s short of 570 s");
    }

    [Fact]
    public void A_speed_restriction_lengthens_the_legs_that_leave_while_it_lasts()
    {
        var scenario = Calm with { Disruptions = [new SpeedRestriction("D", "C", At("8:40"), At("8:45"), 120)] };
        Refuses(
            scenario, new Plan(), "run: train up2 leaves Cole for Dale at 08:44 and takes 600 s, 120 s short of 720 s");
        Accepts(scenario, Edit().Leave("up2", "C", 60));
    }

    [Fact]
    public void A_stop_lasts_the_least_dwell_unless_it_is_skipped()
    {
        Refuses(Calm, Hurried(), "dwell: train up2 stands 20 s at Cole from 08:43:40, 40 s short of 60 s");
        Refuses(
            Calm, Hurried().Skip("up2", "C"),
            "dwell: train up2 may not skip Cole: the policy has no price for a skipped stop");
        Refuses(Skipping, Edit().Skip("up2", "D"), "dwell: train up2 may not skip Dale: it does not run through there");
        Assert.Equal(140, Accepts(Skipping, Hurried().Skip("up2", "C")).Cost);

        static Draft Hurried() => Edit().Arrive("up2", "C", 100).Leave("up2", "C", -100);
    }

    [Fact]
    public void A_blockade_lets_only_a_train_already_on_it_run_on()
    {
        var scenario = Calm with { Disruptions = [new Blockade("B", "D", At("8:32:01"), At("9:00"))] };
        Accepts(scenario, new Plan());
        Refuses(
            scenario,
            Edit().Leave("down2", "C", 60),
            "closed: train down2 leaves Cole for Brook at 08:33, but track 2 is closed for another 1620 s,"
                + " until 09:00");
    }

    [Fact]
    public void A_closed_station_may_be_left_but_not_run_to() => Refuses(
        Calm with { Disruptions = [new StationClosure("B", At("8:21"), At("8:40"))] },
        new Plan(),
        "closed: train down2 leaves Cole for Brook at 08:32, but Brook is closed for another 480 s, until 08:40");

    [Fact]
    public void A_train_keeps_to_its_side_unless_a_blockade_leaves_one_track()
    {
        var wrongSide = Edit().Track("down2", "B", 1);
        Refuses(
            Calm, wrongSide, "track: train down2 leaves Brook for Aston at 08:44 on track 1, which runs the other way");
        Refuses(
            Calm, Edit().Track("up2", "C", 99),
            "track: train up2 leaves Cole for Dale at 08:44 on track 99, but the section has 1");
        Accepts(
            Calm with { Disruptions = [new Blockade("A", "B", At("8:40"), At("9:00")) { TracksLeft = 1 }] }, wrongSide);
    }

    [Fact]
    public void Following_trains_keep_a_headway_at_both_ends()
    {
        Accepts(Calm, Edit().Arrive("down1", "A", 19 * 60));
        var violation = Refuses(
            Calm,
            Edit().Arrive("down1", "A", 20 * 60).Platform("down1", "A", "1"),
            "headway: trains down1 (08:22 to 08:52) and down2 (08:44 to 08:54) follow each other on track 2 between"
                + " Brook and Aston, "
            + "60 s too close");
        Assert.Equal(["down1", "down2"], violation.Trains);
    }

    [Fact]
    public void An_opposing_train_waits_for_the_single_track()
    {
        var railway = Variant(extra: [Run("back", "D - 8:55 -", "C 9:05 - 1")]);
        Refuses(
            Calm,
            Edit(railway).Leave("up2", "C", 15),
            "headway: trains up2 (08:44:15 to 08:54:15) and back (08:55 to 09:05) oppose each other on track 1 between"
                + " Cole and Dale, "
            + "15 s too close",
            railway);
    }

    [Fact]
    public void The_timetable_may_stay_as_tight_as_it_is_but_no_tighter()
    {
        var tight = Variant(extra: [Run("close", "C - 8:45 2", "D 8:55 - -")]);
        Accepts(Calm, Edit(tight).Leave("up2", "C", 300).Leave("close", "C", 300), tight);
        Assert.Equal(["headway", "platform"], Broken(Calm, Edit(tight).Leave("up2", "C", 1), tight));
    }

    [Fact]
    public void Each_train_is_priced_by_its_category()
    {
        var railway = Variant(train: train => train.Id == "up2" ? train with { Category = "express" } : train);
        var express = new Costs { ArrivalDelay = 3, DepartureDelay = 0.5, OpenLineHold = 10 };
        var scenario = Calm with
        {
            Policy = new() { CostsByCategory = new Dictionary<string, Costs> { ["express"] = express } },
        };

        var verdict = Accepts(
            scenario, Edit(railway).Arrive("up2", "C", 320).Arrive("down2", "A", 7).Platform("down2", "A", "1"),
            railway);

        Assert.Equal((2 * 320 * 3) + (320 * 0.5) + (20 * 10) + 7 + 60, verdict.Cost);
        Assert.Equal(
            (647, 3, 320, 20),
            (verdict.ArrivalDelay, verdict.LateArrivals, verdict.MaxArrivalDelay, verdict.OpenLineHold));
    }
}
