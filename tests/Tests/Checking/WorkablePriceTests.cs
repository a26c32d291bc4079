using RailOps.Formats;
using RailOps.Synthetic;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

/// <summary>
/// The prices of long delays, standing units and wasted legs, on a line where no train is in another's way.
/// </summary>
public class WorkablePriceTests
{
    private static readonly Train Up =
        Passing(Run("up", "A - 8:00 -", "B 8:10 8:10 -", "C 8:20 8:20 -", "D 8:30 - -"), "B", "C");
    private static readonly Train Down =
        Passing(Run("down", "D - 10:00 -", "C 10:10 10:10 -", "B 10:20 10:20 -", "A 10:30 - -"), "C", "B");
    private static readonly Train Noon =
        Run("noon", "A - 12:00 -", "B 12:10 12:11 -", "C 12:21 12:22 -", "D 12:32 - -");
    private static readonly Railway Express = With(Up, Down, Noon);

    [Theory]
    [InlineData(1800, 0, 0)]
    [InlineData(1801, 3, 0)]
    [InlineData(3599, 3 * 1799, 0)]
    [InlineData(3600, 3 * 1800, 1)]
    public void A_long_delay_is_paid_at_every_arrival_passing_or_not(int late, int seconds, int anHourLate)
    {
        var verdict = Accepts(Calm, Edit(Express).Leave("up", "A", late), Express);

        Assert.Equal(
            (late + (4 * seconds), seconds, anHourLate), (verdict.Cost, verdict.LongDelay, verdict.TrainsAnHourLate));
    }

    [Fact]
    public void The_largest_own_delay_is_excused_from_its_leg_on()
    {
        var scenario = Calm with
        {
            Delays = [new(DelayKind.LateDeparture, "up", "B", 600), new(DelayKind.LateDeparture, "up", "C", 900)],
        };

        var verdict = Accepts(scenario, Edit(Express).Leave("up", "A", 3000), Express);

        Assert.Equal(1200 + 600 + 300, verdict.LongDelay);
    }

    [Fact]
    public void An_own_delay_lapses_with_its_leg()
    {
        var scenario = Calm with { Delays = [new(DelayKind.LateDeparture, "noon", "A", 3600)] };
        var plan = Edit(Express).Leave("noon", "A", 3600);
        Assert.Equal((0, 0), LongDelays(Accepts(scenario, plan, Express)));

        plan.With(new Cancellation("noon", "A", "B"), new Shunt("B", "noon", ShuntDirection.FromYard));
        Assert.Equal((2 * 1800, 1), LongDelays(Accepts(scenario, plan, Express)));
    }

    [Fact]
    public void Time_that_a_train_has_lost_is_excused_like_a_delay_and_survives_in_a_file()
    {
        var scenario = Calm with
        {
            TimeLost = [new("up", "B", 1000)],
            Delays = [new(DelayKind.LateDeparture, "up", "C", 400)],
        };
        var read = Formats.Tiny.ReadScenario(Formats.Tiny.Written(ScenarioFile.Write, scenario), Express);

        Assert.Equal(1200 + 200 + 200, Accepts(read, Edit(Express).Leave("up", "A", 3000), Express).LongDelay);
    }

    [Theory]
    [InlineData("19:59", "20:09", 1800, 1)]
    [InlineData("20:00", "20:10", 0, 0)]
    public void The_last_train_of_the_evening_pays_no_long_delay(
        string leaves, string arrives, int seconds, int anHourLate)
    {
        var railway = With(Up, Run("last", $"A - {leaves} -", $"B {arrives} - -"));

        Assert.Equal((seconds, anHourLate), LongDelays(Accepts(Calm, Edit(railway).Leave("last", "A", 3600), railway)));
    }

    [Fact]
    public void An_evening_train_that_another_follows_pays_it()
    {
        var railway = With(Run("late", "A - 20:00 -", "B 20:10 - -"), Run("last", "A - 23:00 -", "B 23:10 - -"));

        Assert.Equal((1800, 1), LongDelays(Accepts(Calm, Edit(railway).Leave("late", "A", 3600), railway)));
    }

