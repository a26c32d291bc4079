using RailOps.Formats;
using RailOps.Importing.Timetables;

namespace RailOps.Importing.Gtfs;

/// <summary>On which dates each service runs.</summary>
public sealed class ServiceCalendar
{
    /// <summary>
    /// A calendar may run to the year 9999, so its dates are looked at only this far either side of the one in
    /// question.
    /// </summary>
    private const int MostDays = 5 * 366;

    private static readonly string[] Weekdays =
        ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];

    private readonly Dictionary<string, List<(DateOnly From, DateOnly To, int Weekdays)>> _periods = [];
    private readonly Dictionary<(string Service, DateOnly Date), bool> _exceptions = [];

    public ServiceCalendar(GtfsFiles files, string path, Warnings warnings)
    {
        using var periods = files.Open("calendar", ["service_id", "start_date", "end_date", .. Weekdays]);
        using var exceptions = files.Open("calendar_dates", "service_id", "date", "exception_type");
        if (periods is null && exceptions is null)
        {
            throw new InputException(
                path, "there is neither calendar.txt nor calendar_dates.txt, so no trip has a date");
        }

        if (periods is not null)
            ReadPeriods(periods, warnings);
        if (exceptions is not null)
            ReadExceptions(exceptions, warnings);
    }

    /// <summary>
    /// A date that services run around: the middle one of those that the calendar begins periods on or names.
    /// </summary>
    public DateOnly Middle =>
        _periods.Values.SelectMany(periods => periods).Select(period => period.From)
            .Concat(_exceptions.Keys.Select(key => key.Date))
            .Order().ToList() is [_, ..] dates ? dates[dates.Count / 2] : default;

    public HashSet<string> Services => field ??= [.. _periods.Keys, .. _exceptions.Keys.Select(key => key.Service)];

    public bool Runs(string service, DateOnly date) => _exceptions.TryGetValue((service, date), out bool added)
        ? added
        : _periods.GetValueOrDefault(service)?
            .Exists(period => date >= period.From && date <= period.To
                && (period.Weekdays & (1 << (int)date.DayOfWeek)) != 0) == true;

    /// <summary>The unbroken runs of dates on which any of the services runs, in order.</summary>
    public List<(DateOnly From, DateOnly To)> Spans(HashSet<string> services, DateOnly around)
    {
        HashSet<DateOnly> dates =
        [
            .. _exceptions.Where(one => one.Value && services.Contains(one.Key.Service)).Select(one => one.Key.Date),
        ];
        foreach (string service in services)
        {
            foreach (var (from, to, _) in _periods.GetValueOrDefault(service) ?? [])
            {
                int first = Math.Max(from.DayNumber, Math.Min(around.DayNumber, to.DayNumber) - MostDays);
                var days = Enumerable.Range(first, Math.Clamp(to.DayNumber - first + 1, 0, 2 * MostDays));
                dates.UnionWith(days.Select(DateOnly.FromDayNumber)
                    .Where(date => !dates.Contains(date) && Runs(service, date)).ToList());
            }
        }

        return DateSpans.Of(dates);
    }

    private void ReadPeriods(Table table, Warnings warnings)
    {
        var service = table.Column("service_id");
        var from = table.Column("start_date");
        var to = table.Column("end_date");
        int[] days = Array.ConvertAll(Weekdays, table.Column);
        while (table.Next())
        {
            if (table.Date(to) < table.Date(from))
                warnings.Add(table, "a period has no dates, as it ends before it starts", table[service]);
            _periods.TryAdd(table.Text(service), []);
            _periods[table[service]]
                .Add((table.Date(from), table.Date(to), days.Select((column, day) => Flag(column) << day).Sum()));
        }

        int Flag(int column) =>
            (table.WholeNumber(column) ?? 0) is (0 or 1) and int flag ? flag : throw table.Expected(column, "0 or 1");
    }

    private void ReadExceptions(Table table, Warnings warnings)
    {
        var service = table.Column("service_id");
        var date = table.Column("date");
        var type = table.Column("exception_type");
        while (table.Next())
        {
            var key = (table.Text(service), table.Date(date));
            bool isAdded = table.WholeNumber(type) is (1 or 2) and int kind
                ? kind == 1
                : throw table.Expected(type, "1 to add the date or 2 to remove it");
            if (_exceptions.GetValueOrDefault(key, isAdded) != isAdded)
                warnings.Add(table, "a date is both added and removed, and its last row stands", table[service]);
            _exceptions[key] = isAdded;
        }
    }
}
