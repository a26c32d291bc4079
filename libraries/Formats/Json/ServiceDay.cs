using System.ComponentModel;
using System.Globalization;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Reads times, given on the clock or as ISO date-times, as times of one service day.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ServiceDay(Railway railway, DateOnly? date)
{
    private const int Day = 24 * 3600;

    private static readonly string[] IsoForms =
        ["yyyy-MM-dd'T'H:mmK", "yyyy-MM-dd'T'H:mm:ss.FFFFFFFK", "yyyy-MM-dd H:mmK", "yyyy-MM-dd H:mm:ss.FFFFFFFK"];

    /// <summary>
    /// The railway's own day if <paramref name="now"/> falls within it, or else the date of that moment.
    /// </summary>
    public static ServiceDay Of(Node now, Railway railway)
    {
        if (now.TryTime(out _))
            return new ServiceDay(railway, railway.Date);
        var moment = WallClock(now, railway);
        int end = railway.Timetable.Rows.Aggregate(Day - 1, (latest, row) => Math.Max(latest, row.Arrival));
        bool within = railway.Date is { } own && SecondsInto(own, moment, railway) is >= 0 and var seconds
            && seconds <= end;
        return new ServiceDay(railway, within ? railway.Date : (ZoneOf(railway) ?? TimeZoneInfo.Utc).DateAt(moment));
    }

    public ServiceTime Time(Node node) => Within(Seconds(node), node);

    /// <summary>What began before the service day holds from its start.</summary>
    public ServiceTime Start(Node node) => Within(Math.Max(Seconds(node), 0), node);

    /// <summary>What ends weeks later holds for as long as a time can say.</summary>
    public ServiceTime End(Node node) => Within(Math.Min(Seconds(node), ServiceTime.MaxValue.Seconds), node);

    private ServiceTime Within(long seconds, Node node) => seconds >= 0 && seconds <= ServiceTime.MaxValue.Seconds
        ? new ServiceTime((int)seconds)
        : throw node.Error(
            $"{Names.Quote(node.Text())} is {(seconds < 0 ? "before" : "long after")} the service day, {date:O}");

    private long Seconds(Node node)
    {
        if (node.TryTime(out var time))
            return time.Seconds;
        var moment = WallClock(node, railway);
        return date is { } day
            ? SecondsInto(day, moment, railway)
            : throw node.Error(
                "neither the railway nor 'now' has a date to count this from; write a time such as \"9:05\"");
    }

    private static long SecondsInto(DateOnly day, DateTimeOffset moment, Railway railway) =>
        (long)Math.Floor((moment - (ZoneOf(railway) ?? TimeZoneInfo.Utc).StartOf(day)).TotalSeconds);

    private static TimeZoneInfo? ZoneOf(Railway railway) =>
        railway.TimeZone is { } id && TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone) ? zone : null;

    private static DateTimeOffset WallClock(Node node, Railway railway)
    {
        string text = node.Text().Trim().ToUpperInvariant();
        if (!DateTime.TryParseExact(
            text, IsoForms, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var moment))
        {
            throw node.Expected("a time such as \"9:05\", \"25:10:30\" or \"2030-01-31T09:05\"");
        }

        if (moment.Year is < 2 or > 9998)
            throw node.Error($"the year {moment.Year} cannot be meant");
        var zone = ZoneOf(railway);
        if (moment.Kind != DateTimeKind.Utc)
            return new DateTimeOffset(moment, zone?.GetUtcOffset(moment) ?? TimeSpan.Zero);
        if (railway.TimeZone is null)
        {
            throw node.Error(
                "the railway has no timezone to turn this into local time; leave out the offset,"
                    + " or give the railway one");
        }

        return zone is not null
            ? TimeZoneInfo.ConvertTime(new DateTimeOffset(moment), zone)
            : throw node.Error($"this machine does not know the railway's timezone, {Names.Quote(railway.TimeZone)}");
    }
}
