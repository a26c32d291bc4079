using RailOps.Charts;
using RailOps.Charts.Drawing;
using RailOps.Reporting.Figures;
using static RailOps.Reporting.Html.HtmlPage;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting.Html;

/// <summary>The binder that a report is a sheet of.</summary>
/// <param name="Index">The address of its index.</param>
/// <param name="Context">Names the railway and its timetable.</param>
public sealed record BinderLink(string Index, string Context);

/// <summary>A briefing as one page that needs no script and no other file.</summary>
public static class HtmlReport
{
    public static void Write(Briefing briefing, Stream stream, BinderLink? binder = null)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 14, leaveOpen: true);
        Page(briefing, binder).WriteTo(writer);
    }

    public static Markup Page(Briefing briefing, BinderLink? binder = null)
    {
        var railway = briefing.Railway;
        var scenario = briefing.Scenario;
        string title = scenario.Name ?? briefing.Places switch
        {
            [] => briefing.Situation.First(),
            [var only] => only.Name,
            var several => Count(several.Count, "disruption"),
        };
        PageSection[] all =
        [
            new("violations", "Broken rules", ReportTables.Violations(briefing)),
            new("diagrams", "Time and distance", Diagrams(briefing)),
            new("map", "Network", new Markup().Add($"<figure>{MapFigure.Of(briefing).ToSvg()}</figure>")),
            new("platforms", "Platforms", Charts(new PlatformFigures(briefing.Day).Draw(), "Occupation by platform")),
            new("blocking", "Blocking times", Charts(new BlockingFigures(briefing.Day).Draw(), "By track section")),
            new("duties", scenario.Crews is null ? "Duties" : "Units", Charts(
                new DutyFigure(briefing.Day).Draw(), "A row for each unit whose day changes")),
            new("actions", "Actions", ReportTables.Actions(briefing)),
            new("crews", "Crews", CrewSection.Of(briefing)),
            new("service", "Lost service", LostServiceTables.Of(briefing)),
            new("passengers", "Passengers", ReportTables.Passengers(briefing.Passengers, railway)),
            new("indicators", "Indicators", briefing.Verdict.Valid ? ReportTables.Indicators(briefing) : new Markup()),
        ];

        string context = binder?.Context
            ?? $"{railway.Name} · plan made at {briefing.Day.Clock.Dated(scenario.Now.Seconds)}";
        string situation = string.Join(" · ", briefing.Situation.Where(line => line != title));
        const string Footer = "Point at a line, bar or station for details.";
        var lead = CrewSection.Warnings(briefing).Add($"{Headline(briefing)}");
        return HtmlPage.Of(title, context, situation, lead, all, Footer, binder?.Index);
    }

    private static Markup Headline(Briefing briefing)
    {
        var verdict = briefing.Verdict;
        var indicators = briefing.Indicators;
        string faults = Count(verdict.Violations.Count, "violation");
        if (!verdict.Valid)
            return new Markup().Add($"<dl class='headline'>{Tile("Invalid plan", faults, "", "bad")}</dl>\n");

        var (quality, mood) = briefing.Shortcomings.Lists is []
            ? ("valid plan", "good")
            : ("valid plan, but poor", "bad");
        var tiles = Warning(briefing.Shortcomings.Counts)
            .Add($"{new SheetOverview(briefing).ToHtml()}")
            .Add($"<dl class='headline'>{Tile("Cost", Number(verdict.Cost), quality, mood)}")
            .Add($"{Tile(
                "Cancelled legs", Number(verdict.CancelledLegs), $"{Count(indicators.CutTrains, "train")} affected")}")
            .Add($"{Tile("Turns", Number(verdict.Turns), $"and {Count(verdict.Shunts, "shunt")}")}")
            .Add($"{Tile("Late trains", Number(indicators.LateTrains), $"{Duration(verdict.ArrivalDelay)} in all")}")
            .Add($"{Tile(
                "Largest delay", Duration(verdict.MaxArrivalDelay), $"average {Duration(indicators.AverageDelay)}")}");
        string emptyRuns = verdict.EmptyRuns > 0 ? $"and {Count(verdict.EmptyRuns, "empty run")}" : "by another line";
        if (verdict.Diversions + verdict.EmptyRuns > 0)
            tiles.Add($"{Tile("Diverted", Number(verdict.Diversions), emptyRuns)}");
        if (verdict.Crews is { } crews)
            tiles.Add($"{Tile("Changed duties", Number(crews.ChangedDuties), $"crews' cost {Number(crews.Cost)}")}");
        if (verdict.MisplacedUnits > 0)
            tiles.Add($"{Tile("Units out of place", Number(verdict.MisplacedUnits), "for tomorrow")}");
        if (indicators.BackToTimetable is { } time)
            tiles.Add($"{Tile("Back to timetable", briefing.Day.Clock.Minute(time), "last affected arrival")}");
        return tiles.Add($"</dl>\n{ReportTables.Comparison(briefing)}{ReportTables.Shortcomings(briefing)}");
    }

    // The lists of shortcomings may be long, and must not push what is to be done off the first page.
    private static Markup Warning(ShortcomingCounts counts) => counts.Any()
        ? new Markup().Add(
            $"<div class='card poor warning'><h3><a href='#shortcomings'>⚠ {counts.Describe()}</a></h3></div>\n")
        : new Markup();

    private static Markup Diagrams(Briefing briefing)
    {
        var figures = new Markup();
        foreach (var corridor in new Corridors(briefing.Day).Choose(briefing.Places))
        {
            var diagram = CorridorFigure.Of(briefing, corridor);
            figures.Add(
                $"<figure><figcaption><h3>{diagram.Title}</h3>{corridor.Reason}</figcaption>{diagram.ToSvg()}"
                    + $"</figure>\n");
        }

        return figures;
    }

    private static Markup Charts(List<PlatformChart> charts, string caption)
    {
        var figures = new Markup();
        foreach (var chart in charts)
            figures.Add($"<figure><figcaption><h3>{chart.Title}</h3>{caption}</figcaption>{chart.ToSvg()}</figure>\n");
        return figures;
    }
}
