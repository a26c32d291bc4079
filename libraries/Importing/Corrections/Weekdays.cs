namespace RailOps.Importing.Corrections;

/// <summary>Days of the week as people write them: <c>Mon-Fri</c>, <c>Sat, Sun</c> or <c>Friday</c>.</summary>
internal static class Weekdays
{
    public const string Wanted = "days such as Mon-Fri or Sat Sun";

    private static readonly DayOfWeek[] All = Enum.GetValues<DayOfWeek>();

    /// <summary>Blank text is every day. The result is null for text that is no list of days.</summary>
    public static HashSet<DayOfWeek>? Parse(string text)
    {
        if (text == "" || text.Equals("daily", StringComparison.OrdinalIgnoreCase))
            return [.. All];
        string joined = string.Join('-', text.Split(['-', '–'], StringSplitOptions.TrimEntries));
        HashSet<DayOfWeek> days = [];
        foreach (string range in joined.Split([' ', ',', ';', '/', '+', '&'], StringSplitOptions.RemoveEmptyEntries))
        {
            string[] ends = range.Split('-');
            if (ends.Length > 2 || Named(ends[0]) is not { } first || Named(ends[^1]) is not { } last)
                return null;
            days.UnionWith(Enumerable.Range((int)first, ((last - first + 7) % 7) + 1).Select(day => All[day % 7]));
        }

        return days.Count == 0 ? null : days;
    }

    private static DayOfWeek? Named(string text) => All.Cast<DayOfWeek?>().FirstOrDefault(day =>
        text.Length >= 2 && $"{day}".StartsWith(text, StringComparison.OrdinalIgnoreCase));
}
