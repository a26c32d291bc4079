using RailOps.Reporting;
using RailOps.Rescheduling;
using RailOps.Tests.Solving;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Reporting;

/// <summary>
/// A line from Ash by Birch, Cedar and Dell to Elm, ten minutes a leg, with a way round Cedar by Fir that takes ten
/// minutes longer. Line S stops everywhere, leaving Ash at 9:00 and 9:30, and line X passes Cedar, leaving at 9:15 and
/// 9:45. One early train each way goes by Fir, and s9 is the next at Cedar. Only Ash has a yard.
/// </summary>
internal static class Bypass
{
    public static Railway Railway { get; } = new(
        "Bypass",
        [new("Ash") { Yard = new(2) }, new("Birch"), new("Cedar"), new("Dell"), new("Elm"), new("Fir")],
        [
            new("Ash", "Birch"), new("Birch", "Cedar"), new("Cedar", "Dell"), new("Dell", "Elm"), new("Birch", "Fir"),
            new("Fir", "Dell"),
        ],
        [
            Down("s1", "S", "9:00"), Down("s2", "S", "9:30"), Down("s9", "S", "11:00"),
            Down("x1", "X", "9:15"), Down("x2", "X", "9:45"),
            Run("out", "Ash - 6:00 -", "Birch 6:10 6:10 -", "Fir 6:25 6:25 -", "Dell 6:40 6:40 -", "Elm 6:50 - -"),
            Run("home", "Elm - 6:00 -", "Dell 6:10 6:10 -", "Fir 6:25 6:25 -", "Birch 6:40 6:40 -", "Ash 6:50 - -"),
        ]);

    /// <summary>The same with a portion p1 that is coupled to s1 as far as Dell.</summary>
    public static Railway WithPortion { get; } = Railway.With(
        Run("p1", "Ash - 9:00 -", "Birch 9:10 9:10 -", "Cedar 9:20 9:20 -", "Dell 9:30 - -") with
        {
            Couplings = [new Coupling("s1", "Ash", "Dell")],
        });

    /// <summary>No train can run faster than timetabled, so that delays are round numbers.</summary>
    public static Scenario Quiet { get; } = new(At("8:30")) { Policy = new() { RunningSlackPercent = 0 } };

    public static Scenario Blocked { get; } =
        Quiet with { Disruptions = [new Blockade("Birch", "Cedar", At("8:30"), At("11:00"))] };

    public static Briefing Solved(Scenario scenario, Railway? railway = null)
    {
        railway ??= Railway;
        return Explained(new Rescheduler(railway).Solved(railway, Solver.Ask(scenario)), railway, scenario);
    }

    public static Briefing Explained(Outcome outcome, Railway railway, Scenario scenario)
    {
        var briefing = new Briefing(railway, scenario, outcome.Plan!);
        return briefing.Explained(new Reasons(briefing.Day, Wait.Of(outcome.Bindings, briefing.Day.Railway)));
    }

    public static Scenario Pinning(this Scenario scenario, params Decision[] decisions) =>
        scenario with { Pins = [.. decisions.Select(decision => new Pin(decision))] };

    private static Train Down(string id, string line, string leaves)
    {
        var calls = "Ash Birch Cedar Dell Elm".Split(' ').Select((station, place) =>
        {
            var time = At(leaves) + (600 * place);
            return new TrainCall(station, place == 0 ? null : time, place == 4 ? null : time)
            {
                Passes = line == "X" && station == "Cedar",
            };
        });
        return new Train(id, [.. calls]) { Line = line, Stock = "EMU" };
    }
}
