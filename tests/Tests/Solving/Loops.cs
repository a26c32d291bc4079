using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Solving;

/// <summary>A stem from A to B, and a balloon loop from there through C and D. Every train calls at B twice.</summary>
internal static class Loops
{
    /// <summary>Out to C, where it reverses.</summary>
    public static Railway Reversing { get; } =
        With(Run("out", "A - 8:00 -", "B 8:10 8:11 -", "C 8:21 8:26 -", "B 8:36 8:37 -", "A 8:47 - -"));

    /// <summary>Two trains round the loop, forty minutes apart.</summary>
    public static Railway Circling { get; } = With(
        Run("one", "A - 8:00 -", "B 8:10 8:11 -", "C 8:21 8:22 -", "D 8:32 8:33 -", "B 8:43 8:44 -", "A 8:54 - -"),
        Run("two", "A - 8:40 -", "B 8:50 8:51 -", "C 9:01 9:02 -", "D 9:12 9:13 -", "B 9:23 9:24 -", "A 9:34 - -"));

    public static Scenario BranchClosed { get; } =
        new(At("7:55")) { Disruptions = [new Blockade("B", "C", At("7:55"), At("14:00"))] };

    /// <summary>The first train is on the loop by then, and can take over the second when it is back at B.</summary>
    public static Scenario StemClosed { get; } =
        new(At("8:15")) { Disruptions = [new Blockade("A", "B", At("8:15"), At("14:00"))] };

    private static Railway With(params Train[] trains) =>
        new("Balloon loop", [new("A"), new("B"), new("C"), new("D")],
            [
                new("A", "B"), new("B", "C"), new("C", "D"), new("D", "B"),
            ], trains);
}
