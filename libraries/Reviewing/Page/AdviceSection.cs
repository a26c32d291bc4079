using RailOps.Charts;
using RailOps.Charts.Drawing;
using RailOps.Model;
using RailOps.Reviewing.Past;
using RailOps.Reviewing.Replayed;
using static RailOps.Reporting.Html.ReportTables;
using static RailOps.Reporting.Words;
using static RailOps.Reviewing.Page.Blocks;
using static RailOps.Reviewing.ReviewWords;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Reviewing.Page;

/// <summary>The advice of each moment with its estimated gain, beside what the trains really did.</summary>
internal sealed class AdviceSection(DayReview review)
{
    private static readonly string[] Headings = ["Due", "Advice", "Why", "What happened"];

    private readonly SeenDay _day = review.Day;
    private readonly IReadOnlyList<AdviceMoment> _moments = review.Advice.Moments;

    public Markup ToHtml()
    {
        var advised = _moments.Where(moment => moment.Advice.Count > 0).ToList();
        if (advised is [])
            return Card(Paragraph("RailOps would have advised nothing."));
        var best = review.Advice.Best;
        var remark = Remark(
            $"There is a moment every {Duration(AdviceLog.Interval)}, and more when the service is changed. Each lists"
            + " the new advice that was soon due. Nobody followed it, so each moment starts again from what the trains"
            + " really did, and may advise otherwise for the same train.");
        return Together(
            Card(Caveat()),
            Figure("Estimated gain", "The lateness that each plan would have saved in its next hour", Gains().ToSvg()),
            Card(Together(remark, Together(advised.Select(moment => Told(moment, open: moment == best))))));
    }

    private static Markup Caveat() => Together(
        new Markup().Add($"<h3>Every gain here is an estimate</h3>"),
        Paragraph(
            "It compares two plans, both made in RailOps's model from what was known at that"
            + " moment: the advised one, and one in which nothing is cancelled and trains go as they come. It does not"
            + " compare with what the controllers did. The gains of different moments overlap, and must not be added"
            + " up."),
        Remark(
            "Lateness is added up over every stop that a train makes, so its minutes are many times the delay"
            + " minutes above. Cost also charges for cancellations and long waits, at the policy's prices. Where the"
            + " model lacks a track or a platform that the railway has, it sees conflicts that were none, and"
            + " overstates the gain."));

    private TimeBars Gains()
    {
        var ends = _moments.Skip(1).Select(moment => moment.Time).Append(review.Period.End);
        var bars = _moments.Zip(ends, (moment, end) => new TimeBar(
            moment.Time, end, [Math.Max(0, moment.Gain?.NextHour.Saved ?? 0) / 60.0],
            $"{_day.At(moment.Time)}: {GainOf(moment)}"));
        BarSeries[] series = [new("Minutes of lateness at stops", BarTone.Plain)];
        return new TimeBars("Estimated gain", review.Period, series, [.. bars]) { Clock = _day.LabelOf };
    }

    private static string GainOf(AdviceMoment moment) => moment.Gain is { } gain
        ? $"Estimated gain: {Tell(gain.NextHour)}"
        : "No estimate, as the model has no plan in which trains only wait";

    private Markup Told(AdviceMoment moment, bool open)
    {
        var kinds = moment.Advice.OrderByDescending(advice => advice.IsMajor)
            .CountBy(advice => NameOf(advice.Action.Kind)).Select(kind => Count(kind.Value, kind.Key));
        var rows = moment.Advice.OrderByDescending(advice => advice.IsMajor).ThenBy(advice => advice.Due)
            .Select(advice => new[] { _day.At(advice.Due), advice.Action.Text, advice.Action.Reason, Outcome(advice) });
        return new Markup()
            .Add($"<details class='moment'{(open ? " open" : "")}><summary><b>{_day.At(moment.Time)}</b> ")
            .Add($"{string.Join(", ", kinds)} <span>{GainOf(moment)}</span></summary>")
            .Add($"{(moment.Gain is { } gain ? Beside(gain) : new Markup())}")
            .Add($"{Table("advice", Headings, [.. rows])}</details>\n");
    }

    private static Markup Beside(Gain gain) => Paragraph(
        $"The estimated gain to the end of the day, which is far less sure: {Tell(gain)}. At the stops that trains made"
        + $" in the next hour, they were really {Minutes(gain.NextHour.Real)} min late in all. Without the advice, the"
        + $" model had {Minutes(gain.NextHour.Unadvised)} min.");

    private static string NameOf(Kind kind) => kind switch
    {
        Kind.Platform => "platform change",
        Kind.Track => "track change",
        Kind.Route => "route change",
        Kind.Order => "order change",
        Kind.Hold or Kind.OpenLineHold or Kind.Resumption => "hold",
        Kind.SkippedStop => "skipped stop",
        Kind.AddedStop => "added stop",
        Kind.EmptyRun => "empty run",
        _ => kind.ToString().ToLowerInvariant(),
    };

    // The outcome is the train's first sighting from the advised departure on, or else its arrival there.
    private string Outcome(Advice advice)
    {
        if (advice.Row.IsNone)
            return "";
        var events = _day.EventsOf(_day.Rows[advice.Row].Train);
        int arrival = Events.Arrival(advice.Row);
        int id = events.FirstOrDefault(seen => seen > arrival, _day.WasSeen(arrival) ? arrival : -1);
        if (id < 0)
            return events.Count == 0 ? "Not seen all day" : $"Not seen after {_day.NameAt(Events.RowOf(events[^1]))}";
        string delay = _day.DelayOf(id) < 60 ? "on time" : $"{Minutes(_day.DelayOf(id))} min late";
        string end = id == arrival && !_day.Rows[advice.Row].IsLast ? ", and was not seen again" : "";
        return $"{(Events.IsDeparture(id) ? "Left" : "Reached")} {_day.NameAt(Events.RowOf(id))} at"
            + $" {_day.At(_day.TimeOf(id))}, {delay}{end}";
    }
}
