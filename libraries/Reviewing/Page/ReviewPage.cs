using System.Globalization;
using RailOps.Charts.Drawing;
using RailOps.Reporting.Html;
using RailOps.Reviewing.Past;
using static RailOps.Reporting.Html.HtmlPage;
using static RailOps.Reporting.Words;

namespace RailOps.Reviewing.Page;

/// <summary>A review as one page that needs no script and no other file.</summary>
public static class ReviewPage
{
    public static void Write(DayReview review, ReplayNotes notes, Stream stream)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        Of(review, notes).WriteTo(writer);
    }

    private static Markup Of(DayReview review, ReplayNotes notes)
    {
        var day = review.Day;
        string date = day.Date.ToString("dddd d MMMM yyyy", CultureInfo.InvariantCulture);
        PageSection[] sections =
        [
            new("happened", "What happened", HappenedSection.Of(review)),
            new("incidents", "Delay minutes by incident", new IncidentSection(review).ToHtml()),
            new("expected", "Expected times", ForecastSection.Of(review.Forecasts)),
            new("advice", "What RailOps would have advised", new AdviceSection(review).ToHtml()),
            new("replay", "About this replay", ReplaySection.Of(review, notes)),
        ];
        return HtmlPage.Of(
            $"Review of {date}",
            $"{day.Railway.Name} · {day.Span(review.Period)}",
            "The day was replayed in shadow mode. RailOps heard of each movement as it happened, and no train"
                + " followed its advice.",
            Lead(review, notes),
            sections,
            "Point at a line or a bar for details.");
    }

    private static Markup Lead(DayReview review, ReplayNotes notes)
    {
        var lead = new Markup();
        if (notes.FailedSteps > 0)
        {
            string failed = $"{Count(notes.FailedSteps, "step")} of the replay gave no plan";
            lead.Add($"<div class='card poor warning'><h3><a href='#replay'>⚠ {failed}</a></h3></div>\n");
        }

        lead.Add($"<div class='card'><h3>In short</h3>");
        foreach (string sentence in ReviewSummary.Of(review))
            lead.Add($"<p>{sentence}</p>");
        return lead.Add($"</div>\n<dl class='headline'>{Tiles(review)}</dl>\n");
    }

    private static Markup Tiles(DayReview review)
    {
        var punctuality = review.Punctuality;
        string within = $"arrivals less than {Duration(Punctuality.Late)} late";
        string incidents = $"with {Count(review.Attribution.Incidents.Count, "incident")}";
        string unseen = $"{Number(punctuality.Unseen.Count)} more were not";
        var tiles = new Markup()
            .Add($"{Tile("Trains seen", Number(punctuality.TrainsSeen), unseen)}")
            .Add($"{Tile("On time", punctuality.OnTime is { } share ? Percent(share) : "–", within)}")
            .Add($"{Tile("Delay minutes", ReviewWords.Minutes(review.Attribution.Seconds), incidents)}");
        if (punctuality.LateTrains is [var latest, ..])
        {
            string train = $"train {review.Day.Railway.NameOfTrain(latest.Train)}";
            tiles.Add($"{Tile("Largest delay", $"{ReviewWords.Minutes(latest.Seconds)} min", train)}");
        }

        if (review.Forecasts.Overall is { } accuracy)
        {
            string baseline = $"{accuracy.Baseline:0} s if each delay stays";
            string mood = Math.Round(accuracy.Error) <= Math.Round(accuracy.Baseline) ? "good" : "bad";
            tiles.Add($"{Tile("Forecast error", $"{accuracy.Error:0} s", baseline, mood)}");
        }

        return tiles.Add($"{Tile("Trains to change", Number(review.Advice.TrainsChanged), "by the advice")}");
    }
}
