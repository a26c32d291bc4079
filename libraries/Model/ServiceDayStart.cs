using System.ComponentModel;

namespace RailOps.Model;

/// <summary>The instant from which a <see cref="ServiceTime"/> counts.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ServiceDayStart
{
    /// <summary>
    /// Twelve hours before noon, as in GTFS. That is midnight, except on the two days when the clocks change.
    /// </summary>
    public static DateTimeOffset StartOf(this TimeZoneInfo zone, DateOnly date)
    {
        var noon = date.ToDateTime(new TimeOnly(12, 0));
        return new DateTimeOffset(noon, zone.GetUtcOffset(noon)).AddHours(-12).ToUniversalTime();
    }
}
