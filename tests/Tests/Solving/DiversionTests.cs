using RailOps.Synthetic;
using static RailOps.Tests.Solving.Levers;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

public sealed class DiversionTests
{
    [Fact]
    public void By_default_the_intercities_go_round_and_the_locals_that_are_not_cleared_turn()
    {
        var outcome = Solve(Ask(Blocked));
        var forbidden = Solve(Ask(Blocked with { Policy = Blocked.Policy.WithoutNewPaths() }));

        Assert.Equal(["IC1", "IC2"], outcome.Plan!.Diversions.Select(way => LineOf(way.Train)).Distinct().Order());
        Assert.All(outcome.Plan.Diversions, way => Assert.Equal(OverTheHeath.Order(), way.Way.Order()));
        Assert.Contains(outcome.Plan.Turns, turn => LineOf(turn.From) == "L3");
        Assert.Empty(forbidden.Plan!.Diversions);
        Assert.InRange(outcome.Verdict!.Cost, outcome.LowerBound!.Value, 0.8 * forbidden.Verdict!.Cost);
    }

    [Fact]
    public void A_diversion_can_be_forbidden_for_a_way_a_train_a_line_or_all()
    {
        Assert.Contains("211", Diverted());
        Assert.DoesNotContain("211", Diverted(Diversion.Along("211", OverTheHeath)));
        Assert.DoesNotContain("211", Diverted(new Diverting { Train = "211" }));
        Assert.Equal(["IC1"], Diverted(new Diverting { Line = "IC2" }).Select(LineOf).Distinct());
        Assert.Empty(Diverted(new Diverting()));

        static List<string> Diverted(params Decision[] forbidden) =>
            [.. Solve(Ask(Blocked, 20).Forbidding(forbidden)).Plan!.Diversions.Select(way => way.Train)];
    }

    [Fact]
    public void A_pinned_way_is_taken_though_nothing_is_closed()
    {
        var way = Diversion.Along("211", OverTheHeath);

        var plan = Solve(Ask(Calm, 10).Fixing(way)).Plan!;

        Assert.Equal([way], plan.Diversions);
        Assert.Equal(
            ["ash", "dun", "sax", "yar", "mar", "wil", "stb", "ssa"],
            plan.Trains.Single(train => train.Id == "211").Calls.Select(call => call.Station)
                .SkipWhile(id => id != "ash"));
    }

    [Fact]
    public void A_plan_with_diversions_can_be_started_from()
    {
        var first = Solve(Ask(Blocked, 20));

        var second = Solve(Ask(Blocked, 1) with { Start = first.Plan, ChangeCost = 100_000 });

        Assert.NotEmpty(first.Plan!.Diversions);
        Assert.Equal(first.Plan.Diversions.ToHashSet(), second.Plan!.Diversions.ToHashSet());
        Assert.InRange(second.Verdict!.Cost, 0, first.Verdict!.Cost);
    }

    [Fact]
    public void A_connection_is_held_for_a_train_that_comes_by_its_diversion()
    {
        var request = Ask(Calm, 10)
            .Fixing(Diversion.Along("109", OverTheHeath), new HeldConnection("mar", "109", "5011", 240));

        var plan = Solve(request).Plan!;

        Assert.Equal(plan.CallOf("109", "mar").Arrival + 240, plan.CallOf("5011", "mar").Departure);
    }

    [Fact]
    public void A_train_can_be_told_to_turn_where_its_diversion_ends()
    {
        var turn = new Turn("mar", "109", "112");

        var plan = Solve(Ask(Calm, 20).Fixing(Diversion.Along("109", OverTheHeath), turn)).Plan!;

        Assert.Contains(turn, plan.Turns);
        Assert.Contains(plan.Diversions, way => way.Train == "109");
    }

    [Fact]
    public void No_train_goes_round_where_its_stock_is_not_cleared()
    {
        var sections = WholeSample.Sections.Select(one => one.From == "dun" ? one with { Stocks = ["commuter"] } : one);
        var railway = new Railway("Not cleared", WholeSample.Stations, [.. sections], WholeSample.Trains);

        Assert.Empty(Solve(Ask(Blocked, 20), railway).Plan!.Diversions);
    }
}
