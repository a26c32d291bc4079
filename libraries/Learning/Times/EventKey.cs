using RailOps.Model;

namespace RailOps.Learning;

/// <summary>What an event has in common with the same event on other dates, and with that of similar trains.</summary>
/// <param name="Leg">The stations of the leg that it begins or ends.</param>
/// <param name="Planned">Its timetabled time on its train's own service day.</param>
/// <param name="Duration">Of the timetabled run or dwell that it ends. It is -1 for a train's first departure.</param>
internal readonly record struct EventKey((string From, string To) Leg, bool IsDeparture, int Planned, int Duration)
{
    public static EventKey Of(Railway railway, int id)
    {
        var rows = railway.Timetable.Rows;
        var leg = Events.LegOf(id);
        bool isFirst = Events.IsDeparture(id) && rows[leg].IsFirst;
        return new(
            (rows[leg].Call.Station, rows[leg.Next].Call.Station), Events.IsDeparture(id),
            rows.Planned(id) - railway.Trains[rows[leg].Train].Shift,
            isFirst ? -1 : rows.Planned(id) - rows.Planned(id - 1));
    }

    /// <summary>The table that has this event's usual delay, by <see cref="Planned"/>.</summary>
    public Dictionary<int, int> DelaysIn(LegHabits habits) =>
        IsDeparture ? habits.DepartureDelays : habits.ArrivalDelays;

    /// <summary>The table that has the usual loss on the way to this event, by <see cref="Duration"/>.</summary>
    public Dictionary<int, int> LossesIn(LegHabits habits) => IsDeparture ? habits.LongerDwells : habits.LongerRuns;
}
