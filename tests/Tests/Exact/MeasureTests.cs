using RailOps.Rescheduling;
using RailOps.Rescheduling.Exact;
using RailOps.Tests.Solving;
using static RailOps.Tests.Exact.Shuttle;

namespace RailOps.Tests.Exact;

/// <summary>Cases whose optimum is worked out by hand, one for each measure and rule.</summary>
public class MeasureTests
{
    private static readonly Blockade MiddleClosedAllDay = new("B", "C", At(0), At(900));
    private static readonly Shuttle BothWays = new(Run("up", "ABCD", 0), Run("down", "DCBA", 0));

    [Fact]
    public void An_undisturbed_day_stays_as_timetabled()
    {
        var day = BothWays.With(Disrupted());
        Assert.Equal(day.CallsOf(day.Timetable), day.CallsOf(day.SolveWhole().Draft));
    }

    [Fact]
    public void A_late_train_pays_at_every_stop_and_the_bound_knows_it()
    {
        var day = BothWays.With(Late("up", "A", 5));
        Assert.Equal(3 * 300, day.Optimum().Cost);
        Assert.Equal(3 * 300, day.Bound());
    }

    [Fact]
    public void A_punctual_train_goes_ahead_of_a_late_one_unless_their_order_is_pinned()
    {
        var line = new Shuttle(Run("first", "AB", 0), Run("second", "AB", 5));
        var late = Late("first", "A", 10);
        Assert.Equal(600, line.With(late).Optimum().Cost);
        Assert.Equal(
            600 + 480, line.With(new Request(late).Fixing(new DepartureOrder("A", "first", "second"))).Optimum().Cost);
    }

    [Fact]
    public void Two_trains_leave_together_on_parallel_tracks_from_different_platforms()
    {
        var line = new Shuttle(Run("first", "AB", 0), Run("second", "AB", 5)) { Tracks = 4 };
        var verdict = line.With(Late("first", "A", 5)).Optimum();
        Assert.Equal((300 + (2 * 60), 2), (verdict.Cost, verdict.PlatformChanges));
    }

    [Fact]
    public void The_macro_level_does_not_see_platforms()
    {
        var day = (new Shuttle(Run("first", "AB", 0), Run("second", "AB", 5)) { Tracks = 4 })
            .With(Late("first", "A", 5));
        var result = day.SolveWhole(level: Level.Macro);
        Assert.Equal((300, false), (result.Cost, result.Proves));
        Assert.Equal(["platform"], day.Check(result.Draft!).Violations.Select(violation => violation.Rule).Distinct());
    }

    [Fact]
    public void A_stop_is_skipped_where_that_saves_more_than_it_costs()
    {
        var verdict = (BothWays with { Costs = new() { SkippedStop = 100 } }).With(Late("up", "A", 5)).Optimum();
        Assert.Equal((300 + 240 + 240 + 100, 1), (verdict.Cost, verdict.SkippedStops));
    }

    [Fact]
    public void Trains_wait_for_a_short_blockade() =>
        Assert.Equal(2 * 2 * 240, BothWays.With(Disrupted(MiddleClosedAllDay with { End = At(15) })).Optimum().Cost);

    [Fact]
    public void Trains_turn_on_both_sides_of_a_long_blockade()
    {
        var day = BothWays.With(Disrupted(MiddleClosedAllDay));
        var verdict = day.Optimum();
        Assert.Equal(((2 * 3600) + (2 * 60), 2), (verdict.Cost, verdict.Turns));
        Assert.Equal(2 * 3600, day.Bound());
    }

    [Fact]
    public void Trains_turn_further_out_where_the_nearest_station_forbids_it()
    {
        var line = BothWays with { Stations = [Stop("B") with { CanTurn = false }] };
        var verdict = line.With(Disrupted(MiddleClosedAllDay)).Optimum();
        Assert.Equal(((4 * 3600) + 60, 4), (verdict.Cost, verdict.CancelledLegs));
    }

