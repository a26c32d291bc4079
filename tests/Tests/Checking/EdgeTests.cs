using RailOps.Tests.Detail;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

/// <summary>Where one clause of a rule is all that decides.</summary>
public class EdgeTests
{
    [Fact]
    public void An_opposing_gap_holds_where_it_is_longer_than_the_headway()
    {
        var single = new Railway(
            "Single",
            [new("A"), new("B")],
            [new("A", "B") { Tracks = 1 }],
            [Run("out", "A - 8:00 -", "B 8:10 - -"), Run("back", "B - 8:15 -", "A 8:25 - -")]);
        var scenario = Calm with { Policy = new() { Headway = 60, OpposingGap = 300 } };

        Accepts(scenario, Edit(single).Leave("out", "A", 1).Leave("back", "B", 1), single);
        Assert.Equal(["headway"], Broken(scenario, Edit(single).Leave("out", "A", 1), single));
    }

    [Theory]
    [InlineData("A - 8:00:30 2", "B 8:10:30 - 2", "headway")]
    [InlineData("B - 8:12:30 1", "A 8:22:30 - 1", "platform")]
    public void The_timetable_vouches_for_its_own_short_gaps_but_not_for_those_of_an_added_train(
        string first, string last, string rule)
    {
        var close = Run("close", first, last);

        Accepts(Calm, new Plan(), Variant(extra: [close]));
        Assert.Equal([rule], Broken(Calm, new Plan(), Variant(extra: [close with { IsExtra = true }])));
    }

    [Theory]
    [InlineData("8:00:01", "meeting")]
    [InlineData("8:00", "track")]
    public void Only_trains_that_set_out_while_one_track_is_left_need_a_crossover_to_meet(string reopens, string rule)
    {
        var line = new Railway(
            "Double",
            [new("A"), new("B") { Crossover = false, Platforms = [new("1"), new("2")] }, new("C")],
            [new("A", "B"), new("B", "C")],
            [
                Run("up", "A - 8:00 -", "B 8:10 8:14 1", "C 8:24 - -"),
                Run("down", "C - 8:00 -", "B 8:11 8:14 2", "A 8:24 - -"),
            ]);
        var oneTrack = new Blockade("A", "C", At("7:30"), At(reopens)) { Via = ["B"], TracksLeft = 1 };

        Assert.Equal([rule], Broken(Calm with { Disruptions = [oneTrack] }, Edit(line).Track("down", "C", 1), line));
    }

    [Theory]
    [InlineData("8:00", 2)]
    [InlineData("8:00:01", 0)]
    public void A_train_runs_on_through_a_blockade_only_if_it_entered_before_the_start(string start, int faults)
    {
        var upOnly = new Railway("Up", Line.Stations, Line.Sections, [Line.Trains[0] with { Next = null }]);
        var scenario = Calm with { Disruptions = [new Blockade("A", "C", At(start), At("8:15")) { Via = ["B"] }] };

        Assert.Equal(faults, Checker.Check(upOnly, scenario, new()).Violations.Count);
    }

    [Fact]
    public void A_stop_at_which_a_delay_keeps_the_train_cannot_be_skipped()
    {
        var scenario = Calm with { Policy = new() { Costs = new() { SkippedStop = 10 } } };

        Accepts(scenario, Edit().Skip("up1", "B"));
        Refuses(
            scenario with { Delays = [new(DelayKind.LongerDwell, "up1", "B", 60)] },
            Edit().Skip("up1", "B"),
            "dwell: train up1 may not skip Brook: a delay keeps it standing there");
    }

    [Fact]
    public void Units_of_every_stock_count_towards_the_room_in_a_yard() => Refuses(
        Calm,
        Edit().With(new Shunt("A", "down1", ShuntDirection.ToYard)),
        "yard: train down1 sends its unit to the yard at Aston at 08:37, but the yard is full: it holds 1",
        Variant(train: train => train.Id == "down1" ? train with { Stock = "DMU" } : train));

    [Theory]
    [InlineData(174, "blocking")]
    [InlineData(175)]
    public void A_train_keeps_out_of_the_blocking_time_of_one_that_has_already_left(int late, params string[] broken)
    {
        var scenario = new Scenario(At("8:12:01"))
        {
            Observed =
            [
                new("N", "north", EventKind.Departure, At("8:00") + late),
                new("W", "j", EventKind.Departure, At("8:12")),
            ],
        };

        Assert.Equal(broken, Broken(scenario, Junction.Late(late), Junction.Build(roundabout: false)));
    }

    [Theory]
    [InlineData(105)]
    [InlineData(106, "run")]
    public void A_leg_takes_as_long_as_its_track_sections_whatever_its_least_running_time(
        int late, params string[] broken)
    {
        var usual = Junction.Build(roundabout: false);
        var west = usual.Trains[1];
        var fast = new Railway(
            "Fast", usual.Stations, usual.Sections,
            [west with { Calls = [west.Calls[0] with { MinRun = 60 }, west.Calls[1]] }]);
        var plan = Edit(fast);
        plan.Move(1, late);

        Assert.Equal(broken, Broken(Junction.Quiet, plan, fast));
    }
}
