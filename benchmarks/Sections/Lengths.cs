using System.Diagnostics;
using RailOps.Charts;
using RailOps.Forecasting;

namespace RailOps.Benchmarks.Sections;

/// <summary>Forecasts the lengths of a year's Dutch disruptions from those of the years before.</summary>
internal static class Lengths
{
    private const int FirstYear = 2011, LeastOfACause = 20;

    public static string Run(Bench bench)
    {
        int[] tested = bench.Quick ? [2022] : [2021, 2022, 2023];
        var years = Array.ConvertAll(tested, year => bench.Measure($"lengths.{year}", () => Measure(year)));
        return Figures.Table(
                "Year | Forecast | Pinball at 0 min | 30 min | 60 min | Coverage at 0 min | 30 min | 60 min",
                years.SelectMany(year => year.Results.Select(result => $"{year.Number} | {result.Name}"
                    + string.Concat(result.Scores.Select(score => $" | {score.Pinball:0.00}"))
                    + string.Concat(result.Scores.Select(score => $" | {Figures.Percent(score.Coverage)}")))))
            + "\n\n"
            + Figures.Table(
                "Year | Trained on | Tested on | Boosted share | Training, s | Of processor time | Prediction,"
                    + " median ms | 99th percentile",
                years.Select(year => $"{year.Number} | {year.Trained:#,0} | {year.Results[0].Scores[0].Disruptions:#,0}"
                    + $" | {year.BoostedShare:0%} | {year.Seconds:0} | {year.ProcessorSeconds:0}"
                    + $" | {year.Milliseconds.Median():0.00} | {BoxPlots.Quantile(year.Milliseconds, 0.99):0.00}"));
    }

    private static Year Measure(int year)
    {
        var clock = Stopwatch.StartNew();
        var used = Environment.CpuUsage.TotalTime;
        var history = Read(Enumerable.Range(FirstYear, year - FirstYear));
        var model = Training.Run(history).Model;
        var seconds = clock.Elapsed.TotalSeconds;
        var processorSeconds = (Environment.CpuUsage.TotalTime - used).TotalSeconds;

        var test = Read([year]).Disruptions;
        var forecaster = new Forecaster(model);
        var boosted = model.Boosted is null
            ? Training.Run(history, ForecastMethod.Boosted).Model
            : model with { BoostedShare = 1 };
        Result[] results =
        [
            new("Quantiles per cause", ForecastEvaluation.Of(PerCause(history), test)),
            new("Copula alone", ForecastEvaluation.Of(new Forecaster(model with { BoostedShare = 0 }), test)),
            new("Boosted alone", ForecastEvaluation.Of(new Forecaster(boosted), test)),
            new("**As trained**", ForecastEvaluation.Of(forecaster, test)),
            new("Not told the stations", ForecastEvaluation.Of(
                known => forecaster.Predict(known with { Stations = [] }).Quantile, test)),
            new("Not told the cause", ForecastEvaluation.Of(
                known => forecaster.Predict(known with { Cause = null }).Quantile, test)),
        ];
        double[] milliseconds = [.. test.Select(past =>
        {
            clock.Restart();
            _ = forecaster.Predict(past.KnownAfter(0)).Mean;
            return clock.Elapsed.TotalMilliseconds;
        })];
        return new(year, model.Disruptions, model.BoostedShare, seconds, processorSeconds, milliseconds, results);
    }

    private static History Read(IEnumerable<int> years) =>
        HistoryFile.Read(
            years.Select(year => $"{Bench.Shared}/data/disruptions/disruptions-{year}.csv.gz"), Columns.Default);

    // The baseline: what remained of the earlier disruptions with the same cause, or of all where those are few.
    private static Func<DisruptionFacts, Quantiles> PerCause(History history)
    {
        var known = new Dictionary<(string? Cause, double Elapsed, double P), double>();
        return incident => p => known.TryGetValue((incident.Cause, incident.ElapsedMinutes, p), out double quantile)
            ? quantile
            : known[(incident.Cause, incident.ElapsedMinutes, p)] = BoxPlots.Quantile(Alike(incident), p)
                - incident.ElapsedMinutes;

        IEnumerable<double> Alike(DisruptionFacts incident)
        {
            var open = history.Disruptions.Where(past => past.Minutes > incident.ElapsedMinutes).ToList();
            var same = open.FindAll(past => past.Facts.Cause == incident.Cause);
            return (same.Count < LeastOfACause ? open : same)
                .Select(past => Math.Min(past.Minutes, ForecastEvaluation.CapMinutes));
        }
    }

    private sealed record Result(string Name, Score[] Scores);

    private sealed record Year(
        int Number, int Trained, double BoostedShare, double Seconds, double ProcessorSeconds, double[] Milliseconds,
        Result[] Results);
}
