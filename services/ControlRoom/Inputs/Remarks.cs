using RailOps.Reporting;

namespace RailOps.ControlRoom.Inputs;

/// <summary>
/// What the author of a write is told when it does less, or more, than it says. A why-not says the same in advance.
/// </summary>
internal static class Remarks
{
    public static string NoEffect(string why) => $"This has no effect: {why}.";

    public static string Partly(string why) => $"A part of this has no effect: {why}.";

    public static string Dormant(string why) =>
        $"This has no effect on the plan as it is: {why}. It counts if that changes.";

    public static string Overrules(int pins) =>
        $"This overrules the adopted plan, whose {Words.Count(pins, "decision")} will no longer be pinned.";

    public static string StoredPlans(string[] names) =>
        $"{(names.Length == 1 ? "A stored plan fits" : "Stored plans fit")} this: {string.Join("; ", names)}."
            + " Compare plans to see the price beside that of RailOps's own.";
}
