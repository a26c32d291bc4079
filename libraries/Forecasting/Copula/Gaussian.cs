using MathNet.Numerics.Distributions;

namespace RailOps.Forecasting;

/// <summary>A normal distribution.</summary>
internal readonly record struct Gaussian(double Mean, double Variance)
{
    private const double FarOut = 20;

    public double Quantile(double p) => Normal.InvCDF(Mean, Math.Sqrt(Variance), p);

    /// <summary>The quantile of its part above a floor.</summary>
    public double QuantileAbove(double floor, double p)
    {
        // The tail's mass would underflow far out, where its density alone is exact enough.
        double deviation = Math.Sqrt(Variance);
        double above = (floor - Mean) / deviation;
        return Mean + (deviation * (above > FarOut
            ? Math.Sqrt((above * above) - (2 * Math.Log(1 - p)))
            : -Normal.InvCDF(0, 1, (1 - p) * Normal.CDF(0, 1, -above))));
    }
}
