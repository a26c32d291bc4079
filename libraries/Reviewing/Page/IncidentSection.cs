using System.Text.Json;
using RailOps.Charts.Drawing;
using RailOps.Model;
using RailOps.Reviewing.Past;
using static RailOps.Reporting.Html.ReportTables;
using static RailOps.Reporting.Words;
using static RailOps.Reviewing.Page.Blocks;
using static RailOps.Reviewing.ReviewWords;

namespace RailOps.Reviewing.Page;

/// <summary>The delay minutes of each incident, and a closer look at the worst.</summary>
internal sealed class IncidentSection(DayReview review)
{
    private const int MostUnfolded = 10, MostDrawn = 3, MostSetbacks = 40;

    private static readonly string[] Headings =
        ["Incident", "When", "Delay minutes", "Share", "Trains delayed", "Trains missing", "Worst loss"];

    private readonly SeenDay _day = review.Day;
    private readonly Attribution _attribution = review.Attribution;

    public Markup ToHtml()
    {
        var incidents = _attribution.Incidents;
        var shown = incidents.Where((incident, rank) => rank < MostUnfolded || incident.Declared is not null).ToList();
        var lesser = incidents.Except(shown).ToList();
        List<string[]> rows = [.. shown.Select(Row)];
        if (lesser.Count > 0)
            rows.Add(Total(Count(lesser.Count, "lesser incident"), lesser.Sum(incident => (long)incident.Seconds)));
        rows.Add(Total("Scattered losses", _attribution.ScatteredSeconds));
        rows.Add(Total("All", _attribution.Seconds));
        var drawn = incidents.Where(incident => incident.Declared is not null || !incident.Core[0].IsLateStart)
            .Where((incident, rank) => rank < MostDrawn || incident.Declared is not null);
        return Together(
            Card(Together(Table("incidents", Headings, rows), Method())),
            Together(drawn.Select(CloserLook)),
            lesser is []
                ? new Markup()
                : Fold("Lesser incidents", lesser.Count, Table("incidents", Headings, [.. lesser.Select(Row)]), false),
            Scattered());
    }

    private Markup Scattered()
    {
        var rows = _attribution.Scattered.GroupBy(PlaceOf)
            .Select(place => (Name: place.Key, Count: place.Count(), Seconds: place.Sum(SecondsOf)))
            .OrderByDescending(place => place.Seconds).Take(MostUnfolded)
            .Select(place => new[] { place.Name, Minutes(place.Seconds), Number(place.Count) }).ToList();
        var table = Table("amounts", ["Place", "Delay minutes", "Losses"], rows);
        return rows is [] ? new Markup() : Fold("Where most of the scattered losses were", rows.Count, table, false);

        long SecondsOf(Setback setback) => setback.SecondsIn(review.Period);
    }

    private string PlaceOf(Setback setback) => (setback.IsLateStart, setback.From == setback.To) switch
    {
        (true, true) => $"Starting from {_day.NameAt(setback.From)}",
        (true, false) => $"Before the first sighting at {_day.NameAt(setback.To)}",
        (false, true) => $"At {_day.NameAt(setback.From)}",
        _ => $"From {_day.NameAt(setback.From)} to {_day.NameAt(setback.To)}",
    };

    private Markup Method() => Remark(
        $"Delay minutes are the time that trains lost, {Duration(Attribution.LeastSetback)} or more at once, each"
        + $" counted where it was lost. Smaller losses add up to another {Minutes(_attribution.SlightSeconds)} min. The"
        + " record has no causes: an incident that is not marked as declared is a group of losses that share a place"
        + " and a time, with the late starts that they explain. A missing train was due at its worst station, and not"
        + " seen to come.");

    private string[] Row(Incident incident) =>
    [
        incident.Declared is null ? incident.Name : $"{incident.Name} (declared)",
        _day.Span(incident.When),
        Minutes(incident.Seconds),
        ShareOf(incident.Seconds),
        Number(incident.Trains),
        Number(incident.Missing.Count),
        incident.Setbacks.MaxBy(setback => setback.SecondsIn(review.Period)) is { } worst ? _day.Tell(worst) : "",
    ];

    private string[] Total(string name, long seconds) => [name, "", Minutes(seconds), ShareOf(seconds), "", "", ""];

    private string ShareOf(long seconds) =>
        _attribution.Seconds == 0 ? "" : $"{100.0 * seconds / _attribution.Seconds:0}%";

    private Markup CloserLook(Incident incident)
    {
        string caption = $"{_day.Span(incident.When)}: {Minutes(incident.Seconds)} delay minutes to"
            + $" {Count(incident.Trains, "train")}. The lines join the recorded times. A grey one is of a train that"
            + " was not seen here.";
        var losses = incident.Setbacks.Where(setback => setback.SecondsIn(review.Period) > 0)
            .OrderByDescending(setback => setback.Seconds).Take(MostSetbacks).OrderBy(setback => setback.Due)
            .Select(setback => new[] { _day.Span(new TimeWindow(setback.Due, setback.When.End)), _day.Tell(setback) })
            .ToList();
        var missing = incident.Missing.Count == 0
            ? new Markup()
            : Paragraph($"Missing: {List([.. incident.Missing.Select(_day.Railway.NameOfTrain)])}.");
        var details = Together(Table("list", ["When", "What happened"], losses), missing, Declaration(incident));
        return Together(
            Figure(incident.Name, caption, IncidentDiagram.Of(_day, incident).ToSvg()),
            losses is [] ? new Markup() : Fold("Its largest losses", losses.Count, details, open: false));
    }

    private Markup Declaration(Incident incident)
    {
        var (first, last) = incident.Heart;
        if (incident.Declared is not null || first == last)
            return new Markup();
        string blockade = JsonSerializer.Serialize(new
        {
            type = "blockade",
            from = _day.Railway.Stations[incident.Way[first]].Id,
            to = _day.Railway.Stations[incident.Way[last]].Id,
            start = new ServiceTime(incident.When.Start / 60 * 60).ToString(),
            end = new ServiceTime(incident.When.End / 60 * 60).ToString(),
        });
        return new Markup().Add($"<p class='remark'>RailOps was not told of this incident. If the line was blocked, ")
            .Add($"review the day again with a scenario that has <code>{blockade}</code> among its disruptions.</p>");
    }
}
