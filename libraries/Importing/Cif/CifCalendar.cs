namespace RailOps.Importing.Cif;

/// <summary>How much runs on each date, once overlays and cancellations are applied.</summary>
internal sealed class CifCalendar
{
    /// <summary>
    /// A schedule may have no end, so only the dates this far either side of most schedules' start count.
    /// </summary>
    private const int MostDays = 2 * 366;

    private readonly int _firstDay;
    private readonly long[] _calls = new long[(2 * MostDays) + 1];

    /// <param name="trains">The versions of each train. At least one must run on rails.</param>
    public CifCalendar(List<List<Schedule>> trains)
    {
        var starts = trains.SelectMany(versions => versions).Select(schedule => schedule.Validity.From)
            .Order().ToList();
        _firstDay = starts[starts.Count / 2].DayNumber - MostDays;
        int[] calls = new int[_calls.Length];
        foreach (var versions in trains)
        {
            foreach (var schedule in versions.OrderBy(version => version.Validity.Rank))
                Paint(schedule, calls);
            int last = versions.Max(version => Last(version.Validity));
            for (int day = versions.Min(version => First(version.Validity)); day <= last; day++)
            {
                _calls[day] += calls[day];
                calls[day] = 0;
            }
        }
    }

    /// <summary>The dates on which some train starts, in order.</summary>
    public IEnumerable<DateOnly> Dates =>
        Enumerable.Range(0, _calls.Length).Where(day => _calls[day] > 0).Select(DateOf);

    public DateOnly Busiest => DateOf(Array.IndexOf(_calls, _calls.Max()));

    private DateOnly DateOf(int day) => DateOnly.FromDayNumber(_firstDay + day);

    private int First(Validity validity) => Math.Max(0, validity.From.DayNumber - _firstDay);

    private int Last(Validity validity) => Math.Min(_calls.Length - 1, validity.To.DayNumber - _firstDay);

    private void Paint(Schedule schedule, int[] calls)
    {
        int last = Last(schedule.Validity);
        for (int day = First(schedule.Validity); day <= last; day++)
        {
            if (schedule.Validity.Covers(DateOf(day)))
                calls[day] = schedule.Points.Length;
        }
    }
}
