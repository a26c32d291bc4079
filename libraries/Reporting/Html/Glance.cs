using RailOps.Charts;
using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting.Html;

/// <summary>What a signaller needs at a glance: the grave actions by place and line, and when trains run through again.</summary>
internal sealed class Glance(Briefing briefing)
{
    private readonly Day _day = briefing.Day;
    private readonly Actions _actions = briefing.Actions;

    public Markup ToHtml()
    {
        var parts = new Markup()
            .Add($"{Part("Turn", ["At", "Line", "In and out, train → leaves as, platform"], Turns())}")
            .Add($"{Part("Cancel", ["Between", "Line", "Trains"], Cancellations())}")
            .Add($"{Part("Shunt", ["At", "Move", "Time, train, platform"], Shunts())}")
            .Add($"{Part("Hold for 10 min or more", ["At", "Line", "From and until, train, platform"], LongHolds())}")
            .Add($"{Part("Run through again", ["From", "To", "First train of each line"], Resumptions())}")
            .Add($"{Rest()}");
        return parts.IsEmpty ? parts : new Markup().Add($"<section id='glance' class='card' aria-label='At a glance'>{parts}</section>\n");
    }

    private static Markup Part(string title, string[] headings, IEnumerable<Row> rows)
    {
        var body = new Markup();
        foreach (var row in rows)
        {
            body.Add($"<tr><th>{row.Place}</th><td>{row.Group}</td><td>");
            foreach (var entry in row.Entries)
                body.Add($"<span class='entry'>{entry}</span> ");
            body.Add($"</td></tr>\n");
        }

        return body.IsEmpty ? body : new Markup().Add($"<h3>{title}</h3><table class='glance'><thead><tr>")
            .Add($"<th>{headings[0]}</th><th>{headings[1]}</th><th>{headings[2]}</th></tr></thead><tbody>{body}</tbody></table>\n");
    }

    // The busiest place comes first, and its rows stay together.
    private static IEnumerable<Row> Rows(
        IEnumerable<Step> steps, Func<Step, string> place, Func<Step, string> kind, Func<Step, Markup> entry) =>
        from there in steps.GroupBy(place)
        orderby there.Count() descending
        from alike in there.GroupBy(kind)
        select new Row(there.Key, alike.Key, [.. alike.Select(entry)]);

    private IEnumerable<Row> Turns() => Rows(_actions.Turns.Steps, step => step.Place, LineOf, step =>
        new Markup()
            .Add($"{Span(step.Time, _day.Departure[step.Other])} <b>{step.Number} → {_day.NumberAt(step.Other)}</b>{PlatformOf(step)}"));

    private IEnumerable<Row> Cancellations() =>
        Rows(_actions.Cancellations.Steps, Stretch, LineOf, step => new Markup().Add($"<b>{step.Number}</b>"));

    private IEnumerable<Row> Shunts() => Rows(_actions.Shunts.Steps, step => step.Place, MoveOf, step =>
        new Markup().Add($"{Minute(step.Time)} <b>{step.Number}</b>{PlatformOf(step)}"));

    private IEnumerable<Row> LongHolds() => Rows(
        _actions.Holds.Steps.Where(step => _day.Departure[step.Row] - step.Time >= Shortcomings.LongHold),
        step => step.Place,
        LineOf,
        step => new Markup().Add($"{Span(step.Time, _day.Departure[step.Row])} <b>{step.Number}</b>{PlatformOf(step)}"));

    private IEnumerable<Row> Resumptions() =>
        from place in briefing.Places
        from line in Phases.Of(place, _day)?.Lines ?? []
        group line by (line.From, line.To) into side
        select new Row(side.Key.From, side.Key.To, [.. side.Select(Resumption)]);

    private Markup Resumption(Resumption line) => line.Time is { } time
        ? new Markup().Add($"{Minute(time)} <b>{line.Train}</b> {line.Line}")
        : new Markup().Add($"{line.Line} not today");

    private Markup Rest()
    {
        StepList[] lists = [_actions.EmptyRuns, _actions.SkippedStops, _actions.HeldOnTheLine, .. _actions.Minor];
        var counts = lists.Where(list => list.Steps.Count > 0)
            .Select(list => $"{list.Title.ToLowerInvariant()} ({Number(list.Steps.Count)})");
        string all = string.Join(", ", counts);
        return all == "" ? new Markup() : new Markup().Add($"<p>Also, under <a href='#actions'>Actions</a>: {all}.</p>");
    }

    // Staff are to be ready for a train, so its time is rounded down.
    private string Minute(int time) => _day.Clock.At(time / 60 * 60);

    private string Span(int from, int until) => $"{Minute(from)}–{Minute(until)}";

    private string LineOf(Step step) => _day.TrainOf(step.Row).Line ?? "";

    private string PlatformOf(Step step) => _day.Platform[step.Row] is { } platform ? $" pl. {platform}" : "";

    // The two directions of a stretch share a row.
    private string Stretch(Step cut) =>
        string.Join(" – ", new[] { cut.Row, cut.Other }.OrderBy(row => _day.Rows[row].Station).Select(row => _day.NameAt(row)));

    private string MoveOf(Step step) => _day.Shunts.First(move => move.Row == step.Row).Direction switch
    {
        ShuntDirection.ToYard => "to the yard",
        ShuntDirection.FromYard => "from the yard",
        _ => "stays all day",
    };

    private sealed record Row(string Place, string Group, Markup[] Entries);
}
