using RailOps.Rescheduling;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Solving;

/// <summary>The search's own cost for a turn at a halt, which has no platforms to be in conflict over.</summary>
public class EstimateTests
{
    [Theory]
    [InlineData(false, "9:00", 0)]
    [InlineData(true, "9:00", 3600)]
    [InlineData(false, "9:30", 1200)]
    public void A_turn_pays_for_the_leg_that_its_departure_wastes_and_for_standing_on_time(
        bool passes, string back, double price)
    {
        var time = At(back);
        var down = new Train(
            "down", [new("C", null, time - 600), new("B", time, time) { Passes = passes }, new("A", time + 600, null)]);
        var up = Run("up", "A - 8:00 -", "B 8:10 8:11 -", "C 8:21 - -") with { Stock = null, Next = "down" };
        var railway = new Railway("Halts", [new("A"), new("B"), new("C")], [new("A", "B"), new("B", "C")], [up, down]);
        var request = Solver.Ask(Calm).Fixing(new Turn("B", "up", "down"));
        var rescheduler = new Rescheduler(railway);
        var outcome = rescheduler.Solved(railway, request);
        var schedule = new Schedule(new Instance(rescheduler.Prepared, request with { Start = outcome.Plan }));

        var again = schedule.ResolveConflicts(
            schedule.Instance.StartingPlan, Rule.FollowGuide, TestContext.Current.CancellationToken)!;

        Assert.Equal((2 * 3600) + price, outcome.Verdict!.Cost);
        Assert.Equal(Prices.Of(outcome.Verdict.Cost), again.Estimate);
    }
}
