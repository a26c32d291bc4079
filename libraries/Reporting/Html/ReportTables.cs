using RailOps.Charts.Drawing;
using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting.Html;

/// <summary>The parts of the report that are words and numbers. Each is empty if it has nothing to say.</summary>
public static class ReportTables
{
    private const int MostUnfolded = 30;

    private static readonly string[] StepHeadings = ["Time", "Station", "Train", "What happens", "Why"];

    public static Markup Violations(Briefing briefing) => briefing.Verdict.Valid
        ? new Markup()
        : Card(
            Table("list", ["Rule", "What is wrong"],
                [
                    .. briefing.Violations.Select(one => new[] { one.Rule, one.Message }),
                ]));

    public static Markup Shortcomings(Briefing briefing)
    {
        var cards = new Markup();
        var clock = briefing.Day.Clock;
        foreach (var list in briefing.Shortcomings.Lists)
        {
            var rows = list.Items
                .Select(one => new[]
                {
                    clock.At(one.Step.Time),
                    one.Step.Place,
                    one.Step.Number,
                    one.Step.What,
                    briefing.Why(one),
                })
                .ToList();
            int columns = rows.Exists(row => row[^1].Length > 0) ? StepHeadings.Length : StepHeadings.Length - 1;
            cards.Add($"<div class='card poor'><h3>⚠ {list.Title}</h3>")
                .Add($"{Table("steps", StepHeadings[..columns], rows.ConvertAll(row => row[..columns]))}</div>\n");
        }

        return cards.IsEmpty
            ? cards
            : new Markup().Add($"<section id='shortcomings' aria-label='Shortcomings'>{cards}</section>\n");
    }

    public static Markup Comparison(Briefing briefing)
    {
        if (briefing.Yardsticks.Count == 0)
            return new Markup();
        double cost = briefing.Verdict.Cost;
        double dearest = Math.Max(1, Math.Max(cost, briefing.Yardsticks.Max(other => other.Cost)));
        var rows = Row("ours", "This plan", cost, "");
        foreach (var other in briefing.Yardsticks)
            rows.Add($"{Row("other", other.Name, other.Cost, other.Compare(cost))}");
        return Card(new Markup().Add($"<table class='costs' aria-label='Cost beside the baselines'>{rows}</table>"));

        Markup Row(string kind, string name, double value, string note) => new Markup()
            .Add($"<tr class='{kind}'><th>{name}</th><td>{Number(value)}</td>")
            .Add($"<td><div style='width:{100 * value / dearest}%'></div></td><td>{note}</td></tr>");
    }

    public static Markup Actions(Briefing briefing)
    {
        var actions = briefing.Actions;
        var cautions = new Cautions(briefing.Day);
        var clock = briefing.Day.Clock;
        var major = actions.Major;
        var lists = new Markup();
        if (new Patterns(briefing.Day)
            .Of([.. major.Concat(actions.Minor).SelectMany(list => list.Steps)]) is { Count: > 0 } patterns)
        {
            var rows = patterns.Select(pattern => new[]
            {
                clock.At(pattern.Members[0].Time), pattern.Text,
                string.Join(", ", pattern.Members.Select(step => step.Number)),
                string.Join("; ", pattern.Exceptions),
            });
            lists.Add(
                $"<details class='card patterns' open><summary>By line <span>{Number(patterns.Count)}</span></summary>")
                .Add($"{Table("lines", ["From", "What happens", "Trains", "Except"], [.. rows])}</details>\n");
        }

        foreach (var list in major.Concat(actions.Minor).Where(list => list.Steps.Count > 0))
        {
            var rows = list.Steps.Select(step => new[]
            {
                clock.At(step.Time), step.Place, step.Number, step.What,
                string.Join(
                    ' ', cautions.Of(step).Select(caution => $"⚠ {caution}").Prepend(briefing.Why(step))).Trim(),
            });
            bool open = major.Contains(list)
                && (list.Steps.Count <= MostUnfolded || list == Array.Find(major, HasSteps));
            lists.Add($"{Fold(list.Title, list.Steps.Count, Table("steps", StepHeadings, [.. rows]), open)}");
        }

        return lists;

        static bool HasSteps(ActionLines list) => list.Steps.Count > 0;
    }

