namespace RailOps.Forecasting;

/// <summary>
/// Disruptions to learn from, in the order of their starts. Practice changes, so the recent ones weigh more.
/// </summary>
public sealed class Sample
{
    private const double HalfLifeYears = 6;

    public Sample(IEnumerable<PastDisruption> disruptions, Trait[] traits)
    {
        Disruptions = [.. disruptions];
        Traits = traits;
        Weights = Array.ConvertAll(Disruptions, past => Math.Pow(0.5, YearsAgo(past) / HalfLifeYears));
    }

    public PastDisruption[] Disruptions { get; }

    public Trait[] Traits { get; }

    public double[] Weights { get; }

    public int Count => Disruptions.Length;

    /// <summary>
    /// A disruption's age, counted back from nearly the latest in the sample: one mistyped year must not make all the
    /// others ancient.
    /// </summary>
    public double YearsAgo(PastDisruption past) =>
        Math.Max(0, (Disruptions[(Count - 1) * 99 / 100].Facts.Start - past.Facts.Start).TotalDays / 365.25);
}
