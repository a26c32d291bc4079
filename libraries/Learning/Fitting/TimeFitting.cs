namespace RailOps.Learning;

/// <summary>How far off arrivals 5 to 60 minutes ahead were, in seconds, on days that the habits left out.</summary>
/// <param name="Error">The mean absolute error.</param>
/// <param name="BaselineError">The same if each delay is taken to stay as it is.</param>
/// <param name="TrainError">The uncertainty of the sum of one train's arrival delays over the next hour.</param>
public sealed record Accuracy(int Arrivals, int Error, int BaselineError, int TrainError);

/// <summary>Fits the habits, and then the weights by which expected times are made of them.</summary>
internal static class TimeFitting
{
    private const int DaysTried = 5;
    private const double DaysForHabits = 3;

    /// <summary>The default weights count for this many arrivals, so a few hours cannot overturn them.</summary>
    private const double WeightOfDefaults = 500;

    public static (LearnedTimes Times, Accuracy Accuracy) Fit(IReadOnlyList<ActualDay> days)
    {
        // Much of what one or two days show is chance, and a single day cannot be tried on another to tell how much.
        var defaults = LearnedTimes.None;
        double trust = Math.Min(1, days.Count / DaysForHabits);
        var start = defaults.Weights with
        {
            Usual = trust * defaults.Weights.Usual,
            UsualIfLate = trust * defaults.Weights.UsualIfLate,
        };

        // A day that is in the habits would seem easier to forecast than any new one will be.
        var tried = days.TakeLast(DaysTried)
            .SelectMany(day => Hindcast.Of(day, WithDefaultWeights([.. days.Where(other => other != day)]))).ToList();
        var weights = DelayFactors.Of(Statistics.Regress(
            tried.ConvertAll(one => (one.Factors.ToArray(), (double)one.Change)),
            quantile: 0.5, start.ToArray(), WeightOfDefaults));
        var spread = SpreadFactors.Of(Statistics.Regress(
            tried.ConvertAll(one => (one.Spread.ToArray(), Math.Abs(one.MissWith(weights)))),
            LearnedTimes.Coverage, defaults.SpreadWeights.ToArray(), WeightOfDefaults));
        return (new LearnedTimes(HabitFitting.Fit(days), weights, spread), AccuracyOf(tried, weights));
    }

    private static LearnedTimes WithDefaultWeights(ActualDay[] days) =>
        new(HabitFitting.Fit(days), LearnedTimes.None.Weights, LearnedTimes.None.SpreadWeights);

    private static Accuracy AccuracyOf(List<Hindcast> tried, DelayFactors weights)
    {
        if (tried.Count == 0)
            return new(0, 0, 0, 0);
        var byTrain = tried.GroupBy(one => one.Occasion, one => one.MissWith(weights))
            .Select(misses => Math.Abs(misses.Sum())).Order().ToList();
        return new(
            tried.Count,
            Error: (int)Math.Round(tried.Average(one => Math.Abs(one.MissWith(weights)))),
            BaselineError: (int)Math.Round(tried.Average(one => Math.Abs(one.Change))),
            TrainError: (int)Math.Round(byTrain[(int)(LearnedTimes.Coverage * byTrain.Count)]));
    }
}
