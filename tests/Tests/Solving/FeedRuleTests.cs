using RailOps.Rescheduling;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Solving;

/// <summary>
/// Forecasts, committed skips and added trains: the checker refuses a plan that ignores one, and each method keeps to
/// it.
/// </summary>
public sealed class FeedRuleTests
{
    public static TheoryData<Method> Methods =>
        [Method.Auto, Method.Milp, Method.WholeMilp, Method.Dispatcher, Method.Wait];

    [Theory]
    [MemberData(nameof(Methods))]
    public void No_event_comes_before_its_forecast(Method method)
    {
        var scenario = Calm with
        {
            Forecasts =
            [
                new("up2", "C", EventKind.Arrival, At("8:50")), new("down1", "B", EventKind.Departure, At("8:25")),
            ],
        };

        Assert.Equal(
            ["early", "early"],
            Checker.Check(Line, scenario, new Plan()).Violations.Select(violation => violation.Rule));
        var plan = Solve(Line, scenario, method);
        Assert.Equal(At("8:50"), plan.Trains.Single(train => train.Id == "up2").Calls[2].Arrival);
        Assert.Equal(At("8:25"), plan.Trains.Single(train => train.Id == "down1").Calls[2].Departure);
        var outcome = new Rescheduler(Line)
            .Solve(new Request(scenario) { WorkLimit = 1 }, TestContext.Current.CancellationToken);
        Assert.Equal(2, outcome.Bindings.Count(binding => binding.Constraint == Constraint.Forecast));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_committed_skip_needs_no_price_and_does_not_keep_the_train_running(Method method)
    {
        var scenario = Calm with { Committed = [new SkippedStop("up2", "B")] };

        Assert.Equal("committed", Assert.Single(Checker.Check(Line, scenario, new Plan()).Violations).Rule);
        Assert.True(Solve(Line, scenario, method).Trains.Single().Calls[1].Skip);
        Solve(Line, scenario with { Committed = [.. scenario.Committed, new Cancellation("up2", "A", "D")] }, method);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_added_train_is_not_forgiven_its_conflicts(Method method)
    {
        var close = Run("extra", "A - 8:21 2", "B 8:31 8:33 1", "C 8:43 - 2");
        var railway = Variant(extra: [close with { IsExtra = true }]);

        Assert.True(Checker.Check(Variant(extra: [close]), Calm, new Plan()).Valid);
        Assert.Equal(
            ["headway", "platform"],
            Checker.Check(railway, Calm, new Plan()).Violations.Select(violation => violation.Rule).Distinct());
        Assert.NotEmpty(Solve(railway, Calm, method).Trains);
    }

    private static Plan Solve(Railway railway, Scenario scenario, Method method)
    {
        var outcome = new Rescheduler(railway).Solve(
            new Request(scenario) { Method = method, WorkLimit = 200 },
            TestContext.Current.CancellationToken);
        Assert.True(outcome.Plan is not null, outcome.Failure?.Message);
        return outcome.Plan;
    }
}
