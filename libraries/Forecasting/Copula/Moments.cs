namespace RailOps.Forecasting;

/// <summary>
/// Weighted statistics of two variables over the rows in which neither is NaN. The mean and variance are the first's.
/// </summary>
internal readonly record struct Moments(int Count, double Mean, double Variance, double Correlation)
{
    public const double NoVariance = 1e-9;

    public static Moments Of(double[] first, double[] second, double[] weights)
    {
        double total = 0;
        double x = 0;
        double y = 0;
        double xx = 0;
        double yy = 0;
        double xy = 0;
        int count = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            var a = first[row];
            var b = second[row];
            var weight = weights[row];
            if (double.IsNaN(a) || double.IsNaN(b))
                continue;
            count = count + 1;
            total = total + weight;
            x = x + (weight * a);
            y = y + (weight * b);
            xx = xx + (weight * a * a);
            yy = yy + (weight * b * b);
            xy = xy + (weight * a * b);
        }

        x = x / total;
        y = y / total;
        xx = (xx / total) - (x * x);
        yy = (yy / total) - (y * y);
        xy = (xy / total) - (x * y);
        return new(count, x, xx, xx > NoVariance && yy > NoVariance ? xy / Math.Sqrt(xx * yy) : 0);
    }
}
