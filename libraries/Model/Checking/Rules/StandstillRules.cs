using System.ComponentModel;
using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>A failed or trapped train stays where it is until its disruption ends.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class StandstillRules
{
    public static void Check(Day day, ViolationList findings)
    {
        foreach (var standstill in day.Conditions.Standstills)
        {
            foreach (var (row, kind) in Moves(day, standstill))
            {
                int time = kind == EventKind.Arrival ? day.Arrival[row] : day.Departure[row];
                if (time != Day.NoTime && time < standstill.Until)
                {
                    Report(
                        row, $"{(kind == EventKind.Arrival ? "arrives at" : "leaves")} {findings.Station(row)}", time);
                }
            }

            foreach (var move in day.Shunts.Where(move =>
                move.Row == standstill.Unit && move.Direction == ShuntDirection.ToYard))
            {
                if (!move.Committed && move.Time < standstill.Until)
                    Report(move.Row, $"goes to the yard at {findings.Station(move.Row)}", move.Time);
            }

            if (BackInService(day, standstill) is { Exists: true } again)
            {
                findings.Add(
                    RuleNames.Standstill, again, $"leaves {findings.Station(again)} with a unit that has failed");
            }

            void Report(CallIndex row, string moves, int time) => findings.Add(
                RuleNames.Standstill,
                row,
                $"{moves} at {Clock(time)}, but"
                    + $" {(standstill.Cause is TrainFailure ? "its unit has failed" : "it is trapped")} "
                + $"until {standstill.Cause.End}");
        }
    }

    /// <summary>The events still to come that would move the unit.</summary>
    public static IEnumerable<(CallIndex Row, EventKind Event)> Moves(Day day, Standstill standstill)
    {
        List<(CallIndex Row, EventKind Event)> moves =
            [
                .. day.Links.Where(link => link.ArrivalRow == standstill.Unit)
                    .Select(link => (link.DepartureRow, EventKind.Departure)),
            ];
        if (standstill.Unit.IsNone || (standstill.Unit == standstill.Row && day.Arrives(standstill.Row)))
            moves.Add((standstill.Row, standstill.Event));
        return moves.Where(move => !day.Conditions.HasHappened(move.Row, move.Event));
    }

    /// <summary>
    /// The call at which a unit that leaves service ends its day, after any empty runs. None for any other.
    /// </summary>
    public static CallIndex LastCallOf(Day day, Standstill standstill)
    {
        var row = standstill.Withdrawn;
        for (int runs = 0; row.Exists && day.Arrives(row) && runs <= day.Links.Count; runs++)
        {
            if (day.Leaves(row) || !day.LinkAt.TryGetValue(row, out var link)
                || !day.Rows[link.DepartureRow].IsEmptyRun)
            {
                return row;
            }

            row = link.DepartureRow;
            while (day.Leaves(row))
                row++;
        }

        return CallIndex.None;
    }

    // The result is the departure, still to come, by which a unit that has left service would carry passengers again.
    private static CallIndex BackInService(Day day, Standstill standstill)
    {
        if (LastCallOf(day, standstill) is not { Exists: true } last)
            return CallIndex.None;
        var departure = day.Leaves(last) ? last : day.LinkAt.GetValueOrDefault(last)?.DepartureRow ?? CallIndex.None;
        return departure.IsNone || day.Conditions.HasLeft(departure) ? CallIndex.None : departure;
    }
}
