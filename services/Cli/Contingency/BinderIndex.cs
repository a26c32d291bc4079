using RailOps.Charts.Drawing;
using RailOps.Model;
using RailOps.Reporting;
using RailOps.Reporting.Html;
using static RailOps.Reporting.Words;

namespace RailOps.Cli.Contingency;

/// <summary>The binder's first page: its sections, the most harmful first.</summary>
internal static class BinderIndex
{
    private const string OnOtherInputs =
        "A plan with other inputs was made for another timetable or policy: plan its section again.";
    private const string OnOutdated =
        "An outdated plan was made by another RailOps, at other prices: plan its section again.";

    private static readonly string OnJammed =
        $"A jammed plan is valid but poor, even after a search {Binder.JammedFactor} times as long:"
            + " plan it again with a higher limit.";

    /// <summary>A section without a plan is the worst of all.</summary>
    public static List<Sheet> Ranked(IEnumerable<Sheet> sheets) =>
        [
            .. sheets.OrderByDescending(sheet => sheet.Cost ?? double.MaxValue)
                .ThenBy(sheet => sheet.File, StringComparer.Ordinal),
        ];

    /// <param name="sheets">Each kind and period of theirs gets a ranking of its own.</param>
    /// <param name="missing">How many sheets have yet to be planned.</param>
    public static Markup Of(Railway railway, List<Sheet> sheets, int missing)
    {
        var clock = WallClock.Of(railway.On(null, null), 0);
        var rankings =
            from sheet in sheets
            group sheet by (sheet.Kind, Period: sheet.Period!) into alike
            let period = alike.Key.Period
            orderby alike.Key.Kind, alike.Count() descending, period.Start, period.Minutes
            let start = period.Start.Seconds
            let names = NamesOf(alike.Key.Kind)
            let title = $"{names.Heading} from {clock.At(start)} to {clock.At(period.End.Seconds)}"
            let table = Table(names.Place, Ranked(alike))
            select new PageSection($"{names.Id}-{start}-{period.Minutes}", title, ReportTables.Card(table));
        string subtitle = "Sections and stations by harm, which is the cost of the plan for their disruption."
            + (missing > 0 ? $" {Count(missing, "sheet")} still to be planned." : "")
            + (sheets.Exists(sheet => sheet.HasOtherInputs) ? $" {OnOtherInputs}" : "")
            + (sheets.Exists(sheet => sheet.IsOutdated) ? $" {OnOutdated}" : "")
            + (sheets.Exists(sheet => sheet is { Jammed: true, IsOutdated: false }) ? $" {OnJammed}" : "");
        return HtmlPage.Of("Contingency plans", Context(railway), subtitle, Lead(sheets), [.. rankings]);
    }

    public static string Context(Railway railway) =>
        railway.Date is { } date ? $"{railway.Name} · timetable of {date:O}" : railway.Name;

    /// <summary>The warning of shortcomings, or null if no plan has any.</summary>
    public static string? Warning(List<Sheet> sheets)
    {
        var poor = sheets.Select(sheet => sheet.Shortcomings).OfType<ShortcomingCounts>()
            .Where(one => one.Any()).ToList();
        var all = new ShortcomingCounts(
            poor.Sum(one => one.AnHourLate), poor.Sum(one => one.HeldLong), poor.Sum(one => one.UnitsLeft));
        return poor is [] ? null : $"{Count(poor.Count, "poor plan")} of {Number(sheets.Count)}: {all.Describe()}";
    }

    private static (string Id, string Heading, string Place) NamesOf(ClosureKind kind) => kind switch
    {
        ClosureKind.OneTrack => ("one-track", "One track left", "Section"),
        ClosureKind.StationClosed => ("stations", "Station closed", "Station"),
        _ => ("sections", "Blocked", "Section"),
    };

    private static Markup Table(string placeHeading, List<Sheet> ranked)
    {
        var table = new Markup().Add($"<table class='ranking'><thead><tr><th>Rank</th><th>{placeHeading}</th>")
            .Add($"<th>Trains an hour late</th><th>Long holds on the line</th><th>Units left"
                + $" standing</th><th>Cost</th>")
            .Add($"<th>Cancelled legs</th><th>Late trains</th><th>Delay in all</th><th>Diverted</th><th>Turns</th>")
            .Add($"<th>Turning at</th></tr></thead><tbody>\n");
        foreach (var (place, sheet) in ranked.Index())
        {
            if (sheet.Cost is not { } cost)
            {
                table.Add($"<tr><td>{place + 1}</td><td>{sheet.Title}</td>")
                    .Add($"<td colspan='10'>{sheet.Failure}</td></tr>\n");
                continue;
            }

            table.Add($"<tr><td>{place + 1}</td><td><a href='{sheet.File}'>{sheet.Title}</a>{Remark(sheet)}</td>")
                .Add($"{Cells(sheet.Shortcomings)}<td>{Number(cost)}</td>")
                .Add($"<td>{sheet.CancelledLegs}</td><td>{sheet.LateTrains}</td><td>{Duration(sheet.ArrivalDelay)}"
                    + $"</td><td>{sheet.Diversions}</td>")
                .Add($"<td>{sheet.Turns}</td><td>{string.Join(", ", sheet.TurningAt)}</td></tr>\n");
        }

        return table.Add($"</tbody></table>");
    }

    private static string Remark(Sheet sheet) =>
        sheet.HasOtherInputs ? " (other inputs)"
        : sheet.IsOutdated ? " (outdated)"
        : sheet.Jammed ? " (jammed)"
        : "";

    private static Markup Lead(List<Sheet> sheets) => Warning(sheets) is { } warning
        ? new Markup().Add($"<section id='shortcomings'><div class='card poor'><h3>⚠ {warning}</h3></div></section>\n")
        : new Markup();

    private static Markup Cells(ShortcomingCounts? counts)
    {
        if (counts is null)
            return new Markup().Add($"<td>?</td><td>?</td><td>?</td>");
        var cells = new Markup();
        foreach (int count in (int[])[counts.AnHourLate, counts.HeldLong, counts.UnitsLeft])
            cells.Add($"<td class='{(count > 0 ? "flagged" : "plain")}'>{Number(count)}</td>");
        return cells;
    }
}
