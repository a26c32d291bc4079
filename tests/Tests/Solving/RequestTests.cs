using RailOps.Rescheduling;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

public sealed class RequestTests
{
    private static readonly Request Blockade = Ask("blockade", 150);
    private static readonly Outcome Free = Solved(Blockade);

    [Fact]
    public void Short_turning_beats_waiting_and_the_search_beats_the_dispatcher()
    {
        Assert.NotEmpty(Free.Plan!.Turns);
        Assert.True(Free.Verdict!.Cost < Free.DispatcherCost && Free.DispatcherCost < Free.WaitCost);
        Assert.Equal(Free.DispatcherCost, Solved(Blockade with { Method = Method.Dispatcher }).Verdict!.Cost);
        Assert.Equal(Free.WaitCost, Solved(Blockade with { Method = Method.Wait }).Verdict!.Cost);
    }

    [Fact]
    public void The_dispatcher_turns_at_the_ends_of_the_blockade()
    {
        var blockade = (Blockade)Blockade.Scenario.Disruptions[0];

        var turns = Solved(Blockade with { Method = Method.Dispatcher }).Plan!.Turns;

        Assert.Equal(
            new[] { blockade.From, blockade.To }.Order(), turns.Select(turn => turn.Station).Distinct().Order());
    }

    [Fact]
    public async Task A_work_limit_gives_the_same_plan_from_a_reused_or_a_new_rescheduler_on_any_thread()
    {
        var request = Ask("storm", 400) with { Workers = 2, Seed = 7 };

        var plans = await Task.WhenAll(new[] { OnSample, OnSample, new Rescheduler(Sample) }
            .Select(rescheduler => Task.Run(() => rescheduler.Solved(Sample, request).Plan!.Text())));

        Assert.Single(plans.Distinct());
    }

    [Fact]
    public void A_valid_start_is_never_made_worse() =>
        Assert.Equal(Free.Verdict!.Cost, Solved(Blockade with { Start = Free.Plan, WorkLimit = 0 }).Verdict!.Cost);

    [Fact]
    public void A_start_that_a_longer_blockade_has_overtaken_is_repaired()
    {
        var blockade = Blockade.Scenario.Disruptions[0];
        var longer = Blockade.Scenario with { Disruptions = [blockade with { End = blockade.End + 3600 }] };

        var outcome = Solved(Ask(longer) with { Start = Free.Plan });

        Assert.False(Checker.Check(Sample, longer, Free.Plan!).Valid);
        Assert.True(outcome.Verdict!.CancelledLegs > Free.Verdict!.CancelledLegs);
    }

    [Fact]
    public void A_price_on_changes_keeps_the_decisions_of_the_start()
    {
        var start = Solved(Blockade with { Method = Method.Dispatcher }).Plan!;
        int Changes(double price)
        {
            var decisions = Decisions(Sample, Solved(Blockade with { Start = start, ChangeCost = price }).Plan!)
                .ToHashSet();
            decisions.SymmetricExceptWith(Decisions(Sample, start));
            return decisions.Count;
        }

        Assert.NotEqual(0, Changes(0));
        Assert.Equal(0, Changes(1_000_000));
    }

    [Fact]
    public void Only_touchable_trains_differ_from_the_start()
    {
        var start = Solved(Blockade with { Method = Method.Dispatcher });
        string[] touchable = [.. Free.Plan!.Trains.Concat(start.Plan!.Trains).Select(train => train.Id).Distinct()
            .Where(id => Sample.FindTrain(id)!.Stock == "commuter")];
        string Others(Plan plan) =>
            new Plan { Trains = [.. plan.Trains.Where(train => !touchable.Contains(train.Id))] }.Text();

        var outcome = Solved(Blockade with { Start = start.Plan, Touchable = touchable });

        Assert.NotEqual(Others(start.Plan), Others(Free.Plan));
        Assert.Equal(Others(start.Plan), Others(outcome.Plan!));
        Assert.True(outcome.Verdict!.Cost < start.Verdict!.Cost);
    }

    [Fact]
    public void A_fixed_cancellation_on_a_quiet_day_is_balanced_by_other_measures()
    {
        var train = Sample.Trains.First(train =>
            train.Calls[0].Departure > ServiceTime.At(12, 0) && train.Next is not null);
        var cut = new Cancellation(train.Id, train.Calls[0].Station, train.Calls[^1].Station);

        var outcome = Solved(Ask(new Scenario(ServiceTime.At(11, 0))).Fixing(cut));

        Assert.All(
            outcome.Plan!.Trains.Single(planned => planned.Id == train.Id).Calls, call => Assert.Null(call.Departure));
    }

