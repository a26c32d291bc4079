using RailOps.Charts;
using RailOps.Model;
using RailOps.Reporting.Html;
using static RailOps.Reporting.Words;

namespace RailOps.Cli.Contingency;

/// <summary>The binder's first page: its sections, the most harmful first.</summary>
internal static class BinderIndex
{
    /// <summary>A section without a plan is the worst of all.</summary>
    public static List<Sheet> Ranked(IEnumerable<Sheet> sheets) =>
        [.. sheets.OrderByDescending(sheet => sheet.Cost ?? double.MaxValue).ThenBy(sheet => sheet.File, StringComparer.Ordinal)];

    /// <param name="missing">How many sections have yet to be planned.</param>
    public static Markup Of(Railway railway, Brief brief, List<Sheet> ranked, int missing)
    {
        var table = new Markup().Add($"<table class='ranking'><thead><tr><th>Rank</th><th>Section</th><th>Cost</th><th>Cancelled legs</th>")
            .Add($"<th>Late trains</th><th>Delay in all</th><th>Turns</th><th>Mostly at</th></tr></thead><tbody>\n");
        foreach (var (place, sheet) in ranked.Index())
        {
            if (sheet.Cost is not { } cost)
            {
                table.Add($"<tr><td>{place + 1}</td><td>{sheet.Title}</td><td colspan='6'>{sheet.Failure}</td></tr>\n");
                continue;
            }

            table.Add($"<tr><td>{place + 1}</td><td><a href='{sheet.File}'>{sheet.Title}</a>{(sheet.Jammed ? " (jammed)" : "")}</td>")
                .Add($"<td>{Number(cost)}</td>")
                .Add($"<td>{sheet.CancelledLegs}</td><td>{sheet.LateTrains}</td><td>{Duration(sheet.ArrivalDelay)}</td>")
                .Add($"<td>{sheet.Turns}</td><td>{string.Join(", ", sheet.TurningAt.Take(3))}</td></tr>\n");
        }

        string subtitle = $"Each section blocked from {brief.Start} to {brief.Start + (60 * brief.Minutes)}. Harm is the cost of its plan."
            + (missing > 0 ? $" {Count(missing, "section")} still to be planned." : "")
            + (ranked.Exists(sheet => sheet.Jammed) ? " A jammed plan is valid but poor: plan its section again with more time." : "");
        var ranking = new PageSection("sections", "Sections by harm", ReportTables.Card(table.Add($"</tbody></table>")));
        return HtmlPage.Of("Contingency plans", railway.Name, subtitle, new Markup(), [ranking]);
    }
}
