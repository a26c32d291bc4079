using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>One thing to do or to know: at this time and place, this train does that.</summary>
internal sealed record Step(int Row, int Time, string Place, string Train, string What);

internal sealed record StepList(string Title, IReadOnlyList<Step> Steps);

/// <summary>A plan as lists that a controller can act on. All but the worst delays are in order of time.</summary>
internal sealed class Actions(Day day, DelayReason? reason)
{
    /// <summary>A shorter wait is left to the signals.</summary>
    private const int LeastHold = 60;

    private readonly List<int> _rows = day.ListedRows();

    public StepList Turns => InOrder("Turns", day.UnplannedTurns().Select(Turn));

    public StepList Cancellations =>
        InOrder("Cancellations", _rows.Where(row => day.IsCancelled(row) && day.CutAround(row).From == row).Select(Cancellation));

    public StepList Shunts => InOrder("Shunts", day.Shunts.Select(Shunt));

    public StepList SkippedStops =>
        InOrder("Skipped stops", _rows.Where(row => day.Skip[row])
            .Select(row => At(row, day.Arrival[row], "runs through without stopping")));

    /// <summary>Each late train once, where it is latest.</summary>
    public StepList WorstDelays => new("Worst delays",
    [
        .. _rows.Where(row => day.ArrivalDelay(row) > 0)
            .OrderByDescending(day.ArrivalDelay)
            .DistinctBy(row => day.Rows[row].Train)
            .Select(Delay),
    ]);

    public StepList HeldOnTheLine => InOrder("Held on the open line", _rows.Where(row => day.Held(row) > 0).Select(Held));

    public StepList Holds
    {
        get
        {
            var bringing = day.Links.ToDictionary(link => link.DepartureRow);
            return InOrder("Holds at stations", _rows
                .Where(row => day.LateOut(row) >= LeastHold && !day.Conditions.HasLeft(row))
                .Select(row => Hold(row, bringing.GetValueOrDefault(row)))
                .OfType<Step>());
        }
    }

    public StepList PlatformChanges => InOrder("Platform changes", _rows
        .Where(row => day.ChangesPlatform(row) && !day.Conditions.HasArrived(row) && !day.Conditions.HasLeft(row))
        .Select(row => At(
            row,
            day.Arrives(row) ? day.Arrival[row] : day.Departure[row],
            $"uses platform {day.Platform[row]}{(day.Rows[row].Call.Platform is { } planned ? $" instead of {planned}" : "")}")));

    public StepList TrackChanges => InOrder("Track changes", _rows
        .Where(row => day.Leaves(row) && day.Track[row] != day.Rows[row].Track && !day.Conditions.HasLeft(row))
        .Select(row => At(
            row, day.Departure[row], $"takes track {day.Track[row]} instead of {day.Rows[row].Track} to {day.NameAt(row + 1)}")));

    public Step Turn(UnitLink link)
    {
        int row = link.DepartureRow, end = row;
        while (day.Leaves(end))
            end++;
        string platform = day.Platform[row] is { } id ? $" on platform {id}" : "";
        string late = day.LateOut(row) > 0 ? $", {Duration(day.LateOut(row))} late" : "";
        return At(
            link.ArrivalRow,
            day.Arrival[link.ArrivalRow],
            $"turns into {day.TrainOf(row).Id}{platform}, leaving {Clock(day.Departure[row])} for {day.NameAt(end)}{late}");
    }

    private static StepList InOrder(string title, IEnumerable<Step> steps) => new(title, [.. steps.OrderBy(step => step.Time)]);

    private Step At(int row, int time, string what) => new(row, time, day.NameAt(row), day.TrainOf(row).Id, what);

    private Step Cancellation(int row)
    {
        int end = day.CutAround(row).To;
        string extent = day.Rows[row].IsFirst && day.Rows[end].IsLast ? "all the way to" : "from here to";
        return At(row, day.Rows[row].Departure, $"is cancelled {extent} {day.NameAt(end)} ({Count(end - row, "leg")})");
    }

    private Step Shunt(ShuntMove move)
    {
        string platform = day.Platform[move.Row] is { } id ? $"platform {id}" : "the station";
        return move.Direction switch
        {
            ShuntDirection.ToYard => At(move.Row, day.Arrival[move.Row], $"ends here; its unit goes from {platform} to the yard"),
            ShuntDirection.FromYard =>
                At(move.Row, move.Time, $"gets a unit from the yard to {platform}, leaving {Clock(day.Departure[move.Row])}"),
            _ => At(move.Row, move.Time, $"ends here; its unit stays at {platform} for the rest of the day"),
        };
    }

    private Step Delay(int row)
    {
        string? why = reason?.Invoke(day.TrainOf(row).Id, row - day.Railway.Timetable.FirstRow(day.Rows[row].Train));
        return At(row, day.Arrival[row], $"arrives {Duration(day.ArrivalDelay(row))} late{(why is null ? "" : $": {why}")}");
    }

    private Step Held(int row)
    {
        int standing = day.Held(row) + day.Scenario.Policy.HoldAllowance;
        return At(row, day.Departure[row], $"leaves, then loses {Duration(standing)} before {day.NameAt(row + 1)}");
    }

    // Only the wait beyond what its own lateness explains is a hold.
    private Step? Hold(int row, UnitLink? unit)
    {
        int ready = Math.Max(day.Conditions.EarliestDeparture(row), day.Conditions.Now);
        if (day.Arrives(row))
            ready = Math.Max(ready, day.Arrival[row] + day.Conditions.LeastDwell(row));
        else if (unit is not null)
            ready = Math.Max(ready, day.Arrival[unit.ArrivalRow] + day.Scenario.Policy.TurnTime);
        int wait = day.Departure[row] - ready;
        return wait < LeastHold ? null : At(row, ready, $"waits {Duration(wait)}, until {Clock(day.Departure[row])}");
    }
}
