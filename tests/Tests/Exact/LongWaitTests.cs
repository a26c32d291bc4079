using RailOps.Rescheduling;
using RailOps.Tests.Solving;
using static RailOps.Tests.Exact.Shuttle;

namespace RailOps.Tests.Exact;

/// <summary>
/// Cases with long delays, standing units and wasted legs, whose optimum and bound are worked out by hand.
/// </summary>
public class LongWaitTests
{
    private static readonly Shuttle Up = new(Run("up", "ABCD", 0));

    [Fact]
    public void Waiting_out_a_blockade_pays_a_long_delay_and_the_bound_knows_it()
    {
        var day = Up.With(Disrupted(new Blockade("C", "D", At(0), At(62))));

        Assert.Equal(2400 + (4 * 600), day.Optimum().Cost);
        Assert.Equal(2400 + (4 * 600), day.Bound());
    }

    [Fact]
    public void An_own_delay_is_excused_and_so_is_time_that_was_lost()
    {
        var late = Up.With(Late("up", "A", 40));
        var lost = Up.With(Disrupted(new Blockade("C", "D", At(0), At(62))) with { TimeLost = [new("up", "B", 500)] });

        Assert.Equal((3 * 2400, 3 * 2400), (late.Optimum().Cost, late.Bound()));
        Assert.Equal((2400 + (4 * 100), 2400 + (4 * 100)), (lost.Optimum().Cost, lost.Bound()));
    }

    [Fact]
    public void A_unit_stabled_where_it_was_to_pass_pays_for_standing_and_for_its_wasted_leg()
    {
        var express = Run("up", "ABCD", 0);
        express = express with
        {
            Calls = [.. express.Calls.Select(call => call with { Passes = call.Station == "B" })],
        };
        var line = new Shuttle(express, Run("later", "AB", 120, platform: "2")) { Costs = new() { Standing = 0.5 } };
        var request = new Request(Disrupted(new Blockade("B", "C", At(0), At(900))));
        var day = line.With(request.Forbidding(new Cancellation("up", "A", "B"), new Turning("B")));

        const double Cost = (2 * 3600) + 7200 + 3600 + (0.5 * 3600);
        Assert.Equal(Cost, day.Optimum().Cost);
        Assert.InRange(day.Bound(), Cost - 1, Cost);
    }
}
