using Google.Protobuf.WellKnownTypes;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.ControlRoom.Inputs;

/// <summary>Plans end with the service day, so they can say nothing of what comes after it.</summary>
internal static class PlannedDay
{
    private const int MostDates = 14;

    /// <summary>Says that the start is yet to come and lies after the day's last train. It is null otherwise.</summary>
    public static string? WhyBeyond(Timestamp? start, Timestamp now, OperatingDay day) =>
        start is not null && start > now && start >= EndOf(day)
            ? $"it begins at {Say(start, now, day)}, after the service day that is being planned,"
                + $" which ends at {Say(EndOf(day), now, day)}"
            : null;

    /// <summary>Says that the end is so late that it would meet the next day's trains. It is null otherwise.</summary>
    public static string? WhyOutlasts(Timestamp end, Timestamp now, OperatingDay day) =>
        end > EndOf(day) && end.ToDateTimeOffset() > day.Timetable.StartOf(day.Date.AddDays(1))
            .AddSeconds(day.Timetable.FirstDeparture)
            ? $"it lasts until {Say(end, now, day)},"
                + $" but the service day that is being planned ends at {Say(EndOf(day), now, day)}"
            : null;

    /// <summary>
    /// The first service days after the planned one whose trains would meet a disruption, if they run at the same
    /// hours.
    /// </summary>
    public static DateOnly[] LaterDatesOf(Timestamp start, Timestamp? end, OperatingDay day)
    {
        int begins = day.Timetable.DateAt(start.ToDateTimeOffset()).DayNumber;
        var first = DateOnly.FromDayNumber(Math.Max(day.Date.DayNumber + 1, begins - 1));
        return
        [
            .. Enumerable.Range(0, MostDates).Select(first.AddDays)
                .Where(date => Meets(start, end, date, day.Timetable)),
        ];
    }

    /// <summary>Whether a disruption falls between a date's first departure and its last arrival.</summary>
    public static bool Meets(Timestamp start, Timestamp? end, DateOnly date, LoadedTimetable timetable) =>
        (end ?? start).ToDateTimeOffset() > timetable.StartOf(date).AddSeconds(timetable.FirstDeparture)
        && start.ToDateTimeOffset() < timetable.StartOf(date).AddSeconds(LastArrival(timetable.Railway));

    private static Timestamp EndOf(OperatingDay day) => day.Instant(LastArrival(day.Railway));

    private static int LastArrival(Railway railway) =>
        railway.Trains.Where(train => !train.IsNewPath).Max(train => train.Calls[^1].Arrival?.Seconds) ?? 0;

    private static string Say(Timestamp time, Timestamp now, OperatingDay day) =>
        WallClock.Say(time.ToDateTimeOffset(), now.ToDateTimeOffset(), day.Timetable.Zone);
}
