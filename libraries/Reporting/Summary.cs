using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

public enum Tone
{
    Plain,
    Heading,
    Quiet,
    Good,
    Bad,
}

public sealed record SummaryLine(string Text, Tone Tone = Tone.Plain);

/// <summary>
/// A briefing for the terminal. What is poor comes first, long lists are cut, and the verdict comes last.
/// </summary>
public static class Summary
{
    private const int LongList = 20;
    private const int ShortList = 5;
    private const int LeastNameWidth = 12;

    private static readonly SummaryLine Gap = new("");

    public static List<SummaryLine> Of(Briefing briefing)
    {
        string now = briefing.Day.Clock.At(briefing.Scenario.Now.Seconds);
        List<SummaryLine> lines = [new($"{briefing.Railway.Name} at {now}", Tone.Heading)];
        lines.AddRange(Cut([.. briefing.Situation], ShortList));
        lines.AddRange(briefing.Verdict.Valid ? Valid(briefing) : Invalid(briefing));
        return lines;
    }

    private static List<SummaryLine> Invalid(Briefing briefing) =>
    [
        Gap,
        new("Broken rules", Tone.Heading),
        .. Cut(
            [.. briefing.Violations.Select(violation => $"{violation.Rule}: {violation.Message}")], LongList),
        Gap,
        new($"Invalid plan: {Count(briefing.Verdict.Violations.Count, "violation")}", Tone.Bad),
    ];

    private static List<SummaryLine> Valid(Briefing briefing)
    {
        var actions = briefing.Actions;
        var verdict = briefing.Verdict;
        var clock = briefing.Day.Clock;
        int names = briefing.Yardsticks.Select(other => other.Name.Length + 1).Append(LeastNameWidth).Max();
        ActionLine[] briefHolds =
            [.. actions.HeldOnTheLine.Steps.Where(hold => !Shortcomings.IsHeldLong(briefing.Day, hold.Row))];
        return
        [
            .. Uncrewed(briefing.Day),
            .. briefing.Shortcomings.Lists.SelectMany(list => Poor(list, briefing)),
            .. Table(actions.Turns, LongList, clock),
            .. Table(actions.Cancellations, LongList, clock),
            .. Table(actions.Diversions, LongList, clock),
            .. Table(actions.EmptyRuns, LongList, clock),
            .. Unchecked(briefing.Day),
            .. Table(actions.Uncouplings, ShortList, clock),
            .. Table(actions.Shunts, LongList, clock),
            .. Table(actions.AddedStops, ShortList, clock),
            .. Table(actions.SkippedStops, ShortList, clock),
            .. Table(WithReasons(LesserDelays(briefing), briefing), ShortList, clock),
            .. Table(new("Held briefly on the open line", briefHolds), ShortList, clock),
            .. Duties(briefing),
            .. Listed("Pins that bind nothing", [.. IdlePins(briefing.Day)]),
            .. Lines(briefing.LostService),
            .. Lines(briefing.Passengers),
            Gap,
            new($"Valid plan, cost {Number(verdict.Cost)}", Tone.Good),
            .. Reminder(briefing.Shortcomings.Counts),
            new($"  {Count(verdict.CancelledLegs, "cancelled leg")}, {Count(verdict.Turns, "turn")},"
                + $" {Count(verdict.Shunts, "shunt")}, "
                + $"{Count(verdict.PlatformChanges, "platform change")},"
                + $" {Duration(verdict.ArrivalDelay)} of arrival delay"),
            .. Levers(verdict),
            .. verdict.Crews is { } crews ? [new($"  Crews: {CrewFigures.Describe(crews)}")] : new List<SummaryLine>(),
            .. briefing.Yardsticks.Select(other => new SummaryLine(
                $"  {other.Name.PadRight(names)}{Number(other.Cost),11}  {other.Compare(verdict.Cost)}")),
        ];
    }

    private static List<SummaryLine> Unchecked(Day day) =>
        day.PathsInUse.TrueForAll(new Cautions(day).IsRouteKnowledgeChecked)
            ? []
            : [new($"  {Cautions.RouteKnowledge}: ask whether each driver knows the new way", Tone.Bad)];

    private static List<SummaryLine> Uncrewed(Day day) =>
        Listed("Trains without a crew", UncrewedRun.AllOf(day).ConvertAll(run => run.Describe(day)), Tone.Bad);

    // A duty's instructions are long, so its reason has a line of its own.
    private static IEnumerable<SummaryLine> Duties(Briefing briefing)
    {
        var changes = briefing.NamedChanges;
        if (changes is [])
            yield break;
        yield return Gap;
        yield return new($"Changed duties ({Number(changes.Count)})", Tone.Heading);
        foreach (var change in changes.Take(ShortList))
        {
            yield return new($"  {briefing.Day.WholeMinute(change.Time)}  {change.Text}");
            if (briefing.Why(change.Duty) is { Length: > 0 } why)
                yield return new($"    {Sentence(why)}", Tone.Quiet);
        }

        if (changes.Count > ShortList)
            yield return More(changes.Count - ShortList);
    }

