using RailOps.Charts;
using RailOps.Charts.Drawing;
using RailOps.Reporting;
using RailOps.Reporting.Figures;

namespace RailOps.Tests.Reporting;

public class BriefingTests
{
    private static readonly Shuttle Shuttle = new();

    [Fact]
    public void The_actions_say_what_turns_where_into_what()
    {
        var briefing = Shuttle.Brief();

        Assert.Empty(briefing.Verdict.Violations);
        Assert.Equal(
            "09:10 Birch D0 turns into U0 on platform 1, leaving 09:22 for Ash", Read(briefing.Actions.Turns)[0]);
        Assert.Equal("09:11 Birch D0 is cancelled from here to Cedar (1 leg)", Read(briefing.Actions.Cancellations)[0]);
        Assert.Equal("09:22 Cedar D0 uses platform 2 instead of 1", Read(briefing.Actions.PlatformChanges)[0]);
        Assert.Equal(
            ["10:11 Birch D2 waits 4 min, until 10:15", "10:11 Cedar U2 waits 4 min, until 10:15"],
            Read(briefing.Actions.Holds));
        Assert.Equal(
            ["10:25 Cedar D2 arrives 4 min late", "10:25 Birch U2 arrives 4 min late"],
            Read(briefing.Actions.WorstDelays));
    }

    [Fact]
    public void The_actions_cover_shunts_skips_tracks_and_standing_on_the_line()
    {
        var actions = Shuttle.Brief(new Plan
        {
            Trains =
            [
                Shuttle.Changed("D3", (call, c) => c switch
                {
                    1 => call with { Skip = true, Track = 2 },
                    3 => call with { Arrival = call.Arrival + 420 },
                    _ => call,
                }),
                Shuttle.Changed("U4", (call, _) => call with { Arrival = null, Departure = null }),
            ],
            Shunts =
            [
                new("Dell", "D3", ShuntDirection.ToYard),
                new("Ash", "D4", ShuntDirection.FromYard),
                new("Ash", "U3", ShuntDirection.Stable),
            ],
        }).Actions;

        Assert.Equal(["10:40 Birch D3 runs through without stopping"], Read(actions.SkippedStops));
        Assert.Equal(["10:41 Birch D3 takes track 2 instead of 1 to Cedar"], Read(actions.TrackChanges));
        Assert.Equal(["10:52 Cedar D3 leaves, then loses 7 min before Dell"], Read(actions.HeldOnTheLine));
        Assert.Equal(["11:00 Dell U4 is cancelled all the way to Ash (3 legs)"], Read(actions.Cancellations));
        Assert.Equal(
            [
                "10:55 Ash D4 gets a unit from the yard to platform 1, leaving 11:00",
                "11:02 Ash U3 ends here; its unit stays at platform 2 for the rest of the day",
                "11:09 Dell D3 ends here; its unit goes from platform 1 to the yard",
            ],
            Read(actions.Shunts));
    }

    [Fact]
    public void The_indicators_count_runs_from_now_to_the_last_late_arrival()
    {
        // Three trains each way, of three legs, are due from 09:05 to 10:36.
        Assert.Equal(
            new Indicators(240, 0, Runs: 18, DelayedRuns: 4, LateTrains: 2, CutTrains: 4, At("10:36")),
            Shuttle.Brief().Indicators);
        Assert.Equal(new Indicators(0, 0, 0, 0, 0, 0, null), Shuttle.Brief(new Plan()).Indicators);
    }

    [Fact]
    public void The_average_and_its_deviation_are_over_the_late_arrivals()
    {
        var late = Shuttle.Changed(
            "D4", (call, c) => call with { Arrival = call.Arrival + (c == 2 ? 60 : c == 3 ? 180 : 0) });

        var indicators = Shuttle.Brief(new Plan { Trains = [late] }).Indicators;

        Assert.Equal((120, 60), (indicators.AverageDelay, indicators.DelayDeviation));
    }

    [Fact]
    public void The_phases_end_at_the_first_turns_and_with_the_first_trains_through()
    {
        var briefing = Shuttle.Brief();

        var phases = Phases.Of(briefing.Places[0], briefing.Day)!;

        Assert.Equal(
            [At("9:05"), At("9:22"), At("10:15"), At("10:25")],
            [phases.Start, phases.Settled, phases.Recovering, phases.Recovered]);
        Assert.Equal(
            [new("S", "Birch", "Cedar", 2, "D2", At("10:15")), new("S", "Cedar", "Birch", 2, "U2", At("10:15"))],
            phases.Lines);
    }

    [Fact]
    public void A_train_that_waits_out_the_closure_does_not_begin_the_recovery()
    {
        // D0 has left Birch when the line beyond Cedar closes, and stands at Cedar. D1 turns back at Birch meanwhile.
        var scenario = new Scenario(ServiceTime.At(9, 15))
        {
            Disruptions = [new Blockade("Cedar", "Dell", ServiceTime.At(9, 15), ServiceTime.At(10, 15))],
        };
        var waiting = Shuttle.Changed("D0", (call, c) =>
            call with
            {
                Arrival = call.Arrival + (c == 3 ? 3180 : 0),
                Departure = call.Departure + (c == 2 ? 3180 : 0),
            });
        var down = Shuttle.Changed(
            "D1", (call, c) => new(call.Station, c < 2 ? call.Arrival : null, c < 1 ? call.Departure : null));
        var up = Shuttle.Changed(
            "U1", (call, c) => new(call.Station, c > 2 ? call.Arrival : null, c > 1 ? call.Departure : null));
        var briefing =
            new Briefing(
                Shuttle.Railway, scenario,
                new Plan { Trains = [waiting, down, up], Turns = [new("Birch", "D1", "U1")] });

        var phases = Phases.Of(briefing.Places[0], briefing.Day)!;

        Assert.Equal([At("9:15"), At("9:52"), At("10:04")], [phases.Start, phases.Settled, phases.Recovering]);
    }

