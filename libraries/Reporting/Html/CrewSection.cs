using RailOps.Charts.Drawing;
using RailOps.Reporting.Figures;
using static RailOps.Reporting.Html.ReportTables;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting.Html;

/// <summary>The report's part on the crews: their figures and, if it may name them, the changed duties.</summary>
internal static class CrewSection
{
    private const int MostUnfolded = 30;

    public static Markup Of(Briefing briefing)
    {
        if (briefing is not { Verdict: { Valid: true, Crews: { } crews }, Scenario.Crews: { } roster })
            return new Markup();
        var cards = Card(Table("figures", ["Crews", "Value", "Basis"], CrewFigures.Rows(crews, roster)));
        var changes = briefing.NamedChanges;
        if (changes is [])
            return cards;
        var rows = changes.Select(change => new[]
        {
            briefing.Day.WholeMinute(change.Time), change.Place, Who(change), Sentence(change.What),
            briefing.Why(change.Duty),
        }).ToList();
        var table = Table("steps duties", ["Time", "Station", "Duty", "What to do", "Why"], rows);
        cards.Add($"{Fold("Changed duties", rows.Count, table, open: rows.Count <= MostUnfolded)}");
        foreach (var chart in new CrewFigure(briefing.Day).Draw(changes))
        {
            cards.Add($"<figure><figcaption><h3>Changed duties</h3>A row for each, with the planned one under it")
                .Add($"</figcaption>{chart.ToSvg()}</figure>\n");
        }

        return cards;
    }

    /// <summary>What a reader must know first: that the report names people, and which trains have nobody.</summary>
    public static Markup Warnings(Briefing briefing)
    {
        var warnings = new Markup();
        foreach (var run in UncrewedRun.AllOf(briefing.Day))
            warnings.Add($"<div class='card poor warning'><h3>⚠ {run.Describe(briefing.Day)}</h3></div>\n");
        bool namesPeople = briefing.Verdict.Valid
            ? briefing.NamedChanges is not []
            : briefing is { NamesDuties: true, Scenario.Crews: not null };
        return namesPeople ? warnings.Add($"{Card(DutySheet.Privacy("report"))}") : warnings;
    }

    private static string Who(DutyChange change) => string.Join(
        ", ",
        new[] { change.Duty.Id, change.Duty.Role == Model.Duty.Driver ? null : change.Duty.Role, change.Duty.Person }
            .OfType<string>());
}
