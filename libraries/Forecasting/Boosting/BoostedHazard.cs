namespace RailOps.Forecasting;

/// <summary>A survival model: trees give the odds that a disruption ends in a period, once it has reached it.</summary>
/// <param name="Causes">The keys of those common enough for the trees to tell apart.</param>
/// <param name="Baseline">For each period, the log odds that the trees add to.</param>
/// <param name="TreesWithoutCause">
/// For a cause that is not found yet or was never seen. One set for both did worse on known causes.
/// </param>
/// <param name="Rounding">
/// Half a minute if most lengths were recorded whole: one of 30 then stands for any up to 30.5.
/// </param>
public sealed record BoostedHazard(
    Effects Effects, string[] Causes, double[] Baseline, Tree[] Trees, Tree[] TreesWithoutCause, double Rounding)
{
    /// <summary>The features that differ from period to period come first, and the cause follows them.</summary>
    public const int Varying = 3, CauseFeature = Varying;

    private const int OwnFeatures = Varying + 3;

    public int Width() => OwnFeatures + Effects.Traits.Length;

    public Quantiles Predict(DisruptionFacts incident)
    {
        float[] rows = new float[Periods.Count * Width()];
        Describe(incident, Effects, yearsAgo: 0, rows);
        double[] logOdds = [.. Baseline];
        ulong ahead = (1UL << Periods.Count) - (1UL << Math.Max(0, Periods.ReachedBy(incident.ElapsedMinutes) - 1));
        foreach (var tree in Effects.KnowsCause(incident) ? Trees : TreesWithoutCause)
            tree.Add(rows, ahead, Varying, logOdds);
        var quantiles =
            Periods.After(incident.ElapsedMinutes, Array.ConvertAll(logOdds, odds => double.LogP1(Math.Exp(odds))));
        return p => quantiles(p) + Rounding;
    }

    /// <summary>
    /// Writes a row of features for each period from the first, until <paramref name="rows"/> is full.
    /// </summary>
    /// <param name="yearsAgo">
    /// It lets the trees set old practice aside. A forecast follows that of the latest year.
    /// </param>
    public void Describe(DisruptionFacts incident, Effects effects, int yearsAgo, Span<float> rows)
    {
        float cause = Array.IndexOf(Causes, Spelling.Key(incident.Cause)) is >= 0 and var index ? index : float.NaN;
        float[] constant = [cause, yearsAgo, Clock(0).Hour, .. effects.Of(incident).Select(value => (float)value)];
        for (int period = 0, width = Width(); period * width < rows.Length; period++)
        {
            var row = rows[(period * width)..];
            row[0] = period;
            (row[1], row[2]) = Clock((Periods.Begin(period) + Periods.End(period)) / 2);
            constant.CopyTo(row[Varying..]);
        }

        // A railway's day begins at about four, and its week on Monday.
        (float Hour, float Day) Clock(double minutes)
        {
            double hours = (24 * ((int)incident.Start.DayOfWeek + 6)) + incident.Start.TimeOfDay.TotalHours
                + (minutes / 60) - 4;
            return ((float)(hours % 24), (int)(hours / 24) % 7);
        }
    }
}
