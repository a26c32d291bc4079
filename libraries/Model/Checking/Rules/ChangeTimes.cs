using System.ComponentModel;

namespace RailOps.Model;

/// <summary>The least seconds that a duty needs from one of its steps to a train.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ChangeTimes(Day day, DutyDay duties)
{
    private readonly int _usual = duties.Roster.Rules.ChangeTime;

    public int Between(int duty, TimedStep from, TimedStep to)
    {
        if (from.IsTaxi)
            return duties.PlannedTaxi(duty, from.From, from.To) is null ? _usual : 0;
        var coming = day.PortionsOf(from.Leg);
        var going = day.PortionsOf(to.Leg);
        return Array.Exists(coming, portion => going.Contains(NextLegOfUnit(portion)))
            ? 0
            : Math.Min(_usual, PlannedChange(duty, coming, going) ?? int.MaxValue);
    }

    private CallIndex NextLegOfUnit(CallIndex leg) => duties.LegAfter(leg) is { Exists: true } onward
        ? onward
        : day.LinkAt.GetValueOrDefault(leg.Next)?.DepartureRow ?? CallIndex.None;

    // The result is the time that the timetable gives the planned duty between these two trains, if it has them so.
    private int? PlannedChange(int duty, CallIndex[] coming, CallIndex[] going)
    {
        var timetable = day.Railway.Timetable;
        var planned = duties.Roster.Planned[duty];
        for (int index = 1; index < planned.Length; index++)
        {
            var arrival = planned[index - 1].Leg.Next;
            var departure = planned[index].Leg;
            if (!planned[index - 1].IsTaxi
                && Array.Exists(going, portion => timetable.Original(portion) == departure)
                && Array.Exists(coming, portion => timetable.Original(portion.Next) == arrival))
            {
                return day.Rows[departure].Departure - day.Rows[arrival].Arrival;
            }
        }

        return null;
    }
}
