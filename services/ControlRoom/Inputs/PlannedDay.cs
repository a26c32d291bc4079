using Google.Protobuf.WellKnownTypes;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.ControlRoom.Inputs;

/// <summary>Plans end with the service day, so they can say nothing of what comes after it.</summary>
internal static class PlannedDay
{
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

    private static Timestamp EndOf(OperatingDay day) =>
        day.Instant(day.Rows.Select(row => row.Arrival).DefaultIfEmpty().Max());

    private static string Say(Timestamp time, Timestamp now, OperatingDay day) =>
        WallClock.Say(time.ToDateTimeOffset(), now.ToDateTimeOffset(), day.Timetable.Zone);
}
