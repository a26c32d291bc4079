using RailOps.Formats;
using static RailOps.Tests.Solving.Levers;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

public sealed class LinePatternTests
{
    private static readonly LinePattern Locals =
        new("L3", LineAction.Cancel, At("8:00"), At("9:30")) { Station = "ash", To = "mar" };

    [Fact]
    public void A_line_is_cancelled_between_two_stations_in_both_directions() => Assert.Equal(
        ["3009", "3010", "3011", "3012", "3013", "3014"],
        NotComingTo("bra", Solve(Ask(Calm).Fixing(Locals)).Plan!));

    [Fact]
    public void A_line_turns_at_its_station_and_platform()
    {
        var plan = Solve(Ask(Calm).Fixing(Locals with { Action = LineAction.Turn, Platform = "4" })).Plan!;

        Assert.All(["3009", "3011", "3013"], train =>
        {
            Assert.Equal(("4", null), (plan.CallOf(train, "ash").Platform, plan.CallOf(train, "ash").Departure));
            Assert.Contains(plan.Turns, turn => (turn.Station, turn.From) == ("ash", train));
        });
    }

    [Fact]
    public void A_line_runs_every_second_train()
    {
        var plan = Solve(Ask(Calm)
            .Fixing(new LinePattern("L4", LineAction.EverySecond, At("8:00"), At("10:00")))).Plan!;

        Assert.Superset(new HashSet<string> { "4013", "4017", "4014", "4018" }, NotComingTo("lar", plan).ToHashSet());
        Assert.Empty(NotComingTo("lar", plan).Intersect(["4011", "4015"]));
    }

    [Fact]
    public void A_line_is_diverted_out_and_back()
    {
        var pattern = Locals with
        {
            Line = "IC2",
            Action = LineAction.Divert,
            Via = OverTheHeath[1..^1],
            End = At("8:50"),
        };

        var plan = Solve(Ask(Calm, 20).Fixing(pattern)).Plan!;

        Assert.Equal(
            [Diversion.Along("209", OverTheHeath), Diversion.Along("212", [.. Enumerable.Reverse(OverTheHeath)])],
            plan.Diversions.OrderBy(way => way.Train));
    }

    [Fact]
    public void A_line_calls_where_it_was_to_pass()
    {
        var pattern = new LinePattern("IC2", LineAction.Call, At("8:00"), At("9:00")) { Station = "bra" };

        var plan = Solve(Ask(Calm, 20).Fixing(pattern)).Plan!;

        Assert.Equal(
            ["209", "210", "211", "212"],
            plan.Trains.Where(train => train.Calls.Any(call => call.AddsStop)).Select(train => train.Id).Order());
    }

    [Fact]
    public void The_sample_s_patterns_hold_together()
    {
        var scenario = ScenarioFile.Read(Places.InRepository("samples/scenarios/patterns.json"), WholeSample);

        Assert.True(Solve(Ask(scenario)).Verdict is { Diversions: >= 6, AddedStops: >= 4, Turns: >= 3, Stabled: 0 });
    }

    private static IEnumerable<string> NotComingTo(string station, Plan plan) => plan.Trains
        .Where(train => train.Calls.Any(call => call.Station == station && call.Arrival is null))
        .Select(train => train.Id).Order();
}
