using RailOps.Charts.Drawing;
using static RailOps.Reporting.Html.ReportTables;
using static RailOps.Reporting.Words;
using static RailOps.Reviewing.Page.Blocks;

namespace RailOps.Reviewing.Page;

/// <summary>What the replay itself has to own up to.</summary>
/// <param name="Remarks">Sentences about the record and the settings.</param>
public sealed record ReplayNotes(int Steps, int FailedSteps, IReadOnlyList<string> Remarks);

/// <summary>What RailOps was told, and what it could not use or plan.</summary>
internal static class ReplaySection
{
    public static Markup Of(DayReview review, ReplayNotes notes)
    {
        string failed = notes.FailedSteps == 0 ? "each gave a plan" : $"{Number(notes.FailedSteps)} gave no plan";
        IEnumerable<string> sentences =
        [
            $"The live loop took {Count(notes.Steps, "step")}, and {failed}.",
            .. Disruptions(review),
            .. notes.Remarks,
            .. review.Failures.Select(failure => $"Step {failure.Step}: {failure.Message}"),
        ];
        return Together(Card(Together(sentences.Select(Paragraph))), LeftOut(review));
    }

    private static IEnumerable<string> Disruptions(DayReview review) => review.Scenario.Disruptions
        .Select(disruption =>
            $"{Name(disruption, review.Day.Railway)}: RailOps was told at {review.Day.At(disruption.Start.Seconds)}, "
            + (disruption.EstimatedEnd is { } estimate
                ? $"with {review.Day.At(estimate.Seconds)} as the estimated end."
                : "and was given the real end, which nobody knew then."))
        .DefaultIfEmpty("RailOps was told of no disruption. It knew only the times, and that trains were overdue.");

    private static Markup LeftOut(DayReview review)
    {
        var railway = review.Day.Railway;
        var rows = review.LeftOut.Select(one =>
            new[] { review.Day.At(one.Time), railway.NameOfTrain(one.Train), railway.NameOf(one.Station) }).ToList();
        var remark = Remark(
            "The model could not move these trains from where they were reported, so the advice left them out for a"
            + " while. A station that comes up often probably has more tracks or platforms than is known.");
        var table = Together(remark, Table("list", ["From", "Train", "At"], rows));
        return rows is [] ? new Markup() : Fold("Trains that no plan could move", rows.Count, table, open: false);
    }
}
