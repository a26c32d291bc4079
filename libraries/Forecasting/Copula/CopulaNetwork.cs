using MathNet.Numerics.LinearAlgebra;

namespace RailOps.Forecasting;

/// <summary>
/// A part of a disruption: its latency or its repair, or its whole length where the data has no stages.
/// </summary>
/// <param name="LogMinutes">
/// The distribution of log(1 + minutes), which gives lengths beyond those seen a log-normal tail.
/// </param>
/// <param name="Effects">They put the categories in the order of their lengths in this stage.</param>
public sealed record Stage(string Name, Marginal LogMinutes, Effects Effects)
{
    public double Score(double minutes) => LogMinutes.Score(double.LogP1(minutes));

    public double Minutes(double score) =>
        Math.Clamp(double.ExpM1(LogMinutes.Value(score)), 0, 2 * Remaining.MostMinutes);
}

/// <summary>A trait as a standard normal variable.</summary>
/// <param name="Stage">The one whose effects give its value.</param>
public sealed record FactorNode(int Stage, int Trait, Marginal Marginal)
{
    /// <summary>A value beyond those seen counts as the nearest that was.</summary>
    public double Score(double value) => Marginal.Score(Math.Clamp(value, Marginal.Values[0], Marginal.Values[^1]));
}

/// <param name="Weight">By how much the normal score of its head rises with that of its tail.</param>
public sealed record Dependence(string From, string To, double Weight);

/// <summary>
/// A Bayesian network whose variables are joined by a Gaussian copula, after section 6.3.1 of Ghaemi (2018).
/// </summary>
/// <param name="Correlations">Those that the arcs imply, between the factors and then the stages.</param>
public sealed record CopulaNetwork(FactorNode[] Factors, Stage[] Stages, Dependence[] Arcs, double[][] Correlations)
{
    private const int LatticePoints = 987, LatticeStride = 610;

    public Quantiles Predict(DisruptionFacts incident)
    {
        var (means, covariance) = StagesGiven(incident);
        var first = new Gaussian(means[0], covariance[0, 0]);
        var elapsed = incident.ElapsedMinutes;
        if (Stages is not [var latency, var repair])
            return Outlasting(Stages[0], first, elapsed);
        if (incident.CrewArrivedMinutes is { } arrived)
            return Outlasting(repair, RepairAfter(latency.Score(arrived)), elapsed - arrived);

        // The sum of the stages has no closed form. A Fibonacci lattice covers both more evenly than random draws, and
        // always alike.
        double[] sums = new double[LatticePoints];
        for (int point = 0; point < LatticePoints; point++)
        {
            double score = first.QuantileAbove(
                elapsed > 0 ? latency.Score(elapsed) : double.NegativeInfinity, Share(point));
            sums[point] = Math.Max(0, latency.Minutes(score) - elapsed)
                + repair.Minutes(RepairAfter(score).Quantile(Share(point * LatticeStride % LatticePoints)));
        }

        Array.Sort(sums);
        return p => sums[(int)(p * LatticePoints)];

        Gaussian RepairAfter(double latencyScore)
        {
            double slope = covariance[0, 1] / covariance[0, 0];
            return new(means[1] + (slope * (latencyScore - means[0])), covariance[1, 1] - (slope * covariance[0, 1]));
        }

        static double Share(int point) => (point + 0.5) / LatticePoints;
    }

    private static Quantiles Outlasting(Stage stage, Gaussian score, double minutes) =>
        p => stage.Minutes(score.QuantileAbove(stage.Score(minutes), p)) - minutes;

    // A factor that is not known is left out, which integrates over it.
    private (Vector<double> Means, Matrix<double> Covariance) StagesGiven(DisruptionFacts incident)
    {
        double[][] values = Array.ConvertAll(Stages, stage => stage.Effects.Of(incident));
        double[] scores = Array.ConvertAll(Factors, factor => factor.Score(values[factor.Stage][factor.Trait]));
        int[] known = [.. Enumerable.Range(0, Factors.Length).Where(factor => !double.IsNaN(scores[factor]))];
        int[] stages = [.. Enumerable.Range(Factors.Length, Stages.Length)];
        if (known.Length == 0)
            return (CreateVector.Dense<double>(stages.Length), Between(stages, stages));
        var weights = Between(known, known).Cholesky().Solve(Between(known, stages)).Transpose();
        return (
            weights * CreateVector.Dense(known.Length, k => scores[known[k]]),
            Between(stages, stages) - (weights * Between(known, stages)));
    }

    private Matrix<double> Between(int[] rows, int[] columns) =>
        CreateMatrix.Dense(rows.Length, columns.Length, (row, column) => Correlations[rows[row]][columns[column]]);
}
