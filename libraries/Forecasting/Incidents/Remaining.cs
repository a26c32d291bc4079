namespace RailOps.Forecasting;

/// <summary>The minutes from now within which a disruption ends with a probability strictly between 0 and 1.</summary>
public delegate double Quantiles(double p);

/// <summary>The distribution of the minutes from now until a disruption ends.</summary>
public sealed class Remaining(Quantiles quantiles, string basis)
{
    public const double MostMinutes = 365 * 24 * 60;

    private const int MeanSlices = 200;
    private const double Edge = 1e-4, LeastMinutes = 0.1;

    /// <summary>
    /// The mean over 200 evenly spread quantiles, so that the farthest tail, of which little is known, cannot decide
    /// it.
    /// </summary>
    public double Mean => Enumerable.Range(0, MeanSlices).Average(slice => Quantile((slice + 0.5) / MeanSlices));

    /// <summary>What the forecast rests on, for its reader.</summary>
    public string Basis => basis;

    /// <summary>
    /// The minutes within which it ends with probability <paramref name="p"/>. Always above zero, and at most a year.
    /// </summary>
    public double Quantile(double p) => p is >= 0 and <= 1
        ? Math.Clamp(quantiles(Math.Clamp(p, Edge, 1 - Edge)), LeastMinutes, MostMinutes)
        : throw new ArgumentOutOfRangeException(nameof(p), p, "A probability lies between 0 and 1.");
}