    [Theory]
    [InlineData(1, 3600 + 200)]
    [InlineData(0, (2 * 3600) + 100)]
    public void A_yard_gives_only_the_units_that_it_has(int spare, double cost)
    {
        var yard = new Yard(2) { Spare = new Dictionary<string, int> { [""] = spare } };
        var line = new Shuttle(Run("up", "ABCD", 0))
        {
            Stations = [Stop("C") with { Yard = yard }],
            Costs = new() { Shunt = 100 },
        };
        Assert.Equal(cost, line.With(Disrupted(MiddleClosedAllDay)).Optimum().Cost);
    }

    [Theory]
    [InlineData(1, 2 * (3600 + 100))]
    [InlineData(0, 3600 + 100 + (2 * 3600))]
    public void A_full_yard_leaves_a_unit_stabled_on_the_only_platform(int capacity, double cost)
    {
        var line = new Shuttle(Run("first", "ABC", 0), Run("second", "ABC", 30))
        {
            Stations = [Stop("B", 1) with { Yard = new Yard(capacity) }],
            Costs = new() { Shunt = 100 },
        };
        Assert.Equal(cost, line.With(Disrupted(MiddleClosedAllDay)).Optimum().Cost);
    }

    [Theory]
    [InlineData(null, 1200 + (2 * 60))]
    [InlineData("other", 1200 + 900)]
    public void A_terminus_swaps_in_a_punctual_unit_of_the_same_stock(string? stock, double cost)
    {
        var line = new Shuttle(
            Run("late", "AB", 0) with { Next = "back" }, Run("back", "BA", 20, "1"),
            Run("spare", "CB", 0) with { Stock = stock },
            Run("away", "BC", 60, "2") with { Stock = stock });
        var day = line.With(Late("late", "A", 20));
        Assert.Equal(cost, day.Optimum().Cost);
        Assert.InRange(day.Bound(), stock is null ? 1200 : 2000, cost);
    }

    [Fact]
    public void Opposing_trains_share_the_one_track_left() =>
        Assert.Equal(2 * 660, BothWays.With(Disrupted(MiddleClosedAllDay with { TracksLeft = 1 })).Optimum().Cost);

    [Fact]
    public void A_train_already_on_the_stretch_runs_on() =>
        Assert.Equal(0, BothWays.With(Disrupted(new Blockade("A", "D", At(1), At(900)))).Optimum().Cost);

    [Theory]
    [InlineData(900, 2 * 2 * 300)]
    [InlineData(12, 2 * 2 * 60)]
    public void A_speed_restriction_is_run_through_or_waited_out(int end, double cost) =>
        Assert.Equal(
            cost, BothWays.With(Disrupted(new SpeedRestriction("B", "C", At(0), At(end), 300))).Optimum().Cost);

    [Fact]
    public void No_train_leaves_for_a_closed_station() =>
        Assert.Equal(
            (3 * 900) + (2 * 240), BothWays.With(Disrupted(new StationClosure("B", At(0), At(15)))).Optimum().Cost);

    [Fact]
    public void A_train_held_on_the_open_line_pays_beyond_the_allowance()
    {
        var line = new Shuttle(Run("first", "ABC", 0), Run("second", "AB", 6)) { Stations = [Stop("B", 1)] };
        var verdict = line.With(Late("first", "B", 15) with { Now = At(11) }).Optimum();
        Assert.Equal((900 + 780 + (10 * 480), 480), (verdict.Cost, verdict.OpenLineHold));
    }

    [Fact]
    public void Trains_timetabled_too_close_may_stay_that_close()
    {
        var line = new Shuttle(Run("first", "AB", 0), Run("second", "AB", 1));
        var request = new Request(Late("first", "A", 5)).Fixing(new DepartureOrder("A", "first", "second"));
        Assert.Equal(300 + 300, line.With(request).Optimum().Cost);
    }

    [Fact]
    public void Trains_seen_leaving_too_close_may_arrive_that_close()
    {
        var line = new Shuttle(Run("first", "AB", 0), Run("second", "AB", 5, "2"));
        var scenario = new Scenario(At(6))
        {
            Observed = [new("first", "A", EventKind.Departure, At(4)), new("second", "A", EventKind.Departure, At(5))],
        };
        Assert.Equal(240, line.With(scenario).Optimum().Cost);
    }
}
