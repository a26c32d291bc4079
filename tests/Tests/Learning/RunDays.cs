using RailOps.Learning;

namespace RailOps.Tests.Learning;

/// <summary>Makes days as run of a railway, from a rule for how late each train is.</summary>
internal static class RunDays
{
    public static readonly DateOnly First = new(2030, 6, 3);

    /// <param name="delayOf">
    /// Gives the seconds for a day's number, a train, a station and an event; or null if it was not seen.
    /// </param>
    public static List<ActualTime> Times(Railway railway, int days, Func<int, string, string, EventKind, int?> delayOf)
    {
        var rows = railway.Timetable.Rows;
        return
        [
            .. from day in Enumerable.Range(0, days)
               from id in TrainIndex.Range(0, railway.Trains.Count).SelectMany(railway.Timetable.EventsOf)
               let train = railway.Trains[rows[id / 2].Train].Id
               let station = rows[id / 2].Call.Station
               let delay = delayOf(day, train, station, Events.KindOf(id))
               where delay is not null
               select new ActualTime(
                   First.AddDays(day), train, station, Events.KindOf(id), rows.Planned(id) + delay.Value),
        ];
    }

    public static LearnedRailway Learn(Railway railway, int days, Func<int, string, string, EventKind, int?> delayOf) =>
        LearnedRailway.From([.. Times(railway, days, delayOf)
            .GroupBy(time => time.Date, (date, times) => new ActualDay(date, railway, times))]);

    public static string Table(IEnumerable<ActualTime> times) => "date,trip_id,stop_id,event,time\n" + string.Concat(
        times.Select(time => $"{time.Date:O},{time.Train},{time.Stop},{time.Kind},{new ServiceTime(time.Seconds)}\n"));
}
