using RailOps.Rescheduling;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Solving;

/// <summary>A unit comes to Brook 20 minutes late, and has 25 to turn in.</summary>
public sealed class TurnTimeTests
{
    private static readonly Scenario Late =
        new(At("7:00")) { Delays = [new Delay(DelayKind.LongerRun, "up", "A", 1200)] };

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.WholeMilp)]
    [InlineData(Method.Wait)]
    public void A_station_has_its_own_turn_time_in_place_of_the_policys(Method method)
    {
        var usual = Solve(Line(turnTime: null), method);
        var slow = Solve(Line(turnTime: 900), method);

        Assert.Equal(At("8:35").Seconds, Day.Of(Line(null), Late, usual.Plan!).Departure[2]);
        Assert.Equal(At("8:45").Seconds, Day.Of(Line(900), Late, slow.Plan!).Departure[2]);
        Assert.False(Checker.Check(Line(900), Late, usual.Plan!).Valid);
    }

    private static Outcome Solve(Railway railway, Method method) => new Rescheduler(railway)
        .Solve(new Request(Late) { Method = method, WorkLimit = 50 }, TestContext.Current.CancellationToken);

    private static Railway Line(int? turnTime) => new(
        "Shuttle",
        [new("A"), new("B") { Name = "Brook", TurnTime = turnTime }],
        [new("A", "B")],
        [Run("up", "A - 8:00 -", "B 8:10 - -") with { Next = "down" }, Run("down", "B - 8:35 -", "A 8:45 - -")]);
}
