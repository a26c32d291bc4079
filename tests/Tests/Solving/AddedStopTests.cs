using static RailOps.Tests.Solving.Levers;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

public sealed class AddedStopTests
{
    private static readonly LinePattern NoLocals =
        new("L3", LineAction.Cancel, At("8:00"), At("10:00")) { Station = "ash", To = "mar" };

    [Fact]
    public void An_ordered_stop_is_made_for_the_least_dwell()
    {
        var outcome = Solve(Ask(Calm, 10).Fixing(new AddedStop("111", "bra")));

        var call = outcome.Plan!.CallOf("111", "bra");
        Assert.Equal((true, 60, 1), (call.AddsStop, call.Departure - call.Arrival, outcome.Verdict!.AddedStops));
    }

    [Fact]
    public void Expresses_call_where_the_local_is_cancelled_only_if_unserved_minutes_have_a_price()
    {
        var priced = Calm with { Policy = new() { UnservedMinute = 200 } };

        var usual = Solve(Ask(Calm).Fixing(NoLocals)).Plan!;
        var served = Solve(Ask(priced).Fixing(NoLocals)).Plan!;

        Assert.Empty(AddedAt(usual));
        Assert.Equal(["bra", "ott"], AddedAt(served));
        Assert.InRange(SecondsUnserved(served), 0, SecondsUnserved(usual) / 2);

        static int SecondsUnserved(Plan plan) =>
            UnservedPeriod.AllOf(Day.Of(WholeSample, Calm, plan)).Sum(period => period.Seconds);
    }

    [Fact]
    public void A_forbidden_stop_is_not_added_at_any_price()
    {
        var passing = WholeSample.Trains.Where(train =>
            train.Calls.Any(call => call is { Station: "bra", Passes: true }));
        var request = Ask(Calm with { Policy = new() { UnservedMinute = 2000 } }).Fixing(NoLocals)
            .Forbidding(passing.Select(train => new AddedStop(train.Id, "bra")));

        Assert.Equal(["ott"], AddedAt(Solve(request).Plan!));
    }

    private static IEnumerable<string> AddedAt(Plan plan) => plan.Trains.SelectMany(train => train.Calls)
        .Where(call => call.AddsStop).Select(call => call.Station).Distinct().Order();
}
