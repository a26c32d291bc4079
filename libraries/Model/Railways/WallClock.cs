using System.ComponentModel;
using System.Globalization;

namespace RailOps.Model;

/// <summary>
/// Times as people read them: "06:30" today, and "Tue 4 Jun 06:30" on another day. A railway without a date has "06:30
/// (+1 day)". Files and APIs have a <see cref="ServiceTime"/> instead, which may pass 24:00.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class WallClock
{
    private readonly TimeZoneInfo _zone;
    private readonly bool _hasDate;
    private readonly DateTimeOffset _origin;
    private readonly DateTime _today;

    private WallClock(DateOnly? date, TimeZoneInfo zone, int now)
    {
        _hasDate = date is not null;
        _zone = _hasDate ? zone : TimeZoneInfo.Utc;
        _origin = date is { } day ? zone.StartOf(day) : DateTimeOffset.UnixEpoch;
        _today = Local(_hasDate ? now : 0).Date;
    }

    /// <summary>
    /// A clock for the seconds of a railway's service day, as they are read at <paramref name="now"/>.
    /// </summary>
    public static WallClock Of(Railway railway, int now)
    {
        var zone = railway.TimeZone is { } id && TimeZoneInfo.TryFindSystemTimeZoneById(id, out var known)
            ? known
            : TimeZoneInfo.Utc;
        return new(railway.Date, zone, now);
    }

    /// <summary>An instant to the minute, with its day unless that is the day of <paramref name="now"/>.</summary>
    public static string Say(DateTimeOffset instant, DateTimeOffset now, TimeZoneInfo zone)
    {
        var local = TimeZoneInfo.ConvertTime(instant, zone).DateTime;
        string time = Format(local, "HH:mm");
        return DateOf(local, TimeZoneInfo.ConvertTime(now, zone).Date) is { } date ? $"{date} {time}" : time;
    }

    /// <summary>An instant with its whole date, for text that may be read on any day.</summary>
    public static string Dated(DateTimeOffset instant, TimeZoneInfo zone) =>
        Format(TimeZoneInfo.ConvertTime(instant, zone).DateTime, "ddd d MMM yyyy HH:mm");

    /// <summary>Writes a time, with the seconds unless they are zero, and with the day where it differs.</summary>
    public string At(int seconds) => DayOf(seconds) switch
    {
        null => TimeOfDay(seconds),
        var day when _hasDate => $"{day} {TimeOfDay(seconds)}",
        var day => $"{TimeOfDay(seconds)} ({day})",
    };

    /// <summary>
    /// Rounded up, as for the end of something. An end that is later than a time can say is not given as a time.
    /// </summary>
    public string Minute(int seconds) =>
        seconds >= ServiceTime.MaxValue.Seconds ? "further notice" : At((seconds + 59) / 60 * 60);

    /// <summary>
    /// Writes a time with the whole date, if the railway has one. It heads a document, whose other times are then of
    /// that day.
    /// </summary>
    public string Dated(int seconds) =>
        _hasDate ? $"{Format(Local(seconds), "ddd d MMM yyyy")} {TimeOfDay(seconds)}" : At(seconds);

    public string TimeOfDay(int seconds) => Format(Local(seconds), seconds % 60 == 0 ? "HH:mm" : "HH:mm:ss");

    /// <summary>Names the day that a time falls on. It is null for today.</summary>
    public string? DayOf(int seconds)
    {
        if (_hasDate)
            return DateOf(Local(seconds), _today);
        return (Local(seconds) - _today).Days switch
        {
            0 => null,
            1 => "+1 day",
            var days => $"+{days} days",
        };
    }

    private static string? DateOf(DateTime local, DateTime today) =>
        local.Date == today ? null : Format(local, local.Year == today.Year ? "ddd d MMM" : "ddd d MMM yyyy");

    private static string Format(DateTime local, string format) => local.ToString(format, CultureInfo.InvariantCulture);

    private DateTime Local(int seconds) =>
        TimeZoneInfo.ConvertTime(_origin.AddSeconds(Math.Max(0, seconds)), _zone).DateTime;
}
