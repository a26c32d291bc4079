namespace RailOps.Forecasting;

/// <summary>
/// Cuts a disruption's time into periods, short where most end. A period holds its end but not its beginning.
/// </summary>
internal static class Periods
{
    // The power of the tail is above 1, so that the tail has a mean.
    private const double TailPower = 1.5;

    private static readonly double[] Edges =
        [
            0, 2, 5, 10, 15, 22, 30, 40, 50, 60, 75, 90, 110, 130, 150, 180, 210, 240, 280, 330, 400, 480, 600, 780,
            1020, 1440, 2160, 2880,
        ];

    public static int Count => Edges.Length - 1;

    public static double Begin(int period) => Edges[period];

    public static double End(int period) => Edges[period + 1];

    /// <summary>How many of them a disruption of this length reaches.</summary>
    public static int ReachedBy(double minutes) => Math.Min(Count, Edges.Count(edge => edge < minutes));

    /// <summary>
    /// The rate of ending is even within a period, and after the last the lengths follow a power law.
    /// </summary>
    /// <param name="hazards">For each period, minus the logarithm of the chance to outlast it.</param>
    public static Quantiles After(double elapsed, double[] hazards) => p =>
    {
        var now = elapsed;
        var needed = -Math.Log(1 - p);
        for (int period = 0; period < Count; period++)
        {
            if (End(period) <= now)
                continue;
            double rate = hazards[period] / (End(period) - Begin(period));
            double offered = rate * (End(period) - now);
            if (offered >= needed)
                return now + (needed / rate) - elapsed;
            now = End(period);
            needed = needed - offered;
        }

        return (now * Math.Exp(needed / TailPower)) - elapsed;
    };
}
