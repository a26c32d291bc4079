using System.Text;
using RailOps.Formats;
using RailOps.Passengers;
using RailOps.Reporting;
using RailOps.Reporting.Figures;
using RailOps.Reporting.Html;
using RailOps.Rescheduling;
using RailOps.Tests.Charts;
using RailOps.Tests.Solving;
using static RailOps.Tests.Checking.TinyLine;
using static RailOps.Tests.Reporting.Bypass;

namespace RailOps.Tests.Reporting;

/// <summary>How diversions, empty runs, added stops and portions are told of, explained and drawn.</summary>
public sealed class LeverReportTests
{
    private const string Closure = "Birch – Cedar blocked until 11:00";

    private static readonly Briefing Diverted = Solved(Blocked);

    [Fact]
    public void A_diversion_is_one_action_of_its_own_train_with_a_reason_and_a_warning()
    {
        var step = Diverted.Actions.Diversions.Steps[0];

        Assert.Equal(
            "09:10 Birch s1 is diverted to Dell by way of Fir, missing Cedar, and is there at 09:40, 10 min late",
            Told(step));
        Assert.Equal($"{Closure}, and going round costs less than waiting or cutting the train", Diverted.Why(step));
        Assert.Equal([Cautions.RouteKnowledge], new Cautions(Diverted.Day).Of(step));
        Assert.Equal(
            ["Diversions", "Worst delays"],
            Diverted.Actions.Major.Concat(Diverted.Actions.Minor).Where(list => list.Steps.Count > 0)
                .Select(list => list.Title));
    }

    [Fact]
    public void A_diverted_train_is_late_by_its_longer_way_and_is_not_cut()
    {
        Assert.Equal($"loses 10 min by its diversion: {Closure}", Diverted.Why(Diverted.Actions.WorstDelays.Steps[0]));
        Assert.Equal((4, 0), (Diverted.Indicators.LateTrains, Diverted.Indicators.CutTrains));
        Assert.Equal(
            [
                "line S is diverted from Birch to Dell by way of Fir until 09:40",
                "line X is diverted from Birch to Dell by way of Fir until 09:55",
            ],
            new Patterns(Diverted.Day).Of(Diverted.Actions.Diversions.Steps).Select(pattern => pattern.Text));
    }

    [Fact]
    public void A_train_that_is_also_cut_for_another_disruption_is_diverted_for_the_one_on_its_way()
    {
        var beyond = new Blockade("Dell", "Elm", At("9:00"), At("10:30"));
        var scenario = Quiet with { Disruptions = [beyond, .. Blocked.Disruptions] };

        var briefing = Unpinned(scenario.Pinning(
            new Diversion("s1", "Birch", "Dell") { Via = ["Fir"] }, new Cancellation("s1", "Dell", "Elm")));

        Assert.Equal(
            $"loses 10 min by its diversion: {Closure}",
            briefing.Why(briefing.Actions.WorstDelays.Steps.Single(step => step.Train == "s1")));
    }

    [Fact]
    public void A_reversal_on_the_way_round_is_named()
    {
        var railway = Bypass.Railway.With(
            Run("out", "Birch - 6:10 -", "Fir 6:25 6:25 -", "Dell 6:40 6:40 -", "Elm 6:50 - -"));

        var step = Solved(Blocked, railway).Actions.Diversions.Steps[0];

        Assert.StartsWith("is diverted to Dell by way of Fir, reversing at Birch, missing Cedar", step.What);
    }

    [Fact]
    public void A_station_that_trains_go_round_is_listed_with_the_buses_that_it_needs()
    {
        var lost = Diverted.LostService;

        Assert.Equal(
            ["Cedar has no train from 09:20 to 11:20 (2 h), and loses 2 stops"], lost.Stations.Select(lost.Describe));
        Assert.Equal(
            ["Birch – Dell, calling at Cedar: every 30 min from 09:00 to 11:20, 70 min a trip, 6 buses"],
            lost.Buses.Select(lost.Describe));
        Assert.Contains($"  {lost.Describe(lost.Buses[0])}", Summary.Of(Diverted).Select(line => line.Text));
        Assert.Contains("<td>Birch – Dell</td><td>Cedar</td><td>09:00</td>", HtmlReport.Page(Diverted).ToString());
    }

