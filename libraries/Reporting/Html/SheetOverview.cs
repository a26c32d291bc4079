using RailOps.Charts.Drawing;
using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting.Html;

/// <summary>
/// What a signaller needs at a glance: the gravest actions, a row for each place, and when trains run through again.
/// </summary>
internal sealed class SheetOverview(Briefing briefing)
{
    /// <summary>What a sheet of A4 has left for actions, after the headings.</summary>
    private const int LinesOnThePage = 48;

    /// <summary>A longer name of a place would leave its row no room for the trains.</summary>
    private const int LongestUnbrokenName = 45;

    private readonly Day _day = briefing.Day;
    private readonly Actions _actions = briefing.Actions;

    public Markup ToHtml()
    {
        var parts = new Markup()
            .Add($"{Part("Turn", "in and out, train → leaves as, platform", Rows(_actions.Turns.Steps, Turn))}")
            .Add($"{Part("Cancel", "in either direction", Rows(_actions.Cancellations.Steps, Train, Stretch))}")
            .Add($"{Part("Divert", RouteWarning(), Rows(_actions.Diversions.Steps, Leaving, Way))}")
            .Add($"{Part("Run empty", Warnings(_actions.EmptyRuns), Rows(_actions.EmptyRuns.Steps, InFull))}")
            .Add($"{Part("Run apart", "", Rows(_actions.Uncouplings.Steps, InFull))}")
            .Add($"{Part("Shunt", "", Rows(_actions.Shunts.Steps, Shunt))}")
            .Add($"{Part("Call", "extra stops", Rows(_actions.AddedStops.Steps, Leaving))}")
            .Add($"{Part("Order buses", "", Buses())}");

        // The actions above go at least two to a line. If the lesser ones do not fit as well, only the long holds are
        // given.
        ActionLines[] lesser = [_actions.SkippedStops, _actions.HeldOnTheLine, .. _actions.Minor];
        ActionLines[] told =
        [
            _actions.Turns, _actions.Cancellations, _actions.Diversions, _actions.EmptyRuns, _actions.Uncouplings,
            _actions.Shunts, _actions.AddedStops,
        ];
        int grave = told.Sum(list => list.Steps.Count);
        bool hasRoom = (grave / 2) + lesser.Sum(list => Untold(list).Count()) <= LinesOnThePage;
        if (hasRoom)
        {
            foreach (var list in lesser)
                parts.Add($"{Part(list.Title, "", Rows(Untold(list), InFull))}");
        }
        else
        {
            var longHolds =
                _actions.Holds.Steps.Where(step => _day.Departure[step.Row] - step.Time >= Shortcomings.LongHold);
            parts.Add($"{Part("Hold", $"for {Duration(Shortcomings.LongHold)} or more", Rows(longHolds, Hold))}");
        }

        parts.Add($"{Part("Run through again", "the first train of each line", Resumptions())}");
        if (!hasRoom)
            parts.Add($"{Counts(lesser)}");
        return parts.IsEmpty
            ? parts
            : new Markup().Add($"<section id='glance' class='card' aria-label='At a glance'>{parts}</section>\n");
    }

    private static Markup Part(string title, string key, IEnumerable<Row> rows)
    {
        var body = new Markup();
        foreach (var row in rows)
        {
            if (row.Place.Length > LongestUnbrokenName)
                body.Add($"<tr><th class='long'>{row.Place}</th><td>");
            else
                body.Add($"<tr><th>{row.Place}</th><td>");
            foreach (var entry in row.Entries)
                body.Add($"<span class='entry'>{entry}</span> ");
            body.Add($"</td></tr>\n");
        }

        return body.IsEmpty
            ? body
            : new Markup().Add($"<h3>{title} <span>{key}</span></h3><table class='glance'>{body}</table>\n");
    }

    // The busiest place comes first.
    private static IEnumerable<Row> Rows(
        IEnumerable<ActionLine> steps, Func<ActionLine, Markup> entry, Func<ActionLine, string>? place = null) => steps
            .GroupBy(place ?? (step => step.Place))
            .Select(there => new Row(there.Key, [.. there.Select(entry)]))
            .OrderByDescending(row => row.Entries.Length);

