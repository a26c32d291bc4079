using System.Globalization;

namespace RailOps.Model;

/// <summary>A moment of the service day, in seconds from its start. It may pass 24:00.</summary>
public readonly record struct ServiceTime(int Seconds) : IComparable<ServiceTime>
{
    /// <summary>999:59:59, the last time that a file can hold.</summary>
    public static ServiceTime MaxValue => new((1000 * 3600) - 1);

    public static ServiceTime At(int hours, int minutes, int seconds = 0) =>
        new((hours * 3600) + (minutes * 60) + seconds);

    /// <summary>Reads <c>H:MM</c> or <c>H:MM:SS</c>, with one to three digits for the hour.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out ServiceTime time)
    {
        time = default;
        int colon = text.IndexOf(':');
        int seconds = 0;
        if (colon is < 1 or > 3 || text.Length - colon is not (3 or 6)
            || !int.TryParse(text[..colon], NumberStyles.None, CultureInfo.InvariantCulture, out int hours)
            || !TrySixtieths(text[colon..], out int minutes)
            || (text.Length - colon == 6 && !TrySixtieths(text[(colon + 3)..], out seconds)))
        {
            return false;
        }

        time = At(hours, minutes, seconds);
        return true;
    }

    public static ServiceTime Parse(string text) =>
        TryParse(text, out var time)
            ? time
            : throw new FormatException($"'{text}' is not a time such as 9:05 or 25:10:30.");

    public int CompareTo(ServiceTime other) => Seconds.CompareTo(other.Seconds);

    /// <summary><c>HH:MM</c>, with <c>:SS</c> unless the seconds are zero.</summary>
    public override string ToString() => Seconds % 60 == 0
        ? string.Create(CultureInfo.InvariantCulture, $"{Seconds / 3600:00}:{Seconds / 60 % 60:00}")
        : string.Create(CultureInfo.InvariantCulture, $"{Seconds / 3600:00}:{Seconds / 60 % 60:00}:{Seconds % 60:00}");

    public static ServiceTime operator +(ServiceTime time, int seconds) => new(time.Seconds + seconds);

    public static ServiceTime operator -(ServiceTime time, int seconds) => new(time.Seconds - seconds);

    public static int operator -(ServiceTime later, ServiceTime earlier) => later.Seconds - earlier.Seconds;

    public static bool operator <(ServiceTime left, ServiceTime right) => left.Seconds < right.Seconds;

    public static bool operator <=(ServiceTime left, ServiceTime right) => left.Seconds <= right.Seconds;

    public static bool operator >(ServiceTime left, ServiceTime right) => left.Seconds > right.Seconds;

    public static bool operator >=(ServiceTime left, ServiceTime right) => left.Seconds >= right.Seconds;

    private static bool TrySixtieths(ReadOnlySpan<char> text, out int value)
    {
        value = ((text[1] - '0') * 10) + (text[2] - '0');
        return text[0] == ':' && char.IsBetween(text[1], '0', '5') && char.IsAsciiDigit(text[2]);
    }
}
