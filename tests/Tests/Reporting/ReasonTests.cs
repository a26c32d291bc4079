using RailOps.Reporting;
using RailOps.Rescheduling;
using RailOps.Tests.Checking;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Reporting;

public class ReasonTests
{
    private static readonly Shuttle Shuttle = new();

    [Fact]
    public void A_wait_names_the_train_and_the_platform_and_leads_back_to_the_delay_that_began_it()
    {
        var scenario = TinyLine.Calm with { Delays = [new(DelayKind.LongerDwell, "up1", "B", 1200)] };
        var request = Solver.Ask(scenario).Fixing(new PlatformUse("up1", "B", "1"), new PlatformUse("up2", "B", "1"));
        var outcome = new Rescheduler(TinyLine.Line).Solved(TinyLine.Line, request);
        var day = Day.Of(TinyLine.Line, scenario, outcome.Plan!);

        var chain = new Causes(day, Wait.Of(outcome.Bindings, TinyLine.Line))
            .Trace(Events.Arrival(TinyLine.Line.Timetable.LastRow(new TrainIndex(1))));

        Assert.Equal(
            [
                "up2 waits 5 min at Aston for up1 to clear platform 1 at Brook (3 min of it made up later)",
                "up1 loses 20 min at Brook, as was reported",
            ],
            chain[0].Behind.Prepend(chain[0])
                .Select(cause => $"{day.TrainOf(Events.RowOf(cause.Event)).Id} {cause.Text}"));
        Assert.Equal("the delay of up1", chain[0].Origin);
    }

    [Fact]
    public void A_turn_a_cancellation_and_a_platform_name_what_stands_in_the_way()
    {
        var actions = Shuttle.Brief().Actions;
        var reasons = new Reasons(Shuttle.Brief().Day, WaitLog.None);

        Assert.Equal(
            "Birch – Cedar blocked until 10:15, so D0 cannot run on and U0 needs its unit",
            reasons.Of(actions.Turns.Steps[0]));
        Assert.Equal("Birch – Cedar blocked until 10:15", reasons.Of(actions.Cancellations.Steps[0]));
        Assert.Equal("its unit comes as U0, at platform 2", reasons.Of(actions.PlatformChanges.Steps[0]));
    }

    [Fact]
    public void Repeats_become_a_pattern_with_its_exceptions()
    {
        var moved = Shuttle.Changed(
            "D2", (call, c) =>
                c == 1 ? call with { Departure = null, Platform = "2" } : c == 2 ? call with { Arrival = null } : call);
        var late =
            Shuttle.Changed("D4", (call, c) =>
                c == 1 ? call with { Departure = null } : c == 2 ? call with { Arrival = null } : call);
        var back = ((string[])["U2", "U4"]).Select(id =>
            Shuttle.Changed(id, (call, c) =>
                c == 1 ? call with { Departure = null } : c == 2 ? call with { Arrival = null } : call));
        var briefing = Shuttle.Brief(new Plan
        {
            Trains = [.. Shuttle.Plan.Trains.Take(4), moved, late, .. back],
            Turns = [.. Shuttle.Plan.Turns, new("Birch", "D2", "U2"), new("Birch", "D4", "U4")],
        });

        var pattern = new Patterns(briefing.Day).Of(briefing.Actions.Turns.Steps)[0];

        Assert.Equal("line S turns at Birch, platform 1, until 11:10", pattern.Text);
        Assert.Equal(["D0", "D1", "D2", "D4"], pattern.Members.Select(step => step.Train));
        Assert.Equal(["D2 at platform 2", "D3 runs on"], pattern.Exceptions);
    }

    [Fact]
    public void Warnings_are_given_for_crews_the_open_line_and_only_the_last_train()
    {
        var lastCut = Shuttle.Changed(
            "D4", (call, c) =>
                c switch { 2 => call with { Departure = null }, 3 => call with { Arrival = null }, _ => call });
        var held = Shuttle.Changed("U3", (call, c) => c == 3 ? call with { Arrival = call.Arrival + 900 } : call);
        var briefing = Shuttle.Brief(Shuttle.Plan with { Trains = [.. Shuttle.Plan.Trains, lastCut, held] });

        var warnings = briefing.Actions.Major.SelectMany(list => list.Steps)
            .SelectMany(step => new Cautions(briefing.Day).Of(step).Select(text => $"{step.Train}: {text}"));

        Assert.Equal(
            [
                "D0: Crew not checked", "U0: Crew not checked", "D1: Crew not checked", "U1: Crew not checked",
                "D4: Last train of the day to Dell", "U3: Held on the open line",
            ],
            warnings);
    }
}
