using MathNet.Numerics.LinearAlgebra;

namespace RailOps.Forecasting;

/// <summary>
/// Fits the network: arcs lead from the factors to each stage and from latency to repair, where the data bears them
/// out.
/// </summary>
internal static class CopulaFitting
{
    public const int LeastDisruptions = 10;

    private const int LeastKnown = 8;
    private const double LeastEigenvalue = 0.01;

    public static CopulaNetwork Fit(Sample sample)
    {
        var staged = Array.FindAll(sample.Disruptions, past => past.Facts.CrewArrivedMinutes is not null);
        return staged.Length >= Math.Max(LeastDisruptions, sample.Count / 2)
            ? Fit(new Sample(staged, sample.Traits),
                [
                    ("latency", Latency), ("repair", past => past.Minutes - Latency(past)),
                ])
            : Fit(sample, [("length", past => past.Minutes)]);

        static double Latency(PastDisruption past) => past.Facts.CrewArrivedMinutes.GetValueOrDefault();
    }

    private static CopulaNetwork Fit(Sample sample, (string Name, Func<PastDisruption, double> Minutes)[] parts)
    {
        var stages = new List<Stage>();
        var stageScores = new List<double[]>();
        var factors = new List<FactorNode>();
        var factorScores = new List<double[]>();
        foreach (var (name, minutes) in parts)
        {
            double[] logs = Array.ConvertAll(sample.Disruptions, past => double.LogP1(minutes(past)));
            var marginal = Marginal.Fit(logs, sample.Weights);
            stageScores.Add(Array.ConvertAll(logs, marginal.Score));
            var (effects, heldOut) = Effects.Fit(sample, stageScores[^1]);
            double[][] rows = [.. sample.Disruptions.Select((past, row) => heldOut[row].Of(past.Facts))];

            // A number is one node for both stages, but categories fall in another order for each.
            foreach (var (t, trait) in sample.Traits.Index()
                .Where(trait => stages.Count == 0 || !trait.Item.IsNumber()))
            {
                double[] values = Array.ConvertAll(rows, row => row[t]);
                if (Standardised(values, sample.Weights, byRank: trait.IsNumber()) is not { } scale)
                    continue;
                factors.Add(new(stages.Count, t, scale));
                factorScores.Add(Array.ConvertAll(values, factors[^1].Score));
            }

            stages.Add(new(name, marginal, effects));
        }

        return Connect(sample, factors, [.. stages], [.. factorScores, .. stageScores]);
    }

    private static CopulaNetwork Connect(Sample sample, List<FactorNode> factors, Stage[] stages, double[][] scores)
    {
        var seen = CorrelationsOf(scores, sample.Weights);
        var implied = seen.Clone();
        string[] names =
            [.. factors.Select(factor => sample.Traits[factor.Trait].Name), .. stages.Select(stage => stage.Name)];
        int[] known = Array.ConvertAll(scores, column => column.Count(score => !double.IsNaN(score)));
        var arcs = new List<Dependence>();
        var used = new SortedSet<int>();
        foreach (int node in Enumerable.Range(factors.Count, stages.Length))
        {
            var candidates = Enumerable.Range(0, node).Where(other => other >= factors.Count
                || factors[other].Stage == node - factors.Count || sample.Traits[factors[other].Trait].IsNumber());
            int[] parents = ChooseParents(seen, node, [.. candidates], known);
            var (weights, unexplained) = Regress(seen, node, parents);
            double[] with =
            [
                .. Enumerable.Range(0, node)
                    .Select(other => parents.Zip(weights, (p, w) => w * implied[p, other]).Sum()),
            ];
            double deviation =
                Math.Sqrt(unexplained + parents.Zip(weights, (parent, weight) => weight * with[parent]).Sum());
            for (int other = 0; other < node; other++)
                implied[node, other] = implied[other, node] = with[other] / deviation;
            arcs.AddRange(
                parents.Zip(
                    weights, (parent, weight) => new Dependence(names[parent], names[node], weight / deviation)));
            used.UnionWith([.. parents, node]);
        }

        return new(
            [.. factors.Where((_, node) => used.Contains(node))],
            stages,
            [.. arcs],
            [.. used.Select(row => used.Select(column => implied[row, column]).ToArray())]);
    }

    // The best parent is added for as long as the Bayesian information criterion improves.
    private static int[] ChooseParents(Matrix<double> seen, int node, List<int> candidates, int[] known)
    {
        int[] parents = [];
        while (candidates.Count > 0 && candidates.MaxBy(Gain) is var best && Gain(best) > 0)
        {
            parents = [.. parents, best];
            candidates.Remove(best);
        }

        return parents;

        double Gain(int candidate) =>
            (known[candidate] * Math.Log(Unexplained(parents) / Unexplained([.. parents, candidate])))
                - Math.Log(known[candidate]);

        double Unexplained(int[] by) => Regress(seen, node, by).Unexplained;
    }

    private static (double[] Weights, double Unexplained) Regress(Matrix<double> seen, int node, int[] parents)
    {
        if (parents.Length == 0)
            return ([], 1);
        var with = CreateVector.Dense(parents.Length, p => seen[parents[p], node]);
        var weights = CreateMatrix.Dense(parents.Length, parents.Length, (p, q) => seen[parents[p], parents[q]])
            .Cholesky().Solve(with);
        return (weights.ToArray(), 1 - (weights * with));
    }

    // Each pair's correlation is estimated from the disruptions that have both values. Such estimates can contradict
    // each other, and are shrunk until they do not.
    private static Matrix<double> CorrelationsOf(double[][] scores, double[] weights)
    {
        var identity = CreateMatrix.DenseIdentity<double>(scores.Length);
        var seen = identity.Clone();
        for (int a = 0; a < scores.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                seen[a, b] = seen[b, a] = Moments.Of(scores[a], scores[b], weights) is { Count: >= LeastKnown } both
                    ? both.Correlation
                    : 0;
            }
        }

        double least = seen.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
        double shrink = least < LeastEigenvalue ? (LeastEigenvalue - least) / (1 - least) : 0;
        return ((1 - shrink) * seen) + (shrink * identity);
    }

    // The result is null for a trait that is seldom known or never varies. Effects are on the scale of normal scores
    // already, and need no ranks.
    private static Marginal? Standardised(double[] values, double[] weights, bool byRank)
    {
        double[] known = Array.FindAll(values, value => !double.IsNaN(value));
        if (known.Length < LeastKnown || known.Min() == known.Max())
            return null;
        var plain = byRank
            ? Marginal.Fit(values, weights)
            : new([known.Min(), known.Max()], [known.Min(), known.Max()]);
        double[] scores = Array.ConvertAll(values, new FactorNode(0, 0, plain).Score);
        var (_, mean, variance, _) = Moments.Of(scores, scores, weights);
        return variance < Moments.NoVariance
            ? null
            : plain with { Scores = Array.ConvertAll(plain.Scores, score => (score - mean) / Math.Sqrt(variance)) };
    }
}
