using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>One thing to do or to know: at this time and place, this train does that.</summary>
public sealed record ActionLine(ActionKind Kind, CallIndex Row, int Time, string Place, string Train, string What)
{
    /// <summary>
    /// The row that it turns into or goes ahead of; where its cancellation, diversion or empty run ends; or the same
    /// leg of the portion that it runs without. Else none.
    /// </summary>
    public CallIndex Other { get; init; } = CallIndex.None;

    /// <summary>What people call the train, whose id is <see cref="Train"/>.</summary>
    public string Number { get; init; } = Train;
}

public sealed record ActionLines(string Title, IReadOnlyList<ActionLine> Steps);

/// <summary>A plan as lists that a controller can act on. All but the worst delays are in order of time.</summary>
public sealed class Actions(Day day)
{
    /// <summary>A shorter wait is left to the signals.</summary>
    private const int LeastHold = 60;

    private readonly List<CallIndex> _rows = day.ListedRows();

    public ActionLines Turns => InOrder("Turns", day.UnplannedTurns().Select(Turn));

    public ActionLines Cancellations =>
        InOrder(
            "Cancellations",
            _rows.Where(row => day.IsCancelled(row) && day.CutAround(row).From == row).Select(Cancellation));

    public ActionLines Diversions =>
        InOrder("Diversions", day.PathsInUse.Where(path => !day.Railway.Trains[path].IsEmptyRun).Select(Diversion));

    public ActionLines EmptyRuns =>
        InOrder("Empty runs", _rows.Where(row => day.Rows[row].IsEmptyRun && day.Starts(row)).Select(EmptyRun));

    public ActionLines AddedStops => InOrder("Added stops", day.AddedStops.Select(AddedStop));

    public ActionLines Uncouplings => InOrder("Portions on their own", Partings.Of(day));

    public ActionLines Shunts => InOrder("Shunts", day.Shunts.Select(Shunt));

    public ActionLines SkippedStops =>
        InOrder("Skipped stops", _rows.Where(row => day.Skip[row])
            .Select(row =>
                At(ActionKind.SkippedStop, row, day.Arrival[day.ArrivalRow(row)], "runs through without stopping")));

    /// <summary>Each late train once, where it is latest.</summary>
    public ActionLines WorstDelays => new("Worst delays",
    [
        .. _rows.Where(row => day.ArrivalDelay(row) > 0)
            .OrderByDescending(day.ArrivalDelay)
            .DistinctBy(day.OwnTrain)
            .Select(Delay),
    ]);

    public ActionLines HeldOnTheLine =>
        InOrder("Held on the open line", _rows.Where(row => day.Held(row) > 0).Select(Held));

    // A new path has no times to be late for, so every wait on its way counts.
    public ActionLines Holds => InOrder("Holds at stations", _rows
        .Where(row => day.LateOut(row) >= LeastHold || (day.Rows[row].IsNewPath && day.Arrives(row) && day.Leaves(row)))
        .Where(row => !day.Conditions.HasLeft(row) && day.Departure[row] - day.ReadyAt(row) >= LeastHold)
        .Select(Hold));

    // A call that a diversion shares with its train is told of once, by the row that has its arrival.
    public ActionLines PlatformChanges => InOrder("Platform changes", _rows
        .Where(row => day.ChangesPlatform(row) && !day.Conditions.HasArrived(row) && !day.Conditions.HasLeft(row))
        .Where(row => day.Rows[row] is not { IsNewPath: true, IsNewCall: true })
        .Where(row => day.Arrives(row) || day.OtherHalf(row).IsNone)
        .Select(row => At(
            ActionKind.Platform,
            row,
            day.Arrives(row) ? day.Arrival[row] : day.Departure[row],
            "uses platform"
                + $" {day.Platform[row]}"
                + $"{(day.Rows[row].Call.Platform is { } planned ? $" instead of {planned}" : "")}")));

    public ActionLines TrackChanges => InOrder("Track changes", _rows
        .Where(row => day.Leaves(row) && day.Track[row] != day.Rows[row].Track && !day.Conditions.HasLeft(row))
        .Select(row => At(
            ActionKind.Track,
            row,
            day.Departure[row],
            $"takes track {day.Track[row]} instead of {day.Rows[row].Track} to {day.NameAt(row.Next)}")));

    public ActionLines Routes => InOrder("Changes of route", day.NamedRoutes
        .Where(named => !day.Conditions.HasHappened(Events.RowOf(named.Key), Events.KindOf(named.Key)))
        .OrderBy(named => named.Key)
        .GroupBy(named => Events.RowOf(named.Key), (row, ways) => At(
            ActionKind.Route,
            row,
            day.TimeOf(ways.First().Key),
            string.Join(
                " and ",
                ways.Select(way =>
                    $"{(way.Key == Events.Arrival(row) ? "comes in" : "leaves")} by route {way.Value}")))));

    public ActionLines Orders => InOrder("Changes of order", Overtakings.Of(day));

    /// <summary>The major lists of actions, the gravest first.</summary>
    public ActionLines[] Major =>
    [
        Turns, Cancellations, Diversions, EmptyRuns, Uncouplings, Shunts, AddedStops, SkippedStops, HeldOnTheLine,
        WorstDelays,
    ];

    public ActionLines[] Minor => [Holds, Orders, PlatformChanges, TrackChanges, Routes];

