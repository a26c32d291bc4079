using System.Globalization;
using System.Text.RegularExpressions;
using Google.Protobuf.WellKnownTypes;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.ControlRoom.Inputs;

/// <summary>
/// Reads a time as controllers type it: <c>12:30</c> on the railway's clock, <c>45 min</c> or <c>2 h</c> on, or an ISO
/// instant.
/// </summary>
internal sealed partial class TypedTimes(DateTimeOffset now, TimeZoneInfo zone)
{
    /// <summary>A time of day that would be more hours ahead than this is taken for one that has passed.</summary>
    private const int StartsAhead = 12, EndsAhead = 18;

    /// <summary>It reads the times of a day that has not begun, so that none of them has passed.</summary>
    public bool IsForWholeDay { get; init; }

    /// <summary>A length must say which way it counts: <c>10 min ago</c> or <c>+10 min</c>.</summary>
    public Timestamp Start(string typed, string field)
    {
        string text = typed.Trim();
        if (text.Equals("now", StringComparison.OrdinalIgnoreCase))
            return now.ToTimestamp();
        if (text.EndsWith(" ago", StringComparison.OrdinalIgnoreCase) && MinutesIn(text[..^4].TrimEnd()) is { } minutes)
            return now.AddMinutes(-minutes).ToTimestamp();
        return MinutesIn(text) is null || text[0] == '+'
            ? Read(typed, field, now, StartsAhead).ToTimestamp()
            : throw ProblemException.Invalid(
                field, $"write '{text} ago', or '+{text}' for a start that is yet to come");
    }

    /// <param name="start">A length counts from this, if it is yet to come.</param>
    public Timestamp End(string typed, string field, Timestamp? start = null)
    {
        var from = start?.ToDateTimeOffset() is { } later && later > now ? later : now;
        return Read(typed, field, from, EndsAhead) is var end && end > from
            ? end.ToTimestamp()
            : throw ProblemException.Invalid(
                field, $"{Names.Quote(typed)} is not after {Say(from)}");
    }

    [GeneratedRegex(
        @"^\+?([0-9]{1,5}(?:[.,][0-9]{1,2})?) ?(m|min|mins|minutes?|h|hrs?|hours?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Length();

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}(:[0-9.]{2,12})?(Z|[+-][0-9]{2}:?[0-9]{2})?$")]
    private static partial Regex Instant();

    private static double? MinutesIn(string text) => Length().Match(text) is { Success: true, Groups: var parts }
        ? double.Parse(parts[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            * (parts[2].Value[0] is 'h' or 'H' ? 60 : 1)
        : null;

    private DateTimeOffset Read(string typed, string field, DateTimeOffset from, int hoursAhead)
    {
        string text = typed.Trim();
        if (MinutesIn(text) is { } minutes)
            return DateTimeOffset.UnixEpoch.AddMinutes(Math.Ceiling((from.ToUnixTimeSeconds() / 60.0) + minutes));
        if (ServiceTime.TryParse(text.Replace('.', ':'), out var time) && time.Seconds < 48 * 3600)
        {
            var local = TimeZoneInfo.ConvertTime(from, zone).Date.AddSeconds(time.Seconds % 86_400);
            return Enumerable.Range(-1, 3).Select(days => InZone(local.AddDays(days)))
                .Last(moment => IsForWholeDay ? moment < from.AddDays(1) : moment <= from.AddHours(hoursAhead));
        }

        if (Instant().Match(text) is { Success: true } match
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var instant)
            && instant.Year is > 1970 and < 3000)
        {
            return match.Groups[2].Success ? instant : InZone(instant.DateTime);
        }

        throw ProblemException.Invalid(
            field, $"{Names.Quote(typed)} is not a time; write 12:30, 45 min or 2 h, or 2030-06-05 08:00");
    }

    private string Say(DateTimeOffset time) =>
        IsForWholeDay ? WallClock.Dated(time, zone) : WallClock.Say(time, now, zone);

    private DateTimeOffset InZone(DateTime local) => new(local, zone.GetUtcOffset(local));
}
