using RailOps.Reviewing.Past;
using RailOps.Reviewing.Replayed;
using static RailOps.Reporting.Words;
using static RailOps.Reviewing.ReviewWords;

namespace RailOps.Reviewing;

/// <summary>A review in a few sentences, for the top of its page and for the terminal.</summary>
public static class ReviewSummary
{
    public static IEnumerable<string> Of(DayReview review) =>
        new[] { Running(review), Worst(review), Expected(review.Forecasts), Advised(review) }.OfType<string>();

    private static string Running(DayReview review)
    {
        var punctuality = review.Punctuality;
        string onTime = punctuality.OnTime is { } share
            ? $", and {Percent(share)} of their arrivals were less than {Duration(Punctuality.Late)} late"
            : "";
        string were = punctuality.TrainsSeen == 1 ? "was" : "were";
        return $"{Count(punctuality.TrainsSeen, "train")} {were} seen{onTime}."
            + $" Trains lost {Minutes(review.Attribution.Seconds)} delay minutes.";
    }

    private static string Worst(DayReview review)
    {
        if (review.Attribution.Incidents is not [var worst, ..])
            return "No incident stands out.";
        string missing = worst.Missing.Count == 0
            ? ""
            : $" Another {Count(worst.Missing.Count, "train")} due there did not come, as far as the record shows.";
        return $"The worst incident: {worst.Name}, {review.Day.Span(worst.When)}."
            + $" It cost {Count(worst.Trains, "train")} {Minutes(worst.Seconds)} delay minutes.{missing}";
    }

    private static string? Expected(ForecastScore score) => score.Overall is not { } accuracy
        ? null
        : $"Expected arrivals {ForecastScore.Nearest / 60} to {ForecastScore.Furthest / 60} min ahead were out by"
            + $" {accuracy.Error:0} s on average, against {accuracy.Baseline:0} s if each delay is taken to stay as it"
            + $" is. {Percent(accuracy.Held)} came within their stated range.";

    private static string Advised(DayReview review)
    {
        var log = review.Advice;
        string changed = Count(log.TrainsChanged, "train");
        string advised = $"RailOps would have cancelled, turned or otherwise changed {changed}, and advised"
            + $" {Count(log.All.Count(advice => !advice.IsMajor), "lesser step")} such as holds and platforms.";
        return log.Best is { Gain: { } gain } best
            ? $"{advised} Its estimated gain was largest at {review.Day.At(best.Time)}: {Tell(gain.NextHour)}."
            : advised;
    }
}
