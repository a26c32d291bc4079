using RailOps.Charts.Drawing;
using RailOps.Model;
using static RailOps.Reporting.Html.ReportTables;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting.Html;

/// <summary>One duty on a page, to print and hand to its person.</summary>
public static class DutySheet
{
    private const string Styles = """
        .sheet table { min-width: 0; }
        .sheet td:first-child { white-space: nowrap; }
        .sheet .new { font-weight: 700; }
        .sheet .past { color: var(--muted); }
        .sheet ol { margin: 6px 0; padding-left: 2em; }
        @media (max-width: 500px) {
          .sheet { padding-inline: 10px; font-size: 13px; }
          .sheet td { padding-right: 8px; }
          .sheet td:first-child { white-space: normal; }
        }
        @media print { .sheet { font-size: 11pt; } .sheet td { padding-block: 3pt; } }
        """;

    /// <param name="why">The reason for its change. It may be empty.</param>
    /// <param name="issue">Tells this sheet from an earlier one of the same duty, as a plan's number does.</param>
    public static Markup Page(CrewDuty worked, CrewBoard board, Day day, string why, string issue)
    {
        var duty = worked.Duty;
        var change = board.ChangeOf(duty.Id);
        string[] facts =
        [
            .. duty.Person is null ? [] : new[] { duty.Person },
            Sentence(duty.Role),
            $"base {day.Railway.NameOf(duty.Base)}",
            worked.IsChanged ? "changed" : "as planned",
        ];
        var body = new Markup().Add($"{(change is null ? new Markup() : Change(change, day, why))}")
            .Add($"<div class='card sheet'><h3>The whole duty</h3>{Lines(worked, day)}</div>\n")
            .Add($"{Card(Privacy("sheet"))}");
        string context = $"{day.Railway.Name} · {issue}, made at {day.Clock.Dated(day.Conditions.Now)}";
        return HtmlPage.Of(
            $"Duty {duty.Id}", context, string.Join(" · ", facts), body, [], extras: new PageExtras(Styles, null));
    }

    /// <summary>The warning on any document that has duties.</summary>
    public static Markup Privacy(string document) =>
        new Markup().Add($"<p class='remark'>This {document} names people. Give it only to those who need it.</p>");

    private static Markup Change(DutyChange change, Day day, string why)
    {
        var card = new Markup().Add($"<div class='card poor sheet'><h3>From {change.Place}")
            .Add($" at {day.WholeMinute(change.Time)}</h3><ol>");
        foreach (string instruction in change.Instructions)
            card.Add($"<li>{Sentence(instruction)}</li>");
        card.Add($"</ol>");
        if (why != "")
            card.Add($"<p class='remark'>Why: {why}.</p>");
        return card.Add($"</div>\n");
    }

    private static Markup Lines(CrewDuty worked, Day day)
    {
        var duty = worked.Duty;
        var rows = Row("", day.Clock.At(duty.Start.Seconds), "Sign on", day.Railway.NameOf(duty.From), "");
        foreach (var entry in worked.Entries)
        {
            bool isBreak = entry.Kind == DutyEntryKind.Break;
            string looks = entry.End <= day.Conditions.Now ? "past" : entry.IsNew ? "new" : "";
            string train = entry.Leg.IsNone ? "" : $" {day.NumberAt(entry.Leg)}{entry.Manner(day)}";
            string what = $"{entry.Kind}{train}{(entry.IsNew ? " (new)" : "")}";
            string platform = entry.Leg.Exists && day.Platform[entry.Leg] is { } id ? $", pl.\u00a0{id}" : "";
            string to = isBreak ? "" : day.Railway.Stations[entry.To].Name;
            rows.Add($"{Row(looks, entry.Period(day), what, day.Railway.Stations[entry.From].Name + platform, to)}");
        }

        string end = day.WholeMinute(Math.Max(duty.End.Seconds, worked.LastArrival));
        string signing = worked.Overtime >= 60 ? "Sign off, late" : "Sign off";
        if (!worked.IsMissing)
            rows.Add($"{Row("", end, signing, day.Railway.NameOf(duty.To), "")}");
        return new Markup().Add($"<table><thead><tr><th>Time</th><th>What</th><th>From</th><th>To</th></tr></thead>")
            .Add($"<tbody>\n{rows}</tbody></table>");
    }

    private static Markup Row(string looks, string time, string what, string from, string to) =>
        new Markup().Add($"<tr class='{looks}'><td>{time}</td><td>{what}</td><td>{from}</td><td>{to}</td></tr>\n");
}
