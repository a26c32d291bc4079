namespace RailOps.Forecasting;

/// <summary>How good the forecasts were for the disruptions that were still open after so many minutes.</summary>
/// <param name="Pinball">The mean loss in minutes over the deciles. Null, like the coverage, if none was open.</param>
/// <param name="Coverage">The share that ended between the first and the last decile.</param>
public sealed record Score(int Elapsed, int Disruptions, double? Pinball, double? Coverage);

/// <summary>Judges forecasts against what happened, giving them only what was known at the time.</summary>
public static class ForecastEvaluation
{
    /// <summary>Lengths and forecasts are cut off here, or a few disruptions of weeks would decide the score.</summary>
    public const double CapMinutes = 480;

    public static readonly int[] Moments = [0, 30, 60];

    private static readonly double[] Deciles = [.. Enumerable.Range(1, 9).Select(tenths => tenths / 10.0)];

    public static Score[] Of(Forecaster forecaster, IReadOnlyList<PastDisruption> disruptions) =>
        Of(incident => forecaster.Predict(incident).Quantile, disruptions);

    public static Score[] Of(Func<DisruptionFacts, Quantiles> predict, IReadOnlyList<PastDisruption> disruptions) =>
        Array.ConvertAll(Moments, elapsed => Judge(elapsed, Forecasts(predict, disruptions, elapsed)));

    /// <summary>Makes a forecast for each disruption that was still open.</summary>
    public static (double Minutes, T Forecast)[] Forecasts<T>(
        Func<DisruptionFacts, T> predict, IEnumerable<PastDisruption> disruptions, int elapsed) =>
        [
            .. disruptions.Where(past => past.Minutes > elapsed)
                .Select(past => (past.Minutes, predict(past.KnownAfter(elapsed)))),
        ];

    public static Score Judge(int elapsed, IEnumerable<(double Minutes, Quantiles Forecast)> forecasts)
    {
        int count = 0;
        double loss = 0.0;
        double covered = 0.0;
        foreach (var (minutes, forecast) in forecasts)
        {
            double truth = Math.Min(minutes, CapMinutes) - elapsed;
            double[] said = Array.ConvertAll(Deciles, p => Math.Min(forecast(p), CapMinutes - elapsed));
            loss += Deciles.Zip(
                said, (p, quantile) => Math.Max(p * (truth - quantile), (1 - p) * (quantile - truth))).Average();
            covered += truth >= said[0] && truth <= said[^1] ? 1 : 0;
            count++;
        }

        return count == 0 ? new(elapsed, 0, null, null) : new(elapsed, count, loss / count, covered / count);
    }
}
