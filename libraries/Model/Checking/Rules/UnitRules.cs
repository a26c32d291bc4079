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

    public static int LeastTime(Day day, UnitLink link)
    {
        var arrival = link.ArrivalRow;
        var departure = link.DepartureRow;
        if (day.OtherHalf(arrival) == departure)
        {
            var call = day.Railway.Timetable.Original(arrival);
            int onNewWay = day.Conditions.DwellOnNewWay(arrival.Previous, arrival, departure.Next);
            bool isItsOwn = day.Skip[call] || day.Conditions.HasLongerDwell(call);
            return isItsOwn ? day.LeastDwell(call) : Math.Max(day.LeastDwell(call), onNewWay);
        }

        int turnTime = day.Scenario.Policy.TurnTimeAt(day.StationOf(arrival));
        return link.Planned ? Math.Min(turnTime, day.Rows[departure].Departure - day.Rows[arrival].Arrival) : turnTime;
    }

    // An empty run that goes on the way that the unit came needs no place to turn, and nor does one at a terminus.
    private static bool NeedsTurningPlace(Day day, CallIndex arrival, CallIndex departure)
    {
        var timetable = day.Railway.Timetable;
        var ending = day.Rows[timetable.Original(arrival)];
        var starting = day.Rows[timetable.Original(departure)];
        if (!ending.IsNewPath && !starting.IsNewPath)
            return !(ending.IsLast && starting.IsFirst);
        var before = day.Rows[arrival.Previous].Station;
        bool goesOn = timetable.Ways.Dwell(before, ending.Station, day.Rows[departure.Next].Station) is not null;
        return !goesOn && ending is not { IsLast: true, IsNewPath: false }
            && starting is not { IsFirst: true, IsNewPath: false };
    }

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

        if (!day.StationOf(arrival).CanTurn && NeedsTurningPlace(day, arrival, departure))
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
        var call = day.Rows[day.Railway.Timetable.Original(row)];
        bool dutyOver = call is { IsLast: true, IsOptional: false } && day.Railway.Timetable.Next(call.Train).IsNone;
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
