using RailOps.Contracts;
using static RailOps.Tests.Live.Rig;
using Action = RailOps.Contracts.PlanAction.Types.Kind;
using PinKind = RailOps.Contracts.StandingPin.Types.Kind;

namespace RailOps.Tests.Live;

/// <summary>Empty runs, coupled portions and added stops in the live loop.</summary>
public sealed class UnitMoveTests
{
    private static readonly Railway WithOneWay =
        LoopLine.With(LoopLine.Listed("one-way", "A - 9:00 1", "B 9:10 9:11 1", "C 9:20 - 1") with { Stock = "rare" });

    [Fact]
    public async Task A_unit_that_leaves_service_runs_empty_to_a_yard_though_no_feed_knows_of_that_run()
    {
        await using var rig = await Start(LoopLine.Line);
        await rig.Step("8:10", Came("up", "B", "8:10"));
        var failure = new Declaration
        {
            Id = "failure",
            FailedTrain = new() { Train = new() { Id = "up" }, LeavesService = true },
            EstimatedEnd = At("8:30"),
        };

        var plan = await rig.Step("8:11", failure);
        var path = Assert.Single(plan.Summary.Paths, one => one.Diverted is null);
        Assert.Equal(["B", "A"], path.Stations);
        Assert.Contains(
            plan.Summary.Actions, action => action.Kind == Action.EmptyRun && action.Train.Equals(path.Run));

        await rig.Step("8:30", new Clearance { Id = "failure" });
        plan = await rig.Step("8:55");
        Assert.Equal(2, (await rig.Progress(path.Run.Id)).Length);
        Assert.Contains(plan.Shunts, shunt => shunt.Train.Equals(path.Run));
        Assert.Empty((await rig.State()).Overdue);
    }

    [Fact]
    public async Task A_unit_that_is_left_over_where_nothing_is_closed_is_not_left_standing_all_day()
    {
        await using var rig = await WithoutFeed(WithOneWay, "9:01");

        var first = await rig.Step("9:02", CutOneWay());
        await rig.Step("9:03");
        var later = await rig.Step("9:04");

        Assert.Equal(ShuntPlan.Types.Direction.Stable, Assert.Single(first.Shunts).Direction);
        Assert.Equal(["B", "A"], Assert.Single(later.Summary.Paths).Stations);
        Assert.Equal(ShuntPlan.Types.Direction.ToYard, Assert.Single(later.Shunts).Direction);
    }

    [Fact]
    public async Task A_restart_does_not_bring_forward_the_path_to_a_yard()
    {
        using var files = new Formats.Scratch();
        string data = $"Host:Data={files.PathOf("data")}";
        await using (var rig = await WithoutFeed(WithOneWay, "9:01", data))
            await rig.Step("9:02", CutOneWay());
        await using var again = await Bare(data);
        again.IsFeed = false;

        Assert.Empty((await again.Step("9:03")).Summary.Paths);
        Assert.Equal(["B", "A"], Assert.Single((await again.Step("9:04")).Summary.Paths).Stations);
    }

    [Fact]
    public async Task Portions_that_are_reported_under_one_number_move_together()
    {
        await using var rig = await Start(LoopLine.WithPortion);

        var plan = await rig.Step("8:16", Left("up", "A", "8:05"), Came("up", "B", "8:15"));

        Assert.Equal(["A - 8:05 ?", "B 8:15 - ?"], await rig.Progress("rear"));
        Assert.Equal(Calls(plan, "up")![..2], Calls(plan, "rear")![..2]);
    }

    [Fact]
    public async Task Reports_of_two_portions_that_are_seconds_apart_are_one_movement()
    {
        await using var rig = await Start(LoopLine.WithPortion);

        var plan = await rig.Step("8:06", Left("up", "A", "8:05"), Left("rear", "A", "8:05:04"));

        Assert.Equal(Calls(plan, "up")![..2], Calls(plan, "rear")![..2]);
        Assert.DoesNotContain(plan.Summary.Actions, action => action.Kind == Action.Uncoupling);
    }

    [Fact]
    public async Task A_portion_that_is_pinned_to_run_alone_is_an_action()
    {
        await using var rig = await Start(LoopLine.WithPortion);
        var pin = new StandingPin { Id = "p", Kind = PinKind.RunningAlone, Train = new() { Id = "rear" } };

        var plan = await rig.Step("7:51", new Instruction { Pin = pin });

        Assert.Contains(plan.Summary.Actions, action => action.Kind == Action.Uncoupling);
        Assert.Empty(plan.Summary.BrokenPins);
    }

    [Fact]
    public async Task An_ordered_stop_is_published_and_stays_in_the_plan_once_it_has_been_made()
    {
        var express = LoopLine.Listed("express", "A - 9:00 1", "B 9:08 9:08 1", "C 9:16 - 1");
        express = express with
        {
            Calls = [.. express.Calls.Select(call => call with { Passes = call.Station == "B" })],
        };
        await using var rig = await WithoutFeed(LoopLine.With(express));
        var pin = new StandingPin
        {
            Id = "p",
            Kind = PinKind.AddedStop,
            Train = new() { Id = "express" },
            Station = "B",
        };

        var plan = await rig.Step("7:51", new Instruction { Pin = pin });
        var news = await rig.Connection.Plans.GetPassengerNewsAsync(new(), cancellationToken: Stop);
        Assert.Contains(plan.Summary.Actions, action => action is { Kind: Action.AddedStop, Station: "B" });
        Assert.Equal([false, true, false], news.Trains.Single().Stops.Select(stop => stop.Added));

        plan = await rig.Step("9:12");
        Assert.Empty((await rig.State()).Desk.Pins);
        Assert.True(plan.Trains.Single().Calls[1].AddsStop);
    }

    private static Instruction CutOneWay() => new()
    {
        Pin = new()
        {
            Id = "p",
            Kind = PinKind.Cancellation,
            Train = new() { Id = "one-way" },
            Station = "B",
            ToStation = "C",
        },
    };
}
