using RailOps.Formats;
using RailOps.Passengers;
using RailOps.Planning;
using RailOps.Rescheduling;
using RailOps.Tests.Reporting;
using RailOps.Tests.Solving;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Travelling;

/// <summary>
/// On the tiny line, up1 leaves Aston at 8:00 and up2 at 8:20. Both take 22 minutes to Cole, and only up2 goes on to
/// Dale.
/// </summary>
public class AssignmentTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public void By_the_timetable_nobody_loses_anything_and_waiting_counts_double()
    {
        var impact = Assign("A,C,100,7:50,8:00", Calm, new Plan());

        Assert.Equal(
            (100, 0, 0, 0), Rounded(impact.Passengers, impact.Affected, impact.ExtraGeneralised, impact.Reroutings));
        Assert.Equal(100 * 60 * ((2 * 5) + 22), impact.Totals.Generalised, 3);
        Assert.Equal([100, 100, 0, 0], impact.Loads[..4]);
    }

    [Fact]
    public void Two_routes_share_their_passengers_by_the_logit_of_their_generalised_times()
    {
        var railway = Variant(extra: [Run("slow", "A - 7:55 2", "B 8:05 8:07 2", "C 8:21 - 2")]);

        var impact = Assign("A,C,100,7:50,7:55", Calm, new Plan(), railway);

        // It leaves five minutes sooner and takes four longer, so it is better by six.
        Assert.Equal(100 / (1 + Math.Exp(6 / 5.0)), impact.Loads[0], 3);
    }

    [Theory]
    [InlineData("7:00", 0, 2 * 20)]
    [InlineData("8:05", 100, (2 * 20) + 2 + 5 + 10)]
    public void A_cut_train_costs_a_wait_if_it_is_known_and_also_a_transfer_and_a_rerouting_if_it_is_not(
        string told, double rerouted, double extraMinutes)
    {
        var impact = Assign("A,C,100,7:50,8:00", new Scenario(At(told)), ShortTurned());

        Assert.Equal(
            (100, rerouted, rerouted, 0),
            Rounded(impact.Affected, impact.Reroutings, impact.ExtraTransfers, impact.Stranded));
        Assert.Equal(
            (100 * 60 * extraMinutes, 100 * 60 * 20.0),
            (Math.Round(impact.ExtraGeneralised), Math.Round(impact.Delay)));
    }

    [Fact]
    public void Those_whose_last_train_is_cancelled_are_stranded_unless_a_bus_runs()
    {
        Plan plan = Edit().With(new Cancellation("up2", "C", "D"));
        var blocked = Calm with { Disruptions = [new Blockade("C", "D", At("8:30"), At("10:00"))] };

        var without = Assign("A,D,10,8:10,8:20", Calm, plan);
        var with = Assign("A,D,10,8:10,8:20", blocked, plan);

        Assert.Equal((10, 0, 0, 10), Rounded(without.Stranded, without.BusRides, with.Stranded, with.BusRides));

        // The first bus leaves Cole at 9:00 and takes 35 minutes, where the train would have come at 8:54.
        Assert.InRange(with.Delay / 10 / 60, 41, 42);
        Assert.True(without.ExtraGeneralised > with.ExtraGeneralised);
    }

    [Fact]
    public void News_that_a_train_runs_after_all_brings_those_who_are_waiting_back_to_it()
    {
        var cut = Day.Of(Line, Calm, Edit().With(new Cancellation("up1", "A", "C")));
        var whole = Day.Of(Line, Calm, new Plan());
        var assignment = new Assignment(Line, Calm, Read("A,C,100,7:50,7:55", Line));

        var impact = assignment.Of([(At("7:00").Seconds, cut), (At("7:58").Seconds, whole)], whole, Stop);

        Assert.Equal(
            (100, 100, 0, 100 * 600),
            Rounded(impact.Reroutings, impact.Loads[0], impact.Delay, impact.ExtraGeneralised));
    }

    [Fact]
    public void Those_in_a_train_that_is_held_hear_of_it_there_and_change_to_the_next()
    {
        var held = new PlannedTrain(
            "up1", [new("A", null, At("8:00")), new("B", At("8:10"), At("11:00")), new("C", At("11:10"), null)]);

        var impact = Assign("A,C,100,7:50,8:00", new Scenario(At("8:11")), new Plan { Trains = [held] });

        Assert.Equal(
            (100, 0, 100 * 20 * 60, 0), Rounded(impact.Reroutings, impact.Loads[1], impact.Delay, impact.Stranded));
    }

    [Fact]
    public void The_period_lies_about_a_disruption_that_is_still_far_off()
    {
        var evening = Calm with { Disruptions = [new StationClosure("B", At("21:00"), At("23:00"))] };

        Assert.Equal(new DemandPeriod(20 * 3600, 24 * 3600), new Assignment(Line, evening, Gravity.Of(Line)).Period);
    }

    [Fact]
    public void In_random_cases_everybody_who_boards_alights_and_a_plan_that_changes_nothing_costs_nothing()
    {
        foreach (var (railway, scenario, label) in PropertyTests.Cases(small: 30, medium: 3))
        {
            var day = Day.Of(
                railway, scenario, new Rescheduler(railway).Solved(railway, Solver.Ask(scenario, 1), label).Plan!);
            var demand = Gravity.Of(railway);

            var calm = new Assignment(railway, new Scenario(scenario.Now), demand)
                .Of(Day.Of(railway, new(default), new Plan()), Stop);
            var impact = new Assignment(railway, scenario, demand).Of(day, Stop);

            Assert.True(
                Math.Abs(calm.ExtraGeneralised) < 1 && calm is { Affected: 0, Reroutings: 0, Stranded: 0 }, label);
            Assert.Equal(impact.Totals.Boarding.Sum(), impact.Totals.Alighting.Sum(), 3);
            Assert.All(railway.Timetable.AllCalls.Where(row => !day.Leaves(row) && !day.IsReplaced(row)), row =>
                Assert.Equal(0, impact.Loads[row], 3));
            Assert.Equal(
                impact.ExtraGeneralised,
                new Assignment(railway, scenario, demand) { Cores = 1 }.Of(day, Stop).ExtraGeneralised);
        }
    }

    [Fact]
    public void Passengers_ride_a_diverted_train_through_and_those_for_a_stop_that_it_misses_do_not_take_it()
    {
        var briefing = Bypass.Solved(Bypass.Quiet.Pinning(new Diversion("s1", "Birch", "Dell") { Via = ["Fir"] }));

        var through = Assign("Ash,Elm,100,8:50,8:55", briefing.Scenario, briefing.Plan, Bypass.Railway);
        var missed = Assign("Ash,Cedar,100,8:50,8:55", briefing.Scenario, briefing.Plan, Bypass.Railway);

        Assert.Equal((0, 0, 0, 0), Rounded(through.Transfers, through.Reroutings, through.Stranded, missed.Loads[0]));
        Assert.InRange(through.Loads[2], 90, 100);
        Assert.InRange(through.Delay / 100, 600, 660);
        Assert.Equal(30 * 60, missed.Delay / 100, 3);
    }

    [Fact]
    public void Passengers_use_an_added_stop()
    {
        var briefing = Bypass.Solved(Bypass.Quiet.Pinning(new AddedStop("x1", "Cedar")));

        var impact = new Assignment(Bypass.Railway, briefing.Scenario, Read("Ash,Cedar,100,9:05,9:10", Bypass.Railway))
            .Of(briefing.Day, Stop);

        // Nearly all take x1 at 9:15, where they had to wait for s2 at 9:30.
        Assert.InRange(impact.Delay / 100, -900, -890);
    }

    [Fact]
    public void Planning_for_passengers_saves_them_time_and_is_priced_as_any_plan()
    {
        var railway = Solver.Sample;
        var request = Solver.Ask("blockade") with { WorkLimit = 400 };
        var assignment = new Assignment(railway, request.Scenario, Gravity.Of(railway));
        var ordinary = assignment.Of(Day.Of(railway, request.Scenario, Solver.Solved(request).Plan!), Stop);

        var (outcome, impact) = new PassengerSearch(new Rescheduler(railway), railway, assignment).Solve(request, Stop);

        Assert.Equal(Accepts(request.Scenario, outcome.Plan!, railway).Cost, outcome.Verdict!.Cost);
        Assert.True(impact!.ExtraGeneralised < ordinary.ExtraGeneralised);
    }

    [Theory]
    [InlineData("Passengers;From;To;Start;End\r\n12,5;aston;COLE;07:30:00;8:00 AM\r\n")]
    [InlineData("Counts of a Tuesday\n\nfrom\tto\tpassengers\tstart\tend\nA\tC\t12.5\t7:30\t8:00\nA\tA\t3\n\n")]
    public void A_table_of_demand_reads_as_spreadsheets_save_it(string text)
    {
        var flow = Assert.Single(
            DemandFile.Read(new Document("demand.csv", System.Text.Encoding.UTF8.GetBytes(text)), Line).To[2]);

        Assert.Equal(
            (StationIndex.First, 12.5, (1.0, 7.75 * 3600)), (flow.From, flow.Passengers, flow.When.Between(0, 86_400)));
    }

    [Theory]
    [InlineData("Astn,C,1", "demand.csv:2: there is no station 'Astn'; did you mean 'Aston'?")]
    [InlineData("A,C,-1", "demand.csv:2: passengers must be a number from 0")]
    [InlineData("A,C,1.200", "demand.csv:2: passengers: '1.200' could be thousands or a fraction")]
    [InlineData("A,C,1,8:00", "demand.csv:2: give both start and end")]
    [InlineData("A,C,1,8:00,soon", "demand.csv:2: end must be a time")]
    [InlineData("A,C,0", "demand.csv: it has no passengers")]
    public void A_bad_table_of_demand_is_refused_with_its_place_and_cause(string row, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Read(row, Line)).Message);

    private static Demand Read(string row, Railway railway) =>
        DemandFile.Read(
            new Document("demand.csv", System.Text.Encoding.UTF8.GetBytes($"from,to,passengers,start,end\n{row}")),
            railway);

    private static Impact Assign(string row, Scenario scenario, Plan plan, Railway? railway = null) =>
        new Assignment(railway ??= Line, scenario, Read(row, railway), new DemandPeriod(7 * 3600, 9 * 3600)).Of(
            Day.Of(railway, scenario, plan),
            Stop);

    private static (double, double, double, double) Rounded(double first, double second, double third, double fourth) =>
        (Math.Round(first, 3), Math.Round(second, 3), Math.Round(third, 3), Math.Round(fourth, 3));
}
