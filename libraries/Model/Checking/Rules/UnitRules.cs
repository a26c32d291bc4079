using System.ComponentModel;
using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>Units neither appear nor vanish, and a turn joins trains that one unit can work.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class UnitRules
{
    public static void Check(Day day, ViolationList findings)
    {
        foreach (var row in day.LooseEnds)
        {
            findings.Add(RuleNames.Stock, row, day.Arrives(row)
                ? $"ends at {findings.Station(row)} at {Clock(day.Arrival[row])}, and no turn or shunt takes its unit"
                : $"leaves {findings.Station(row)} at {Clock(day.Departure[row])},"
                    + " but no turn or shunt brings it a unit");
        }

        foreach (var link in day.Links)
        {
            if (!link.Planned && !link.Committed)
                CheckNewTurn(day, findings, link);
            CheckTurn(day, findings, link);
        }

        foreach (var shunt in day.Shunts)
        {
            if (shunt.Direction != ShuntDirection.FromYard && !shunt.Committed)
                CheckStillThere(day, findings, shunt.Row);
        }
    }

    public static int LeastTime(Day day, UnitLink link) => link.Planned
        ? Math.Min(
            day.Scenario.Policy.TurnTime, day.Rows[link.DepartureRow].Departure - day.Rows[link.ArrivalRow].Arrival)
        : day.Scenario.Policy.TurnTime;

    private static void CheckNewTurn(Day day, ViolationList findings, UnitLink link)
    {
        var arrival = link.ArrivalRow;
        var departure = link.DepartureRow;
        string? from = day.TrainOf(arrival).Stock;
        string? to = day.TrainOf(departure).Stock;
        CheckStillThere(day, findings, arrival);
        if (day.Conditions.HasLeft(departure))
        {
            Report(
                day, findings, RuleNames.Past, link, $"{findings.Train(departure)} has already left with another unit");
        }

        if (!day.StationOf(arrival).CanTurn && !(day.Rows[arrival].IsLast && day.Rows[departure].IsFirst))
            Report(day, findings, RuleNames.Turn, link, "trains cannot turn there");
        if (from != to)
            Report(day, findings, RuleNames.Turn, link, $"their stock differs, {from ?? "none"} and {to ?? "none"}");
    }

    private static void CheckTurn(Day day, ViolationList findings, UnitLink link)
    {
        var arrival = link.ArrivalRow;
        var departure = link.DepartureRow;
        int time = day.Departure[departure] - day.Arrival[arrival];
        int least = LeastTime(day, link);
        if (time < least && !day.Conditions.WasSeenLeaving(departure))
            Report(day, findings, RuleNames.Turn, link, $"that leaves {time} s, {least - time} s short of {least} s");
        if (!link.Split && day.Platform[arrival] != day.Platform[departure])
        {
            string from = day.Platform[arrival] ?? "none";
            string to = day.Platform[departure] ?? "none";
            Report(day, findings, RuleNames.Turn, link, $"it arrives at platform {from} and leaves from {to}");
        }
    }

    // A unit with no more work in the timetable is taken away once it has stood for the shunt time.
    private static void CheckStillThere(Day day, ViolationList findings, CallIndex row)
    {
        int gone = day.Arrival[row] + day.Scenario.Policy.ShuntTime;
        bool dutyOver = day.Rows[row] is { IsLast: true, IsEmptyRun: false }
            && day.Railway.Timetable.Next(day.Rows[row].Train).IsNone;
        if (dutyOver && day.Conditions.HasArrived(row) && gone < day.Conditions.Now)
        {
            findings.Add(
                RuleNames.Past, row,
                $"has no unit left at {findings.Station(row)}: it was taken away at {Clock(gone)}");
        }
    }

    private static void Report(Day day, ViolationList findings, string rule, UnitLink link, string cause)
    {
        string from = findings.Train(link.ArrivalRow);
        string to = findings.Train(link.DepartureRow);
        findings.Add(
            rule,
            $"train {from} ({Clock(day.Arrival[link.ArrivalRow])}) turns into {to}"
                + $" ({Clock(day.Departure[link.DepartureRow])}) "
            + $"at {findings.Station(link.ArrivalRow)}, but {cause}",
            from,
            to);
    }
}
