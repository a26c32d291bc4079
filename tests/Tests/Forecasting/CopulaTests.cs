using MathNet.Numerics.Distributions;
using RailOps.Charts;
using RailOps.Forecasting;

namespace RailOps.Tests.Forecasting;

/// <summary>The Dutch records have no stages, so these recover what was put into generated ones.</summary>
public class CopulaTests
{
    private static readonly TrainedModel Model = Training.Run(Generated.History(6000), ForecastMethod.Copula).Model;

    // One deviation far from the workshop, with the crew on call at home.
    private static readonly DisruptionFacts Distant = new(new DateTime(2025, 3, 5, 12, 0, 0), 0)
    {
        Factors = new Dictionary<string, string>
        {
            ["Distance km"] = $"{Generated.Distance(1)}",
            ["on_call"] = "TRUE",
            ["contract"] = "Standard",
        },
    };

    [Fact]
    public void The_true_arcs_are_found_with_their_weights_and_no_others()
    {
        Dependence[] truth =
        [
            new("cause", "repair", Generated.OfCause),
            new("contract", "repair", Generated.OfContract),
            new("distance_km", "latency", Generated.OfDistance),
            new("latency", "repair", Generated.OfLatency),
            new("on_call", "latency", Generated.OfOnCall),
        ];
        var found = Model.Copula.Arcs.OrderBy(arc => arc.From, StringComparer.Ordinal).ToList();

        Assert.Equal(truth.Select(arc => (arc.From, arc.To)), found.Select(arc => (arc.From, arc.To)));
        Assert.All(truth.Zip(found), pair => Assert.Equal(pair.First.Weight, pair.Second.Weight, tolerance: 0.03));
    }

    [Theory]
    [InlineData(0, null, null)]
    [InlineData(0, null, 0)]
    [InlineData(45, null, null)]
    [InlineData(20, 20.0, null)]
    [InlineData(60, 60.0, null)]
    [InlineData(35, 20.0, 3)]
    [InlineData(100, 20.0, 3)]
    public void Each_piece_of_news_gives_the_distribution_that_the_generator_has(
        double elapsed, double? arrived, int? cause)
    {
        var random = new Random(2);
        var truth = Enumerable.Range(0, 50_000).Select(_ => Draw())
            .Where(drawn => drawn.Length > elapsed && (arrived is not null || drawn.Latency > elapsed))
            .Select(drawn => drawn.Length - elapsed)
            .ToList();
        string? found = cause is { } index ? Generated.Causes[index].Name : null;
        var remaining = new Forecaster(Model).Predict(
            Distant with { ElapsedMinutes = elapsed, CrewArrivedMinutes = arrived, Cause = found });

        foreach (double p in (double[])[0.1, 0.5, 0.9])
        {
            double expected = BoxPlots.Quantile(truth, p);
            Assert.Equal(expected, remaining.Quantile(p), tolerance: Math.Max(1, expected / 10));
        }

        Assert.InRange(remaining.Mean / truth.Average(), 0.9, 1.1);

        (double Latency, double Length) Draw()
        {
            double score = arrived is { } minutes
                ? Math.Log(minutes / Generated.Latency(0)) / Math.Log(Generated.Latency(1) / Generated.Latency(0))
                : Generated.LatencyScore(distance: 1, onCall: 1, Normal.Sample(random, 0, 1));
            double repair = Generated.RepairScore(
                Generated.Causes[cause ?? random.Next(4)].Score, 0, score, Normal.Sample(random, 0, 1));
            return (Generated.Latency(score), Generated.Latency(score) + Generated.Repair(repair));
        }
    }

    [Fact]
    public void A_factor_that_is_not_given_widens_the_forecast()
    {
        var forecaster = new Forecaster(Model);
        var onSite = Distant with { ElapsedMinutes = 20, CrewArrivedMinutes = 20 };
        var known = forecaster.Predict(onSite with { Cause = "points failure" });
        var unknown = forecaster.Predict(onSite);

        Assert.True(unknown.Quantile(0.9) / unknown.Quantile(0.1) > 1.3 * known.Quantile(0.9) / known.Quantile(0.1));
    }

    [Fact]
    public void Without_arrivals_the_length_is_one_stage()
    {
        var unstaged = Generated.History(1000).Disruptions
            .Select(past => past with { Facts = past.Facts with { CrewArrivedMinutes = null } });
        var network = Training.Run(History.Of(unstaged, Generated.Columns), ForecastMethod.Copula).Model.Copula;

        Assert.Equal("length", Assert.Single(network.Stages).Name);
        Assert.Equal(["cause", "distance_km"], network.Arcs.Take(2).Select(arc => arc.From).Order());
    }
}
