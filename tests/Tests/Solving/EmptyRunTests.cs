using RailOps.Synthetic;
using static RailOps.Tests.Solving.Levers;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

public sealed class EmptyRunTests
{
    private static readonly Scenario BlockedForGood = new(At("7:55"))
    {
        Disruptions = [new Blockade("B", "C", At("7:55"), At("23:00"))],
    };

    [Fact]
    public void A_unit_without_work_runs_to_a_yard_rather_than_stand_at_a_platform_all_day()
    {
        var railway = Line(Run("through", "A - 8:00 -", "B 8:10 8:11 1", "C 8:20 - -"));
        var keptRunning = Ask(BlockedForGood with { Now = At("8:05") });

        var outcome = Solve(keptRunning, railway);
        var forbidden = Solve(keptRunning.Forbidding(new EmptyMove("B", "A")), railway);

        var run = Assert.Single(outcome.Plan!.EmptyRuns);
        Assert.Equal(["B", "A"], run.Calls.Select(call => call.Station));
        Assert.Equal([new Shunt("A", run.Id, ShuntDirection.ToYard)], outcome.Plan.Shunts);
        Assert.Equal(0, forbidden.Verdict!.EmptyRuns);
        Assert.True(outcome.Verdict!.Cost < forbidden.Verdict.Cost);
    }

    [Fact]
    public void So_does_one_that_is_left_over_where_nothing_is_closed()
    {
        var railway = Line(Run("through", "A - 8:00 -", "B 8:10 8:11 1", "C 8:20 - -"));
        var request = Ask(new Scenario(At("8:05"))).Fixing(new Cancellation("through", "B", "C"))
            .Forbidding(new Turn("B", "through", "in"));

        var outcome = Solve(request, railway);

        Assert.Equal((1, 0), (outcome.Verdict!.EmptyRuns, outcome.Verdict.Stabled));
        Assert.Equal(outcome.Verdict.Cost, outcome.History[^1].Cost);
    }

    [Fact]
    public void A_spare_unit_runs_from_its_yard_to_the_train_that_has_lost_its_own()
    {
        var railway = Line(Run("through", "C - 8:30 -", "B 8:40 8:41 1", "A 8:50 - -"));
        var dear = new Policy { Costs = new() { CancelledLeg = 20_000 } };

        var plan = Solve(Ask(BlockedForGood with { Policy = dear }), railway).Plan!;

        var run = Assert.Single(plan.EmptyRuns);
        Assert.Equal([new Shunt("A", run.Id, ShuntDirection.FromYard)], plan.Shunts);
        Assert.Equal([new Turn("B", run.Id, "through")], plan.Turns);
        Assert.Equal(At("8:41"), plan.CallOf("through", "B").Departure);
    }

    [Fact]
    public void A_pinned_run_is_made_no_sooner_than_it_says()
    {
        var move = new EmptyMove("kgm", "ash") { Stock = SampleRailway.Commuter, NotBefore = At("9:00") };

        var plan = Solve(Ask(Calm).Fixing(move)).Plan!;

        var run = Assert.Single(plan.EmptyRuns, run => run.Calls[0].Station == "kgm");
        Assert.Equal(("ash", move.Stock), (run.Calls[^1].Station, run.Stock));
        Assert.True(run.Calls[0].Departure >= move.NotBefore);
    }

    [Fact]
    public void A_failed_unit_that_leaves_service_goes_to_the_yard_once_it_can_move()
    {
        var failure = new TrainFailure("3009", "ash", At("8:28"), At("8:50")) { LeavesService = true };

        var plan = Solve(Ask(new Scenario(At("8:28")) { Disruptions = [failure] })).Plan!;

        var run = plan.EmptyRuns.Single(run => plan.Turns.Contains(new Turn("ash", "3009", run.Id)));
        Assert.True(run.Calls[0].Departure >= failure.End);
        Assert.Contains(new Shunt("kgm", run.Id, ShuntDirection.ToYard), plan.Shunts);
    }

    private static Train Run(string id, params string[] calls) => Checking.TinyLine.Run(id, calls);

    // The yard is at A. An evening train each way shows that units can run between A and B.
    private static Railway Line(Train train) => new(
        "Line",
        [
            new("A") { Yard = new(2) { Spare = new Dictionary<string, int> { ["EMU"] = 1 } } },
            new("B") { Platforms = [new("1"), new("2")] },
            new("C"),
        ],
        [new("A", "B"), new("B", "C")],
        [
            train, Run("out", "A - 20:00 -", "B 20:10 - 2") with { Next = "in" },
            Run("in", "B - 20:20 2", "A 20:30 - -"),
        ]);
}