    [Fact]
    public void Units_in_the_wrong_depot_are_counted_without_a_price_and_a_bound_of_nothing_is_left_unsaid()
    {
        var cancelled = Shuttle.Changed("U4", (call, _) => call with { Arrival = null, Departure = null });
        var briefing = Shuttle.Brief(Shuttle.Plan with { Trains = [.. Shuttle.Plan.Trains, cancelled] }) with
        {
            Yardsticks = [new("Wait", 0), new("Lower bound", 0, IsLowerBound: true)],
        };

        Assert.Equal((0, 1), (briefing.Scenario.Policy.WrongDepot, briefing.Verdict.MisplacedUnits));
        Assert.Equal(["Wait"], briefing.Yardsticks.Select(other => other.Name));
    }

    [Fact]
    public void A_diagram_has_the_turns_at_its_stations_and_marks_those_beyond_it()
    {
        var briefing = Shuttle.Brief();
        var morning = new TimeWindow(At("9:00"), At("11:00"));

        var between = CorridorFigure.Of(briefing, new([new StationIndex(1), new StationIndex(2)], morning, ""));
        var before = CorridorFigure.Of(briefing, new([StationIndex.First, new StationIndex(1)], morning, ""));

        Assert.Equal(
            [(0, true), (1, false), (0, true), (1, false)],
            between.Turns.Select(turn => (turn.Station, turn.Downward)));
        Assert.Equal([(1, "Cedar"), (1, "Cedar")], before.TurnsElsewhere.Select(turn => (turn.Station, turn.Place)));
        Assert.All(
            [between, before], diagram => Assert.Equal(4, new Charts.Picture(diagram.ToSvg()).All("turn").Count));
    }

    [Fact]
    public void A_line_closed_for_the_rest_of_the_day_does_not_resume()
    {
        var scenario = Shuttle.Scenario with
        {
            Disruptions = [Shuttle.Scenario.Disruptions[0] with { End = ServiceTime.At(23, 0) }],
        };
        var briefing = new Briefing(Shuttle.Railway, scenario, Shuttle.Plan);

        Assert.Equal([null, null], Phases.Of(briefing.Places[0], briefing.Day)!.Lines.Select(line => line.Time));
    }

    [Fact]
    public void The_diagram_runs_through_the_blockade_and_shows_what_the_plan_does()
    {
        var briefing = Shuttle.Brief();

        var diagram = CorridorFigure.Of(briefing, Assert.Single(new Corridors(briefing.Day).Choose(briefing.Places)));

        Assert.Equal(["Ash", "Birch", "Cedar", "Dell"], diagram.Stations.Select(station => station.Name));
        Assert.Equal(
            ["D0", "U0", "D1", "U1"],
            diagram.Paths.Where(path => path.Kind == PathKind.Cancelled).Select(path => path.Label));
        Assert.Equal(
            ["D2", "U2"], diagram.Paths.Where(path => path.Kind == PathKind.Timetabled).Select(path => path.Label));
        Assert.Equal(
            [(1, true), (2, false), (1, true), (2, false)],
            diagram.Turns.Select(turn => (turn.Station, turn.Downward)));
        Assert.Equal((1, 2), (diagram.Disruptions.Single().FromStation, diagram.Disruptions.Single().ToStation));
    }

    [Fact]
    public void Without_a_disruption_the_diagram_follows_the_latest_train()
    {
        var briefing = new Briefing(
            Shuttle.Railway, new Scenario(ServiceTime.At(9, 5)), new Plan { Trains = [Shuttle.Plan.Trains[^1]] });

        var corridor = Assert.Single(new Corridors(briefing.Day).Choose(briefing.Places));

        Assert.Equal(
            [new StationIndex(3), new StationIndex(2), new StationIndex(1), StationIndex.First], corridor.Stations);
        Assert.Equal("Along train U2, up to 4 min late", corridor.Reason);
    }

    [Fact]
    public void The_summary_sets_the_cost_beside_the_others_and_cuts_long_lists()
    {
        var scenario = Shuttle.Scenario with
        {
            Disruptions = [.. Enumerable.Repeat(Shuttle.Scenario.Disruptions[0], 8)],
        };
        var briefing = new Briefing(Shuttle.Railway, scenario, Shuttle.Plan)
        {
            Yardsticks =
            [
                new("Dispatcher", 31_200), new("Wait", 15_000), new("Lower bound", 11_700, IsLowerBound: true),
            ],
        };

        var lines = Summary.Of(briefing).ConvertAll(line => line.Text);

        Assert.Contains("  and 3 more, all in the report", lines);
        Assert.Equal(
            [
                "Valid plan, cost 15,600",
                "  4 cancelled legs, 4 turns, 0 shunts, 4 platform changes, 16 min of arrival delay",
                "  Dispatcher       31,200  the plan costs 50% less",
                "  Wait             15,000  the plan costs 600 more",
                "  Lower bound      11,700  no plan is more than 25% cheaper",
            ],
            lines[^5..]);
    }

    private static int At(string time) => ServiceTime.Parse(time).Seconds;

    private static List<string> Read(ActionLines list) =>
        [.. list.Steps.Select(s => $"{new ServiceTime(s.Time)} {s.Place} {s.Train} {s.What}")];
}
