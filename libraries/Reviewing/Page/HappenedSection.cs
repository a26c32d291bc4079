using RailOps.Charts;
using RailOps.Charts.Drawing;
using RailOps.Model;
using RailOps.Reviewing.Past;
using static RailOps.Reporting.Html.ReportTables;
using static RailOps.Reporting.Words;
using static RailOps.Reviewing.Page.Blocks;

namespace RailOps.Reviewing.Page;

/// <summary>When trains were late, which were latest, and which were never seen.</summary>
internal static class HappenedSection
{
    private const int MostBars = 150, MostLateTrains = 10;
    private const int VeryLate = 900, Latest = 1800;

    private static readonly int[] BarSeconds = [60, 120, 300, 600, 1800];

    private static readonly BarSeries[] Lateness =
    [
        new("30 min late or more", BarTone.Grave),
        new("15 to 30 min", BarTone.Serious),
        new("5 to 15 min", BarTone.Mild),
    ];

    public static Markup Of(DayReview review) => Together(
        Figure("Late trains", "How many trains were running late at each time", Timeline(review).ToSvg()),
        LateTrains(review),
        Unseen(review));

    private static TimeBars Timeline(DayReview review)
    {
        var (start, end) = review.Period;
        int width = BarSeconds.FirstOrDefault(seconds => (end - start) / seconds <= MostBars, BarSeconds[^1]);
        List<TimeBar> bars = [];
        for (int time = start; time < end; time += width)
        {
            var late = review.Punctuality.DelaysAt(time).Where(delay => delay >= Punctuality.Late).ToList();
            double[] counts =
            [
                late.Count(delay => delay >= Latest),
                late.Count(delay => delay is >= VeryLate and < Latest),
                late.Count(delay => delay < VeryLate),
            ];
            string tooltip = $"{review.Day.At(time)}: {Count(late.Count, "late train")}";
            bars.Add(new TimeBar(time, Math.Min(end, time + width), counts, tooltip));
        }

        return new TimeBars("Late trains", review.Period, Lateness, bars) { Clock = review.Day.LabelOf };
    }

    private static Markup LateTrains(DayReview review)
    {
        var day = review.Day;
        var setbacks = review.Attribution.Setbacks.ToLookup(setback => setback.Train);
        var rows = review.Punctuality.LateTrains.Take(MostLateTrains).Select(late => new[]
        {
            day.Describe(late.Train),
            $"{ReviewWords.Minutes(late.Seconds)} min",
            $"{day.NameAt(Events.RowOf(late.Event))}, {day.At(day.TimeOf(late.Event))}",
            setbacks[late.Train].MaxBy(setback => setback.Seconds) is { } worst ? day.Tell(worst) : "",
        }).ToList();
        var table = Table("list", ["Train", "Late by", "At", "Worst loss"], rows);
        return rows is [] ? new Markup() : Fold("The latest trains", rows.Count, table, open: true);
    }

    private static Markup Unseen(DayReview review)
    {
        var day = review.Day;
        var rows = review.Punctuality.Unseen.Select(train =>
            new[] { day.At(day.Rows[day.Railway.Timetable.FirstRow(train)].Departure), day.Describe(train) }).ToList();
        var remark = Remark("They were cancelled, or the record has missed them. They count in none of the figures.");
        var table = Together(remark, Table("list", ["Due", "Train"], rows));
        return rows is [] ? new Markup() : Fold("Trains that were not seen", rows.Count, table, open: false);
    }
}