    [Fact]
    public void A_stabled_unit_pays_until_the_last_event_at_its_station()
    {
        const int Seconds = (4 * 3600) + 120 - 3600;
        var plan = Edit(Express)
            .With(new Shunt("D", "up", ShuntDirection.Stable), new Shunt("D", "noon", ShuntDirection.Stable));

        var verdict = Accepts(Calm, plan, Express);

        Assert.Equal(((2 * 7200) + Seconds, Seconds, 2), (verdict.Cost, verdict.Standing, verdict.Stabled));
    }

    [Fact]
    public void An_unplanned_turn_pays_for_standing_at_the_price_of_the_arriving_train_and_a_planned_one_does_not()
    {
        var railway = With(Up with { Category = "express" }, Down);
        var prices = new Dictionary<string, Costs> { ["express"] = new() { Standing = 3 } };
        var scenario = Calm with { Policy = new() { StandingAllowance = 5000, CostsByCategory = prices } };
        var turned = Accepts(scenario, Edit(railway).With(new Turn("D", "up", "down")), railway);
        Assert.Equal((3 * 400, 400, 0), (turned.Cost, turned.Standing, turned.Stabled));

        var planned = With(Up with { Next = "down" }, Down);
        Assert.Equal(0, Accepts(scenario, Edit(planned).With(new Turn("D", "up", "down")), planned).Standing);
    }

    [Fact]
    public void A_unit_that_goes_to_the_yard_does_not_stand_and_a_cut_at_a_stop_wastes_nothing()
    {
        var plan = Edit(Express)
            .With(new Cancellation("noon", "B", "D"), new Shunt("B", "noon", ShuntDirection.ToYard));

        Assert.Equal((2 * 3600) + 7200, Accepts(Calm, plan, Express).Cost);
    }

    [Theory]
    [InlineData("B", 2, 1)]
    [InlineData("C", 1, 2)]
    public void A_cut_where_a_train_was_to_pass_wastes_the_legs_from_its_last_stop_and_to_its_next(
        string at, int cancelled, int wasted)
    {
        var plan = Edit(Express)
            .With(new Cancellation("up", at, "D"), new Cancellation("down", "D", at), new Turn(at, "up", "down"));
        var scenario = Calm with { Policy = new() { Costs = new() { WastedLeg = 1000, Standing = 0 } } };

        var verdict = Accepts(scenario, plan, Express);

        Assert.Equal((2 * ((3600 * cancelled) + (1000 * wasted)), 2 * wasted), (verdict.Cost, verdict.WastedLegs));
    }

    [Fact]
    public void A_hold_on_the_open_line_costs_ten_a_second_and_the_longest_is_counted()
    {
        var verdict = Accepts(Calm, Edit(Express).Arrive("up", "B", 400).Arrive("up", "D", 500), Express);

        Assert.Equal((900 + (10 * 300), 300, 200), (verdict.Cost, verdict.OpenLineHold, verdict.LongestOpenLineHold));
    }

    [Fact]
    public void With_the_prices_off_only_the_counts_remain()
    {
        var plan = Edit(Express).Leave("up", "A", 2000)
            .With(new Cancellation("up", "C", "D"), new Shunt("C", "up", ShuntDirection.Stable));

        var verdict = Accepts(Calm.AtPublishedPrices(), plan, Express);

        Assert.Equal(2000 + 3600 + 7200, verdict.Cost);
        Assert.Equal((2 * 200, (3 * 3600) + 120 - 2000, 2), (verdict.LongDelay, verdict.Standing, verdict.WastedLegs));
    }

    private static (long Seconds, int AnHourLate) LongDelays(Verdict verdict) =>
        (verdict.LongDelay, verdict.TrainsAnHourLate);

    private static Train Passing(Train train, params string[] stations) =>
        train with { Calls = [.. train.Calls.Select(call => call with { Passes = stations.Contains(call.Station) })] };

    private static Railway With(params Train[] trains) => new(
        "Express line",
        [
            new("A"), new("B") { Yard = new(2) { Spare = new Dictionary<string, int> { ["EMU"] = 1 } } }, new("C"),
            new("D"),
        ],
        [new("A", "B"), new("B", "C"), new("C", "D")],
        trains);
}
