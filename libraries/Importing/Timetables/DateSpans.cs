namespace RailOps.Importing.Timetables;

internal static class DateSpans
{
    /// <summary>The unbroken runs of these dates, in order.</summary>
    public static List<(DateOnly From, DateOnly To)> Of(IEnumerable<DateOnly> dates)
    {
        List<(DateOnly From, DateOnly To)> spans = [];
        foreach (var date in dates.Order())
        {
            if (spans is [.., var last] && last.To.DayNumber + 1 == date.DayNumber)
                spans[^1] = (last.From, date);
            else
                spans.Add((date, date));
        }

        return spans;
    }
}
