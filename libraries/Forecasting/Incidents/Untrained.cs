namespace RailOps.Forecasting;

/// <summary>
/// Lengths where no data speaks: log-logistic, so that one that has lasted long is likely to last long.
/// </summary>
internal static class Untrained
{
    public const string Basis = "default, not trained: half of all disruptions end within 60 minutes";

    private const double Median = 60, Shape = 1.5;

    public static double Survival(double minutes) => 1 / (1 + Odds(minutes));

    public static Quantiles After(double elapsed) =>
        p => (Median * Math.Pow((Odds(elapsed) + p) / (1 - p), 1 / Shape)) - elapsed;

    private static double Odds(double minutes) => Math.Pow(minutes / Median, Shape);
}
