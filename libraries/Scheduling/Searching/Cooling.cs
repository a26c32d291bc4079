namespace RailOps.Scheduling;

internal static class Cooling
{
    /// <summary>How many times colder it ends than it starts.</summary>
    private const double Range = 50;

    /// <summary>How much dearer the next schedule may be. Towards the end it is nothing.</summary>
    /// <param name="done">From 0 to 1.</param>
    public static long Tolerance(double hot, double done, Dice dice) =>
        done > 0.97 ? 0 : (long)(hot * Math.Pow(Range, -done) * -Math.Log(1 - dice.NextDouble()));
}