    public ActionLine Turn(UnitLink link)
    {
        var row = link.DepartureRow;
        var end = day.EndOfPiece(row);
        string platform = day.Platform[row] is { } id ? $" on platform {id}" : "";
        string late = day.LateOut(row) > 0 ? $", {Duration(day.LateOut(row))} late" : "";
        string verb = day.Rows[row].IsEmptyRun ? "goes on empty as" : "turns into";
        string what = $"{verb} {day.NumberAt(row)}{platform},"
            + $" leaving {day.Clock.At(day.Departure[row])} for {day.NameAt(end)}{late}";
        return At(ActionKind.Turn, link.ArrivalRow, day.Arrival[link.ArrivalRow], what) with { Other = row };
    }

    public ActionLine Held(CallIndex row) => At(
        ActionKind.OpenLineHold,
        row,
        day.Departure[row],
        $"leaves, then loses {Duration(day.StandsOnTheLine(row))} before {day.NameAt(row.Next)}");

    public ActionLine At(ActionKind kind, CallIndex row, int time, string what) =>
        new(kind, row, time, day.NameAt(row), day.IdAt(row), what) { Number = day.NumberAt(row) };

    private static ActionLines InOrder(string title, IEnumerable<ActionLine> steps) =>
        new(title, [.. steps.OrderBy(step => step.Time)]);

    private ActionLine Cancellation(CallIndex row)
    {
        var end = day.CutAround(row).To;
        string extent = day.Rows[row].IsFirst && day.Rows[end].IsLast ? "all the way to" : "from here to";
        string what = $"is cancelled {extent} {day.NameAt(end)} ({Count(end - row, "leg")})";
        return At(ActionKind.Cancellation, row, day.Rows[row].Departure, what) with { Other = end };
    }

    // The step is at the train's own calls, which stay the same whichever way it is sent.
    private ActionLine Diversion(TrainIndex path)
    {
        var row = day.Railway.Timetable.FirstRow(path);
        var end = day.Railway.Timetable.LastRow(path);
        var missed = day.MissedStops(path).Select(day.NameAt).ToList();
        string missing = missed is [] ? "" : $", missing {List(missed)}";
        string late = day.LateIn(end) > 0 ? $", {Duration(day.LateIn(end))} late" : "";
        string arriving = day.Arrives(end) ? $", and is there at {day.Clock.At(day.Arrival[end])}{late}" : "";
        string what = $"is diverted to {day.NameAt(end)}{WayOf(row)}{missing}{arriving}";
        return At(ActionKind.Diversion, day.OwnRow(row), day.Departure[row], what) with { Other = day.OwnRow(end) };
    }

    private ActionLine EmptyRun(CallIndex row)
    {
        var end = day.EndOfPiece(row);

        // Staff know the way of a path that was written in advance.
        string way = day.Rows[row].IsNewPath ? WayOf(row) : "";
        return At(ActionKind.EmptyRun, row, day.Departure[row], $"leaves empty for {day.NameAt(end)}{way}") with
        {
            Other = end,
        };
    }

    // A way through a station that no timetabled train takes is a reversal, which its crew must know of.
    private string WayOf(CallIndex start)
    {
        var timetable = day.Railway.Timetable;
        var reversals =
            from call in timetable.CallsOf(day.Rows[start].Train)
            let leg = day.DepartureRow(call)
            let before = day.LegInto(leg)
            where day.Leaves(leg) && before.Exists
            let after = day.Rows[leg.Next].Station
            where timetable.Ways.Dwell(day.Rows[before].Station, day.Rows[leg].Station, after) is null
            select day.NameAt(call);
        string reversing = reversals.Any() ? $", reversing at {List([.. reversals])}" : "";
        return day.ByWayOf(start) + reversing;
    }

    private ActionLine AddedStop(CallIndex row)
    {
        int leaves = day.Departure[day.DepartureRow(row)];
        int arrives = day.Arrival[day.ArrivalRow(row)];
        string platform = day.Platform[row] is { } id ? $" at platform {id}" : "";
        return At(
            ActionKind.AddedStop, row, arrives == Day.NoTime ? leaves : arrives, $"makes an extra stop{platform}");
    }

    private ActionLine Shunt(ShuntMove move)
    {
        string platform = day.Platform[move.Row] is { } id ? $"platform {id}" : "the station";
        var (time, what) = move.Direction switch
        {
            ShuntDirection.ToYard => (day.Arrival[move.Row], $"ends here; its unit goes from {platform} to the yard"),
            ShuntDirection.FromYard =>
                (move.Time,
                    $"gets a unit from the yard to {platform}, leaving {day.Clock.At(day.Departure[move.Row])}"),
            _ => (move.Time, $"ends here; its unit stays at {platform} for the rest of the day"),
        };
        return At(ActionKind.Shunt, move.Row, time, what);
    }

    private ActionLine Delay(CallIndex row) =>
        At(ActionKind.Delay, row, day.Arrival[row], $"arrives {Duration(day.ArrivalDelay(row))} late");

    private ActionLine Hold(CallIndex row) => At(
        ActionKind.Hold,
        row,
        day.ReadyAt(row),
        $"waits {Duration(day.Departure[row] - day.ReadyAt(row))}, until {day.Clock.At(day.Departure[row])}");
}
