namespace RailOps.Forecasting;

/// <summary>
/// Turns every trait into a number. A category becomes the mean normal score of the lengths that were seen with it.
/// </summary>
/// <param name="OfCategories">For each trait; empty for one that is a number already.</param>
public sealed record Effects(Trait[] Traits, Dictionary<string, double>[] OfCategories)
{
    private const int Folds = 5, RunsPerFold = 40;

    // So many imagined disruptions without any effect pull a rare category towards none.
    private const double Doubt = 3, DoubtOfPlaces = 5;

    /// <summary>
    /// Fits the effects, and also gives each disruption effects that were fitted without it and its neighbours in time.
    /// A model that learnt from effects which contain its own answers would trust them too much.
    /// </summary>
    public static (Effects Whole, Effects[] HeldOut) Fit(Sample sample, double[] scores)
    {
        string[][][] categories = Array.ConvertAll(sample.Traits, trait =>
            Array.ConvertAll(sample.Disruptions, past => trait.IsNumber() ? [] : trait.Categories(past.Facts)));
        int run = Math.Max(1, sample.Count / (Folds * RunsPerFold));
        Effects[] folds = [.. Enumerable.Range(0, Folds).Select(Without)];
        return (Without(-1), [.. Enumerable.Range(0, sample.Count).Select(row => folds[row / run % Folds])]);

        Effects Without(int fold)
        {
            int[] rows = [.. Enumerable.Range(0, sample.Count).Where(row => row / run % Folds != fold)];
            var ofCauses = Means(rows, categories[0], scores, sample.Weights, Doubt);

            // A place is judged by what its causes leave unexplained.
            double[] rest =
                [.. scores.Select((score, row) => score - categories[0][row].Sum(ofCauses.GetValueOrDefault))];
            return new(sample.Traits, [.. sample.Traits.Select((trait, t) => trait.IsOfPlace()
                ? Means(rows, categories[t], rest, sample.Weights, DoubtOfPlaces)
                : Means(rows, categories[t], scores, sample.Weights, Doubt))]);
        }
    }

    public bool KnowsCause(DisruptionFacts incident) => OfCategories[0].ContainsKey(Spelling.Key(incident.Cause));

    /// <summary>NaN for a trait that is not known, or whose categories were never seen.</summary>
    public double[] Of(DisruptionFacts incident) => [.. Traits.Select((trait, t) =>
        trait.IsNumber() ? trait.Number(incident)
        : trait.Categories(incident) is var categories && categories.Any(OfCategories[t].ContainsKey)
            ? categories.Average(OfCategories[t].GetValueOrDefault)
        : double.NaN)];

    private static Dictionary<string, double> Means(
        int[] rows, string[][] categories, double[] scores, double[] weights, double doubt)
    {
        var sums = new Dictionary<string, (double Score, double Weight)>();
        var all = (Score: 0.0, Weight: 0.0);
        foreach (int row in rows.Where(row => categories[row].Length > 0))
        {
            all = (all.Score + (weights[row] * scores[row]), all.Weight + weights[row]);
            foreach (string category in categories[row])
            {
                var (score, weight) = sums.GetValueOrDefault(category);
                sums[category] = (score + (weights[row] * scores[row]), weight + weights[row]);
            }
        }

        return sums.ToDictionary(
            sum => sum.Key,
            sum => Math.Round(
                (sum.Value.Score - (sum.Value.Weight * all.Score / all.Weight)) / (sum.Value.Weight + doubt), 4));
    }
}
