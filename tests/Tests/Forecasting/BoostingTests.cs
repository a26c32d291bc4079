using RailOps.Forecasting;

namespace RailOps.Tests.Forecasting;

public class BoostingTests
{
    public BoostingTests() => Assert.SkipWhen(LightGbm.Obstacle is not null, LightGbm.Obstacle ?? "");

    [Fact]
    public void Trees_that_are_read_back_follow_thresholds_categories_and_missing_values()
    {
        float[] numbers = [-2, 1, 3, 5, float.NaN];
        float[] categories = [.. Enumerable.Range(0, 40).Select(category => (float)category), float.NaN];
        var rows = categories.SelectMany(category =>
            numbers.Select(number => (Number: number, Category: category))).ToList();
        var many = Enumerable.Repeat(rows, 30).SelectMany(copy => copy).ToList();
        var examples = new Examples(
            [.. many.SelectMany(row => (float[])[row.Number, row.Category])],
            [.. many.Select(row => IsYes(row) ? 1f : 0)],
            [.. many.Select(_ => 1f)],
            new double[many.Count]);
        var trees = LightGbm.Grow(
            examples, null, 30,
            "objective=binary learning_rate=0.3 categorical_feature=1 min_data_per_group=1 num_threads=1 verbosity=-1");

        foreach (var same in rows.Chunk(numbers.Length))
        {
            double[] sums = new double[same.Length];
            foreach (var tree in trees)
            {
                tree.Add(
                    [.. same.SelectMany(row => (float[])[row.Number, row.Category])], chosen: 0b11111, varying: 1,
                    sums);
            }

            Assert.Equal(same.Select(IsYes), sums.Select(sum => sum > 0));
        }

        static bool IsYes((float Number, float Category) row) => row.Number is 1 or float.NaN ^ (row.Category % 3 == 0);
    }

    [Fact]
    public void An_end_that_follows_the_clock_is_learnt_and_the_blend_leans_on_the_trees_for_it()
    {
        var random = new Random(3);
        var disruptions = Enumerable.Range(0, 1200)
            .Select(day => new DateTime(2020, 1, 1, 8, 0, 0).AddDays(day).AddMinutes(random.Next(240)))
            .Select((start, day) => day % 2 == 0
                ? new PastDisruption(
                    new(start, 0) { Cause = "works" }, (start.Date.AddHours(13) - start).TotalMinutes + random.Next(20))
                : new PastDisruption(new(start, 0) { Cause = "door" }, 1 + random.Next(30)));
        var (model, validation) = Training.Run(History.Of(disruptions, Columns.Default));
        var forecaster = new Forecaster(model);

        Assert.Equal(new DateTime(2020, 1, 1).AddDays(960), validation!.From.Date);
        Assert.True(validation.Boosted < validation.Copula && model.BoostedShare > 0.5);
        Assert.InRange(Median("works", hour: 9, elapsed: 0), 220, 280);
        Assert.InRange(Median("works", hour: 11, elapsed: 0), 110, 150);
        Assert.InRange(Median("works", hour: 11, elapsed: 60), 50, 90);
        Assert.InRange(Median("door", hour: 11, elapsed: 0), 5, 25);

        // By now it cannot be a door.
        Assert.InRange(Median(null, hour: 9, elapsed: 60), 150, 230);

        double Median(string? cause, int hour, double elapsed) =>
            forecaster.Predict(new(new DateTime(2024, 1, 3, hour, 0, 0), elapsed) { Cause = cause }).Quantile(0.5);
    }

    [Fact]
    public void The_blend_leans_on_the_copula_where_stages_matter() =>
        Assert.InRange(Training.Run(Generated.History(800)).Model.BoostedShare, 0, 0.4);

    [Fact]
    public void Whole_minutes_count_as_rounded_even_beside_a_length_in_seconds()
    {
        var exact = Generated.History(300).Disruptions;
        var rounded = exact.Select((past, row) => row == 0 ? past : past with { Minutes = Math.Ceiling(past.Minutes) });

        Assert.Equal((0, 0.5), (Rounding(exact), Rounding(rounded)));

        static double Rounding(IEnumerable<PastDisruption> disruptions) =>
            Training.Run(History.Of(disruptions, Columns.Default), ForecastMethod.Boosted).Model.Boosted!.Rounding;
    }

    [Fact]
    public void An_even_rate_of_ending_gives_the_same_wait_whenever_it_is_asked()
    {
        double[] hazards =
        [
            .. Enumerable.Range(0, Periods.Count).Select(period => (Periods.End(period) - Periods.Begin(period)) / 50),
        ];

        Assert.All(
            [0, 7, 30, 333], elapsed => Assert.Equal(50 * Math.Log(4), Periods.After(elapsed, hazards)(0.75), 6));
    }

    [Fact]
    public void A_Dutch_year_forecasts_the_next_better_than_the_copula_and_with_honest_intervals()
    {
        var model = Training.Run(Read(2021)).Model;
        var test = Read(2022).Disruptions.Where((_, row) => row % 3 == 0).ToList();
        var blend = ForecastEvaluation.Of(new Forecaster(model), test);
        var copula = ForecastEvaluation.Of(new Forecaster(model with { Boosted = null }), test);

        Assert.Equal("broken down train", model.Causes[0]);
        Assert.All(blend.Zip(copula), pair => Assert.True(pair.First.Pinball < 0.99 * pair.Second.Pinball));
        Assert.All(blend, score => Assert.InRange(score.Coverage!.Value, 0.75, 0.86));

        static History Read(int year) =>
            HistoryFile.Read([Places.Shared($"data/disruptions/disruptions-{year}.csv.gz")], Columns.Default);
    }
}
