using MathNet.Numerics.Distributions;

namespace RailOps.Forecasting;

/// <summary>
/// One variable's distribution, as a rising broken line between its values and standard normal scores.
/// </summary>
public sealed record Marginal(double[] Values, double[] Scores)
{
    private const double ScoreStep = 0.1, LeastSlope = 0.05;

    /// <summary>
    /// Equal values share the middle of their ranks. NaN is left out; there must be some other value.
    /// </summary>
    public static Marginal Fit(IEnumerable<double> values, double[] weights)
    {
        var masses = values.Zip(weights).Where(pair => !double.IsNaN(pair.First))
            .GroupBy(pair => pair.First, pair => pair.Second)
            .Select(same => (Value: same.Key, Weight: same.Sum()))
            .OrderBy(mass => mass.Value)
            .ToList();
        var knots = new List<(double Value, double Score)>();
        double total = masses.Sum(mass => mass.Weight);
        double below = 0;
        foreach (var (value, weight) in masses)
        {
            double score = Normal.InvCDF(0, 1, Math.Clamp((below + (weight / 2)) / total, 1e-6, 1 - 1e-6));
            if (knots.Count == 0 || score >= knots[^1].Score + ScoreStep)
                knots.Add((value, score));
            below += weight;
        }

        return new([.. knots.Select(knot => knot.Value)], [.. knots.Select(knot => knot.Score)]);
    }

    public double Score(double value) => Follow(Values, Scores, value, 1 / Slope());

    public double Value(double score) => Follow(Scores, Values, score, Slope());

    // Beyond what was seen the line goes on at its overall slope, which is steadier than that of its last piece.
    private double Slope() =>
        Values.Length > 1 ? Math.Max(LeastSlope, (Values[^1] - Values[0]) / (Scores[^1] - Scores[0])) : LeastSlope;

    private static double Follow(double[] from, double[] to, double at, double slopeOutside)
    {
        if (double.IsNaN(at) || at <= from[0])
            return to[0] + ((at - from[0]) * slopeOutside);
        if (at >= from[^1])
            return to[^1] + ((at - from[^1]) * slopeOutside);
        int found = Array.BinarySearch(from, at);
        int next = found < 0 ? ~found : found;
        return double.Lerp(to[next - 1], to[next], (at - from[next - 1]) / (from[next] - from[next - 1]));
    }
}