    public static Markup Indicators(Briefing briefing)
    {
        var verdict = briefing.Verdict;
        var indicators = briefing.Indicators;
        var clock = briefing.Day.Clock;
        string runs = $"of {Count(indicators.Runs, "run")} in the disturbed period";
        var cards = Card(Table("figures", ["Indicator", "Value", "Basis"],
        [
            [
                "Average arrival delay", Duration(indicators.AverageDelay),
                $"over {Count(verdict.LateArrivals, "late arrival")}",
            ],
            ["Standard deviation of arrival delay", Duration(indicators.DelayDeviation), "over the same arrivals"],
            ["Largest arrival delay", Duration(verdict.MaxArrivalDelay), ""],
            ["Delayed runs", Percent(indicators.DelayedShare), $"{Number(indicators.DelayedRuns)} {runs}"],
            ["Cancelled runs", Number(verdict.CancelledLegs), runs],
            ["Turns", Number(verdict.Turns), "not in the timetable"],
            ["Diversions", Number(verdict.Diversions), ""],
            ["Empty runs", Number(verdict.EmptyRuns), "not on a path written in advance"],
            ["Added stops", Number(verdict.AddedStops), ""],
            ["Uncouplings", Number(verdict.Uncouplings), "where portions were to run through as one train"],
            ["Shunts", Number(verdict.Shunts), ""],
            ["Platform changes", Number(verdict.PlatformChanges), "by call"],
            ["Held on the open line", Duration(verdict.OpenLineHold), "beyond the hold allowance"],
            ["Units in the wrong depot", Number(verdict.MisplacedUnits), "not where tomorrow needs them"],
            .. briefing.Scenario.Policy.Frequency.Count > 0
                ? (string[][])[["Gaps over their targets", Duration(verdict.ExcessGaps), "beyond the timetable's"]]
                : [],
        ]));
        foreach (var place in briefing.Places)
        {
            if (Phases.Of(place, briefing.Day) is { } phases)
                cards.Add($"{Card(new Markup().Add($"<h3>{place.Describe(clock)}</h3>{PhaseTables(phases, clock)}"))}");
        }

        return cards;
    }

    public static Markup Passengers(PassengerFigures? figures, Railway railway)
    {
        if (figures is null)
            return new Markup();
        var cards = Card(
            new Markup().Add(
                $"<h3>{figures.Basis()}</h3>{Table("figures", ["Passengers", "Value", "Basis"], figures.Rows())}"));
        if (figures.Loads is not [])
        {
            cards.Add(
                $"{Card(new Markup().Add($"<h3>Trains that gain the most passengers</h3>{Loads(figures.Loads)}"))}");
        }

        if (figures.LesserLoads is not [])
        {
            cards.Add(
                $"{Fold(
                    "Other trains that gain passengers",
                    figures.LesserLoads.Length, Loads(figures.LesserLoads), open: false)}");
        }

        return cards;

        Markup Loads(TrainLoad[] loads) => Table(
            "list",
            ["Train", "Leg", "Aboard", "By the timetable"],
            [.. loads.Select(load =>
                new[]
                {
                    railway.NameOfTrain(load.Train),
                    $"{load.From} to {load.To}",
                    Number(load.Passengers),
                    Number(load.Usual),
                })]);
    }

    public static Markup Fold(string title, int count, Markup table, bool open) => new Markup()
        .Add($"<details class='card'{(open ? " open" : "")}><summary>{title}"
            + $" <span>{Number(count)}</span></summary>{table}</details>\n");

    private static Markup PhaseTables(Phases phases, WallClock clock)
    {
        var spans = Table("figures", ["Phase", "Length", "When"],
        [
            Phase("1. Changing to the reduced timetable", phases.Start, phases.Settled),
            Phase("2. Running the reduced timetable", phases.Settled, phases.Recovering),
            Phase("3. Recovering", phases.Recovering, phases.Recovered),
        ]);
        var lines = phases.Lines.Select(line => new[]
        {
            line.Line ?? "(none)", $"{line.From} to {line.To}", Number(line.Cancelled), Number(line.Diverted),
            line.Time is { } time ? clock.At(time) : "not today", line.Train ?? "",
        });
        string[] headings = ["Line", "Direction", "Trains cancelled", "Diverted", "Resumes", "First train"];
        return spans.Add($"{Table("list", headings, [.. lines])}");

        string[] Phase(string name, int start, int end) =>
            [name, Duration(end - start), $"{clock.At(start)} to {clock.At(end)}"];
    }

    public static Markup Card(Markup content) => new Markup().Add($"<div class='card'>{content}</div>\n");

    public static Markup Table(string kind, string[] headings, List<string[]> rows)
    {
        var table = new Markup().Add($"<table class='{kind}'><thead><tr>");
        foreach (string heading in headings)
            table.Add($"<th>{heading}</th>");
        table.Add($"</tr></thead><tbody>\n");
        foreach (string[] row in rows)
        {
            table.Add($"<tr>");
            foreach (string cell in row)
                table.Add($"<td>{cell}</td>");
            table.Add($"</tr>\n");
        }

        return table.Add($"</tbody></table>");
    }
}
