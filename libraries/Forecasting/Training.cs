namespace RailOps.Forecasting;

public enum ForecastMethod
{
    Blend,
    Copula,
    Boosted,
}

/// <summary>
/// The mean pinball loss of each method on the latest disruptions, after training on those before them.
/// </summary>
public sealed record Validation(DateTime From, int Disruptions, double Copula, double Boosted, double Blend);

/// <summary>
/// Fits both methods on the earlier disruptions, weighs them on the latest, and fits them again on all.
/// </summary>
/// <param name="Validation">Null if there was nothing to choose.</param>
public sealed record Training(TrainedModel Model, Validation? Validation)
{
    public const int LeastDisruptions = CopulaFitting.LeastDisruptions, LeastForBoosting = 300;

    private const int MostForValidation = 5000, ShareSteps = 10;

    /// <summary>Why only the copula can be fitted; null if both can.</summary>
    public static string? ObstacleToBoosting(History history) => history.Disruptions.Count < LeastForBoosting
        ? $"boosting needs {LeastForBoosting} disruptions, and there are {history.Disruptions.Count}"
        : LightGbm.Obstacle;

    /// <param name="history">At least <see cref="LeastDisruptions"/>.</param>
    public static Training Run(History history, ForecastMethod method = ForecastMethod.Blend)
    {
        var all = history.Disruptions;
        var traits = Trait.Of(history);
        var whole = new Sample(all, traits);
        var model = new TrainedModel(
            all.Count, all[0].Facts.Start, all[^1].Facts.Start, history.Columns, CausesOf(all),
            CopulaFitting.Fit(whole), null, 0);
        if (method == ForecastMethod.Copula || ObstacleToBoosting(history) is not null)
            return new(model, null);

        int held = Math.Min(all.Count / 5, MostForValidation);
        var earlier = new Sample(all.SkipLast(held), traits);
        var later = all.TakeLast(held).ToList();
        var trial = HazardFitting.FitUntilNoBetter(earlier, later);
        double[] losses = LossByShare(CopulaFitting.Fit(earlier), trial, later);
        int best = method == ForecastMethod.Boosted ? ShareSteps : Array.IndexOf(losses, losses.Min());
        return new(
            model with
            {
                Boosted = best == 0 ? null : HazardFitting.Refit(whole, trial),
                BoostedShare = (double)best / ShareSteps,
            },
            new(later[0].Facts.Start, held, losses[0], losses[^1], losses[best]));
    }

    private static double[] LossByShare(CopulaNetwork copula, BoostedHazard boosted, List<PastDisruption> later)
    {
        double[] losses = new double[ShareSteps + 1];
        int[] moments =
            Array.FindAll(ForecastEvaluation.Moments, elapsed => later.Exists(past => past.Minutes > elapsed));
        foreach (int elapsed in moments)
        {
            var both = ForecastEvaluation.Forecasts(
                incident => (Copula: copula.Predict(incident), Boosted: boosted.Predict(incident)), later, elapsed);
            foreach (int step in Enumerable.Range(0, losses.Length))
            {
                var blended = both.Select(one =>
                    (one.Minutes, TrainedModel.Blend(
                        one.Forecast.Copula, one.Forecast.Boosted, (double)step / ShareSteps)));
                losses[step] += ForecastEvaluation.Judge(elapsed, blended).Pinball.GetValueOrDefault() / moments.Length;
            }
        }

        return losses;
    }

    // Each cause is given in its latest spelling.
    private static string[] CausesOf(IReadOnlyList<PastDisruption> disruptions) =>
    [
        .. disruptions.Select(past => past.Facts.Cause).OfType<string>().GroupBy(Spelling.Key)
            .Where(same => same.Key != "")
            .OrderByDescending(same => same.Count()).Select(same => same.Last()),
    ];
}
