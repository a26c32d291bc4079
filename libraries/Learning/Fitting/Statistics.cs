using MathNet.Numerics.LinearAlgebra;

namespace RailOps.Learning;

/// <summary>Estimates that a few wild times do not move.</summary>
internal static class Statistics
{
    private const int Rounds = 30;

    /// <summary>A miss below this many seconds counts as this, so that no row outweighs all others.</summary>
    private const double SmallestMiss = 5;

    /// <summary>The mean of the middle half of the values. With few values it is steadier than the median.</summary>
    public static double MiddleMean(IReadOnlyCollection<int> values) =>
        values.Order().Skip(values.Count / 4).SkipLast(values.Count / 4).Average();

    /// <summary>The middle mean, drawn towards a guess that counts for so many values.</summary>
    public static double Tempered(IReadOnlyCollection<int> values, double guess, double weightOfGuess) =>
        ((MiddleMean(values) * values.Count) + (guess * weightOfGuess)) / (values.Count + weightOfGuess);

    /// <summary>
    /// Linear quantile regression, by reweighted least squares. A factor of which the rows say little keeps nearly the
    /// weight that it starts with.
    /// </summary>
    /// <param name="pull">How many typical rows the starting weights count for.</param>
    public static double[] Regress(
        IReadOnlyList<(double[] Factors, double Value)> rows, double quantile, double[] start, double pull)
    {
        int size = start.Length;
        double[] weights = start;
        for (int round = 0; round < Rounds && rows.Count > 0; round++)
        {
            double[,] products = new double[size, size];
            double[] sums = new double[size];
            foreach (var (factors, value) in rows)
            {
                double miss = value;
                for (int one = 0; one < size; one++)
                    miss -= factors[one] * weights[one];
                double share = (miss > 0 ? quantile : 1 - quantile) / Math.Max(Math.Abs(miss), SmallestMiss);
                for (int one = 0; one < size; one++)
                {
                    sums[one] += share * factors[one] * value;
                    for (int other = 0; other < size; other++)
                        products[one, other] += share * factors[one] * factors[other];
                }
            }

            for (int one = 0; one < size; one++)
            {
                double stiffness = (pull * products[one, one] / rows.Count) + 1;
                products[one, one] += stiffness;
                sums[one] += stiffness * start[one];
            }

            weights = [.. Matrix<double>.Build.DenseOfArray(products).Solve(Vector<double>.Build.Dense(sums))];
        }

        return Array.ConvertAll(weights, weight => Math.Round(weight, 3));
    }
}
