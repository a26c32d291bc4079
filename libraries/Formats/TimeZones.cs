using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Where service days lie in real time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TimeZones
{
    /// <summary>The last service day that has started by then.</summary>
    public static DateOnly DateAt(this TimeZoneInfo zone, DateTimeOffset moment)
    {
        var date = DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(moment, zone).DateTime).AddDays(1);
        while (zone.StartOf(date) > moment)
            date = date.AddDays(-1);
        return date;
    }

    /// <summary>
    /// When the zone's clocks showed this. In the hour that comes twice, the time that is nearer to the other moment.
    /// </summary>
    public static DateTimeOffset WhenShowing(this TimeZoneInfo zone, DateTime clock, DateTimeOffset near)
    {
        clock = DateTime.SpecifyKind(clock, DateTimeKind.Unspecified);
        var offsets = zone.IsAmbiguousTime(clock) ? zone.GetAmbiguousTimeOffsets(clock) : [zone.GetUtcOffset(clock)];
        return offsets.Select(offset => new DateTimeOffset(clock, offset)).MinBy(moment => (moment - near).Duration());
    }
}