    private static Markup Counts(ActionLines[] lists)
    {
        var counts = lists.Where(list => list.Steps.Count > 0)
            .Select(list => $"{list.Title.ToLowerInvariant()} ({Number(list.Steps.Count)})")
            .ToList();
        return counts is []
            ? new()
            : new Markup().Add($"<p>Also, under <a href='#actions'>Actions</a>: {string.Join(", ", counts)}.</p>");
    }

    private static Markup Train(ActionLine step) => new Markup().Add($"<b>{step.Number}</b>");

    private IEnumerable<ActionLine> Untold(ActionLines list) =>
        list.Steps.Where(step => !Patterns.IsPartOfTurn(_day, step.Kind, step.Row));

    private Markup Turn(ActionLine step) => new Markup()
        .Add($"{Span(step.Time, _day.Departure[step.Other])} <b>{step.Number} →"
            + $" {_day.NumberAt(step.Other)}</b>{PlatformOf(step)}");

    private Markup Hold(ActionLine step) =>
        new Markup().Add($"{Span(step.Time, _day.Departure[step.Row])} {Train(step)}{PlatformOf(step)}");

    private Markup Leaving(ActionLine step) => new Markup().Add($"{Minute(step.Time)} {Train(step)}");

    private string Way(ActionLine diversion) =>
        $"{diversion.Place} to {_day.NameAt(diversion.Other)}{_day.ByWayOf(diversion.Row)}";

    private string Warnings(ActionLines list) =>
        string.Join(' ', list.Steps.SelectMany(new Cautions(_day).Of).Distinct().Select(caution => $"⚠ {caution}"));

    private string RouteWarning() =>
        _actions.Diversions.Steps.SelectMany(new Cautions(_day).Of).Contains(Cautions.RouteKnowledge)
            ? $"⚠ {Cautions.RouteKnowledge}"
            : "";

    private IEnumerable<Row> Buses() =>
        from route in briefing.LostService.Buses
        let entry = new Markup().Add($"{Span(route.From, route.Until)} <b>{Number(route.Vehicles)} buses</b>")
            .Add($", {LostService.FrequencyOf(route)}")
        select new Row(briefing.LostService.EndsOf(route), [entry]);

    private Markup InFull(ActionLine step) => new Markup().Add($"{Minute(step.Time)} {Train(step)} {step.What}");

    private Markup Shunt(ActionLine step)
    {
        string move = _day.Shunts.First(shunt => shunt.Row == step.Row).Direction switch
        {
            ShuntDirection.ToYard => "to the yard",
            ShuntDirection.FromYard => "from the yard",
            _ => "stays all day",
        };
        return new Markup().Add($"{Minute(step.Time)} {Train(step)}{PlatformOf(step)}, {move}");
    }

    private IEnumerable<Row> Resumptions() =>
        from place in briefing.Places
        from line in Phases.Of(place, _day)?.Lines ?? []
        group line by $"{line.From} to {line.To}" into direction
        select new Row(direction.Key, [.. direction.Select(Resumption)]);

    private Markup Resumption(Resumption resumption)
    {
        string line = resumption.Line is null ? "" : $" (line {resumption.Line})";
        return resumption.Time is { } time
            ? new Markup().Add($"{Minute(time)} <b>{resumption.Train}</b>{line}")
            : new Markup().Add($"not today{line}");
    }

    // Staff are to be ready for a train, so its time is rounded down.
    private string Minute(int time) => _day.WholeMinute(time);

    private string Span(int from, int until) => $"{Minute(from)}–{Minute(until)}";

    private string PlatformOf(ActionLine step) => _day.Platform[step.Row] is { } platform ? $" pl. {platform}" : "";

    // The two directions of a stretch share a row.
    private string Stretch(ActionLine cut) =>
        string.Join(
            " – ", new[] { cut.Row, cut.Other }.OrderBy(row => _day.Rows[row].Station).Select(row => _day.NameAt(row)));

    private sealed record Row(string Place, Markup[] Entries);
}