    // Most plans have none of these, so only those that there are get counted.
    private static IEnumerable<SummaryLine> Levers(Verdict verdict)
    {
        (int Count, string Noun)[] levers =
        [
            (verdict.Diversions, "diversion"), (verdict.EmptyRuns, "new empty run"),
            (verdict.AddedStops, "added stop"), (verdict.Uncouplings, "uncoupling"),
        ];
        if (Array.FindAll(levers, lever => lever.Count > 0) is [_, ..] used)
            yield return new($"  {string.Join(", ", used.Select(lever => Count(lever.Count, lever.Noun)))}");
        if (verdict.MisplacedUnits > 0)
            yield return new($"  The day ends with {Count(verdict.MisplacedUnits, "unit")} out of place for tomorrow");
    }

    // A pin at a station off a train's way may be meant for a diversion, or may be a slip that should not go unseen.
    private static IEnumerable<string> IdlePins(Day day) =>
        from pin in day.Scenario.Pins
        let station = pin.Decision switch
        {
            PlatformUse use => use.Station,
            TrackUse use => use.Station,
            DepartureOrder order => order.Station,
            HeldConnection held => held.Station,
            _ => null,
        }
        where station is not null
        from why in pin.Trains.Select(train => day.WhyNeverAt(train, station)).OfType<string>().Take(1)
        select $"{pin.Describe(day.Railway)}: {why}";

    private static List<SummaryLine> Lines(LostService lost) =>
    [
        .. Listed("Stations without service", [.. lost.Stations.Select(lost.Describe)]),
        .. Listed("Buses needed", [.. lost.Buses.Select(lost.Describe)]),
    ];

    private static List<SummaryLine> Listed(string title, List<string> items, Tone tone = Tone.Heading) =>
        items is [] ? [] : [Gap, new($"{title} ({Number(items.Count)})", tone), .. Cut(items, ShortList)];

    private static List<SummaryLine> Lines(PassengerFigures? figures) =>
        figures is null
            ? []
            :
            [
                Gap,
                new($"Passengers: {figures.Basis()}", Tone.Heading),
                .. figures.Rows().Select(row => new SummaryLine($"  {row[0], -26}{row[1], 12}  {row[2]}")),
            ];

    private static List<SummaryLine> Poor(ShortcomingList list, Briefing briefing)
    {
        var steps = list.Items.Select(one =>
            one.Kind == ShortcomingKind.UnitLeft ? one.Step : Because(one.Step, briefing.Why(one)));
        return [Gap, new(list.Title, Tone.Bad), .. Rows([.. steps], ShortList, briefing.Day.Clock)];
    }

    // The lists at the top may have scrolled out of sight by the time that the verdict is printed.
    private static List<SummaryLine> Reminder(ShortcomingCounts counts) =>
        counts.Any() ? [new($"  but poor: {counts.Describe()}", Tone.Bad)] : [];

    // The trains that are an hour late have been told of already.
    private static ActionLines LesserDelays(Briefing briefing)
    {
        var all = briefing.Actions.WorstDelays;
        ActionLine[] lesser = [.. all.Steps.Where(step => briefing.Day.LateIn(step.Row) < ImposedDelays.Hour)];
        return lesser.Length == all.Steps.Count ? all : new("Worst delays under an hour", lesser);
    }

    private static ActionLines WithReasons(ActionLines list, Briefing briefing) =>
        list with { Steps = [.. list.Steps.Select(step => Because(step, briefing.Why(step)))] };

    private static ActionLine Because(ActionLine step, string why) =>
        why.Length > 0 ? step with { What = $"{step.What}: {why}" } : step;

    private static List<SummaryLine> Table(ActionLines list, int most, WallClock clock) => list.Steps.Count == 0
        ? []
        : [Gap, new($"{list.Title} ({Number(list.Steps.Count)})", Tone.Heading), .. Rows(list.Steps, most, clock)];

    private static IEnumerable<SummaryLine> Rows(IReadOnlyList<ActionLine> steps, int most, WallClock clock)
    {
        var shown = steps.Take(most).ToList();
        int time = shown.Max(step => clock.At(step.Time).Length);
        int place = shown.Max(step => step.Place.Length);
        int train = shown.Max(step => step.Number.Length);
        var rows = steps.Select(s =>
            $"{clock.At(s.Time).PadRight(time)}  {s.Place.PadRight(place)}  {s.Number.PadRight(train)} {s.What}");
        return Cut([.. rows], most);
    }

    private static IEnumerable<SummaryLine> Cut(List<string> items, int most) => items.Take(most)
        .Select(item => new SummaryLine($"  {item}"))
        .Concat(items.Count > most ? [More(items.Count - most)] : []);

    private static SummaryLine More(int count) => new($"  and {Number(count)} more, all in the report", Tone.Quiet);
}
