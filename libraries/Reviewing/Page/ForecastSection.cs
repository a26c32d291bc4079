using RailOps.Charts.Drawing;
using RailOps.Learning;
using RailOps.Reviewing.Past;
using RailOps.Reviewing.Replayed;
using static RailOps.Reporting.Html.ReportTables;
using static RailOps.Reporting.Words;
using static RailOps.Reviewing.Page.Blocks;

namespace RailOps.Reviewing.Page;

/// <summary>How good the expected arrivals were, by how far ahead they lay.</summary>
internal static class ForecastSection
{
    private static readonly int[] MinutesAhead = [0, 5, 15, 30, 60, ForecastScore.Horizon / 60];

    private static readonly string[] Headings =
    [
        "Ahead", "Forecasts", "Error of RailOps", "If the delay stays as it is", "RailOps's error is",
        "Stated range", "Came within it",
    ];

    public static Markup Of(ForecastScore score)
    {
        string overall = $"All, {ForecastScore.Nearest / 60} to {ForecastScore.Furthest / 60} min";
        (string Name, ForecastErrors? Errors)[] groups =
        [
            .. MinutesAhead.Zip(
                MinutesAhead.Skip(1), (least, most) => ($"{least} to {most} min", score.Ahead(60 * least, 60 * most))),
            (overall, score.Overall),
            ($"Of those, trains already {Duration(Punctuality.Late)} late", score.OfLateTrains),
        ];
        var rows = groups.Where(group => group.Errors is not null).Select(group => Row(group.Name, group.Errors!))
            .ToList();
        if (rows is [])
            return Card(Paragraph("No train was under way and seen to arrive again, so there is nothing to score."));
        string method = $"Every {Duration(ForecastScore.Interval)}, the times that passengers would have been given for"
            + " each train under way are held against its real arrivals at stops. An error is the mean difference,"
            + $" early or late. The stated range is meant to hold {Percent(LearnedTimes.Coverage)} of arrivals.";
        string withheld = score.Withheld == 0
            ? ""
            : $" Not counted: {Count(score.Withheld, "arrival")} beyond a closed place, for which no time was given.";
        return Card(Together(Table("amounts", Headings, rows), Remark(method + withheld)));
    }

    private static string[] Row(string name, ForecastErrors accuracy) =>
    [
        name, Number(accuracy.Arrivals), $"{accuracy.Error:0} s", $"{accuracy.Baseline:0} s",
        ReviewWords.Compared(accuracy), accuracy.Uncertainty is { } seconds ? $"± {seconds:0} s" : "none",
        $"{100 * accuracy.Held:0}%",
    ];
}