    [Fact]
    public void A_forbidden_turn_is_not_made() =>
        Assert.DoesNotContain(Free.Plan!.Turns[0], Solved(Blockade.Forbidding(Free.Plan.Turns[0])).Plan!.Turns);

    [Fact]
    public void An_order_can_be_fixed_or_forbidden()
    {
        var quiet = new Scenario(ServiceTime.At(11, 0));
        var pair = Sample.Trains
            .Where(train => train.Calls[0].Station == "whv" && train.Calls[0].Departure > ServiceTime.At(12, 0))
            .OrderBy(train => train.Calls[0].Departure).Take(2).ToArray();
        DepartureOrder planned = new("whv", pair[0].Id, pair[1].Id);
        DepartureOrder reversed = new("whv", pair[1].Id, pair[0].Id);

        var withFixed = Solved(Ask(quiet).Fixing(reversed));
        var withForbidden = Solved(Ask(quiet).Forbidding(planned));

        Assert.False(Day.Of(Sample, quiet, new Plan()).Holds(reversed));
        Assert.True(Day.Of(Sample, quiet, withFixed.Plan!).Holds(reversed));
        Assert.True(Day.Of(Sample, quiet, withForbidden.Plan!).Avoids(planned));
    }

    [Fact]
    public void Orders_that_contradict_each_other_are_explained()
    {
        var pair = Sample.Trains
            .Where(train => train.Calls[0].Station == "whv" && train.Calls[0].Departure > ServiceTime.At(12, 0)).Take(2)
            .ToArray();
        var late = new Scenario(ServiceTime.At(11, 0))
        {
            Delays = [new Delay(DelayKind.LateDeparture, pair[0].Id, "whv", 600)],
        };
        DepartureOrder[] orders = [new("whv", pair[0].Id, pair[1].Id), new("whv", pair[1].Id, pair[0].Id)];

        var failure = OnSample.Solve(Ask(late).Fixing(orders), TestContext.Current.CancellationToken).Failure!;

        Assert.True(failure.Proved);
        Assert.StartsWith(
            $"These pins contradict each other: that {pair[0].Id} leaves Westhaven before {pair[1].Id}, and",
            failure.Message);
    }

    [Fact]
    public void A_blockade_that_never_ends_is_met_by_cancelling()
    {
        var endless = Blockade.Scenario with
        {
            Disruptions = [Blockade.Scenario.Disruptions[0] with { End = ServiceTime.MaxValue }],
        };

        Assert.True(Solved(Ask(endless)).Verdict!.CancelledLegs > 5 * Free.Verdict!.CancelledLegs);
    }

    [Fact]
    public void Pins_that_contradict_each_other_are_a_proved_failure_that_names_the_train()
    {
        var turn = Free.Plan!.Turns[0];

        var failure = OnSample.Solve(
            Blockade.Fixing(turn).Forbidding(turn), TestContext.Current.CancellationToken).Failure!;

        Assert.True(failure.Proved);
        Assert.Contains(turn.From, failure.Trains);
        Assert.Contains(turn.From, failure.Message);
    }

    [Fact]
    public void A_blockade_across_trains_that_may_not_be_touched_is_a_proved_failure()
    {
        var failure = OnSample.Solve(Blockade with { Touchable = [] }, TestContext.Current.CancellationToken).Failure!;

        Assert.True(failure.Proved);
        Assert.NotEmpty(failure.Trains);
        Assert.All(failure.Trains, id => Assert.Contains(Free.Plan!.Trains, train => train.Id == id));
    }

    [Fact]
    public void A_request_that_names_what_does_not_exist_is_refused_with_its_place()
    {
        var error = Assert.Throws<ModelException>(() => Solved(Blockade.Forbidding(new SkippedStop("nope", "ash"))));

        Assert.Equal("pins[0]", error.Place);
    }

    [Fact]
    public void Stopping_returns_the_best_plan_so_far()
    {
        using var stop = new CancellationTokenSource();
        List<Progress> seen = [];
        var endless = new Request(Blockade.Scenario) { TimeLimit = TimeSpan.FromDays(1) };

        var outcome = OnSample.Solve(
            endless with { OnProgress = step => { seen.Add(step); stop.Cancel(); } }, stop.Token);

        Assert.Equal(seen, outcome.History);
        Assert.Equal(seen[^1].Cost, outcome.Verdict!.Cost);
    }
}