    [Theory]
    [InlineData(40, 50, 30, 1, 6)]
    [InlineData(360, 50, 15, 1, 10)]
    [InlineData(360, 20, 5, 1, 30)]
    [InlineData(2000, 50, 5, 2, 60)]
    public void Buses_run_as_often_and_as_many_together_as_a_known_demand_needs(
        int passengers, int seats, int minutes, int together, int vehicles)
    {
        string table = $"from,to,passengers,start,end\nBirch,Cedar,{passengers},8:30,10:30";
        var demand = DemandFile.Read(new Document("demand.csv", Encoding.UTF8.GetBytes(table)), Bypass.Railway);
        var stop = TestContext.Current.CancellationToken;

        var route = Assert.Single(new BusSizing(demand, seats).For(Diverted.Day, stop));
        var guessed = Assert.Single(new BusSizing(demand with { IsEstimate = true }, seats).For(Diverted.Day, stop));

        Assert.Equal(passengers / 2.0, route.PeakLoad!.Value, tolerance: passengers / 50.0);
        Assert.Equal((minutes, together, vehicles), (route.Headway / 60, route.PerDeparture, route.Vehicles));
        Assert.Equal((6, null), (guessed.Vehicles, guessed.PeakLoad));
    }

    [Fact]
    public void One_cancelled_train_with_the_next_close_behind_calls_for_no_bus()
    {
        var lost = Solved(Quiet.Pinning(new Cancellation("s1", "Ash", "Elm"))).LostService;

        Assert.Equal([30, 15, 15, 15, 15], lost.Stations.Select(period => period.Seconds / 60));
        Assert.Empty(lost.Buses);
    }

    [Fact]
    public void A_blocked_line_needs_buses_only_if_the_way_round_by_rail_is_slower()
    {
        var heath = Quiet with
        {
            Disruptions = [new Blockade("Birch", "Dell", At("8:30"), At("11:00")) { Via = ["Fir"] }],
        };
        var branch = Quiet with { Disruptions = [new Blockade("Dell", "Elm", At("12:00"), At("14:00"))] };

        var lost = Solved(branch).LostService;

        Assert.Empty(Solved(heath).LostService.Buses);
        Assert.Equal(
            ["Dell – Elm: every 60 min from 12:00 to 14:00, 35 min a trip, 2 buses"], lost.Buses.Select(lost.Describe));
    }

    [Fact]
    public void An_added_stop_names_the_pattern_behind_it_or_the_stop_that_it_stands_in_for()
    {
        var pattern = new LinePattern("X", LineAction.Call, At("9:00"), At("10:00")) { Station = "Cedar" };
        var pinned = Solved(Quiet.Pinning(pattern));
        var priced = Unpinned(
            Quiet.Pinning(new Diversion("s1", "Birch", "Dell") { Via = ["Fir"] }, new AddedStop("x1", "Cedar")));

        var step = Assert.Single(pinned.Actions.AddedStops.Steps);
        Assert.Equal(
            ("09:35 Cedar x1 makes an extra stop", "it is pinned that line X calls at Cedar"),
            (Told(step), pinned.Why(step)));
        Assert.Equal("loses 1 min at Cedar by its extra stop", pinned.Why(pinned.Actions.WorstDelays.Steps[0]));
        Assert.Equal(
            "s1 was to stop here at 09:20, and does not", priced.Why(priced.Actions.AddedStops.Steps.Single()));
        Assert.Contains("Extra stop", Corridor(pinned, 1, 2, 3).Legend);
        Assert.Contains("Extra stop", new Picture(MapFigure.Of(pinned).ToSvg()).Legend);
    }

    [Fact]
    public void A_portion_that_waits_for_a_late_one_or_goes_without_it_says_so()
    {
        var waiting = Solved(LateBy(120), WithPortion);
        var alone = Unpinned(LateBy(1560).Pinning(new RunningAlone("p1")), WithPortion);

        Assert.Equal(
            "waits 2 min at Ash for p1, with which it runs coupled, owing to the delay of p1",
            waiting.Why(waiting.Actions.WorstDelays.Steps.Single(step => step.Train == "s1")));
        Assert.Contains("Coupled trains", Corridor(waiting, 0, 1, 2).Legend);
        var step = Assert.Single(alone.Actions.Uncouplings.Steps);
        Assert.Equal("09:00 Ash s1 runs without p1 to Dell", Told(step));
        Assert.StartsWith("p1 is not ready to leave before 09:26", alone.Why(step));
        Assert.Empty(Corridor(alone, 0, 1, 2).All("coupled"));

        static Scenario LateBy(int seconds) =>
            Quiet with { Delays = [new(DelayKind.LateDeparture, "p1", "Ash", seconds)] };
    }

    [Fact]
    public void A_failed_unit_that_may_not_go_to_the_nearest_yard_goes_to_the_next_under_another_name()
    {
        var stations = Bypass.Railway.Stations.Select(one => one.Id == "Cedar" ? one with { Yard = new(2) } : one);
        var railway = new Railway("Two yards", [.. stations], Bypass.Railway.Sections, Bypass.Railway.Trains);
        var failed = Quiet with
        {
            Now = At("9:10"),
            Disruptions = [new TrainFailure("s1", "Birch", At("9:10"), At("9:20")) { LeavesService = true }],
        };
        var refused = failed with { Pins = [new Pin(new EmptyMove("Birch", "Cedar"), Forbidden: true)] };

        var first = Assert.Single(Solved(failed, railway).Actions.EmptyRuns.Steps);
        var second = Assert.Single(Solved(refused, railway).Actions.EmptyRuns.Steps);

        Assert.Equal(("leaves empty for Cedar", "leaves empty for Ash"), (first.What, second.What));
        Assert.All([first, second], step => Assert.Matches("^E[0-9]{5}$", step.Number));
        Assert.NotEqual(first.Number, second.Number);
    }

    [Fact]
    public void A_failed_unit_runs_empty_to_the_yard_and_the_summary_says_that_it_is_out_of_place()
    {
        var failure = new TrainFailure("s1", "Birch", At("9:10"), At("9:20")) { LeavesService = true };
        var briefing = Solved(Quiet with { Now = At("9:10"), Disruptions = [failure] });

        var step = Assert.Single(briefing.Actions.EmptyRuns.Steps);
        Assert.Equal(("Birch", "leaves empty for Ash"), (step.Place, step.What));
        Assert.Equal("Train s1 failed at Birch, and its unit leaves service", briefing.Why(step));
        Assert.Equal([Cautions.RouteKnowledge], new Cautions(briefing.Day).Of(step));
        Assert.Contains(
            "  The day ends with 1 unit out of place for tomorrow", Summary.Of(briefing).Select(line => line.Text));
        Assert.Contains("Empty run", Corridor(briefing, 0, 1).Legend);
        Assert.Contains("Empty run", new Picture(MapFigure.Of(briefing).ToSvg()).Legend);
    }

    [Fact]
    public void The_diagrams_show_the_way_round_and_a_duty_has_the_diverted_train_as_one_bar()
    {
        var diagrams = new Corridors(Diverted.Day).Choose(Diverted.Places)
            .ConvertAll(one => CorridorFigure.Of(Diverted, one));
        var bars = new DutyFigure(Diverted.Day).Draw().Single().Stays.Where(bar => bar.Train == "s1");

        Assert.Contains("Goes another way", new Picture(diagrams[0].ToSvg()).Legend);
        Assert.Equal(["Birch", "Fir", "Dell"], diagrams[1].Stations.Select(station => station.Name));
        Assert.Equal(
            ["s1", "s2", "x1", "x2"],
            diagrams[1].Paths.Where(path => path.Kind == RailOps.Charts.PathKind.Diverted)
                .Select(path => path.Train).Order());
        Assert.Equal([(At("9:00").Seconds, At("9:50").Seconds)], bars.Select(bar => (bar.Start, bar.End)));
        Assert.Equal([0, 0, 0, 0, 4, 4], MapFigure.Of(Diverted).Links.Select(link => link.Diverted));
    }

    // The pins steer the search to a plan, which is then explained as if the search had chosen it.
    private static Briefing Unpinned(Scenario scenario, Railway? railway = null)
    {
        railway ??= Bypass.Railway;
        var outcome = new Rescheduler(railway).Solved(railway, Solver.Ask(scenario, 5));
        return Explained(outcome, railway, scenario with { Pins = [] });
    }

    private static string Told(ActionLine step) => $"{Words.Clock(step.Time)} {step.Place} {step.Train} {step.What}";

    private static Picture Corridor(Briefing briefing, params int[] stations)
    {
        var corridor = new Corridor(
            [.. stations.Select(station => new StationIndex(station))], new(8 * 3600, 11 * 3600), "");
        return new Picture(CorridorFigure.Of(briefing, corridor).ToSvg());
    }
}
