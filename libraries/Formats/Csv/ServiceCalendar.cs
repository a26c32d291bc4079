using System.ComponentModel;

namespace RailOps.Formats;

/// <summary>On which dates each service runs, as the calendars of GTFS and their supplements in TODS say.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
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

    /// <summary>The same dates as the other has, to be supplemented.</summary>
    public ServiceCalendar(ServiceCalendar other)
    {
        _periods = new(other._periods);
        _exceptions = new(other._exceptions);
    }

    /// <param name="open">Opens the table with a name and these columns, or gives null if there is none.</param>
    public ServiceCalendar(Func<string, string[], Table?> open, Warnings warnings)
    {
        using var periods = open("calendar", ["service_id", "start_date", "end_date", .. Weekdays]);
        using var exceptions = open("calendar_dates", ["service_id", "date", "exception_type"]);
        HasTables = (periods ?? exceptions) is not null;
        if (periods is not null)
            ReadPeriods(periods, warnings);
        if (exceptions is not null)
            ReadExceptions(exceptions, warnings);
    }

    public bool HasTables { get; }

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

    /// <summary>The dates on which any of the services runs.</summary>
    public HashSet<DateOnly> Dates(HashSet<string> services, DateOnly around)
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

        return dates;
    }

    /// <summary>Applies the supplements, in which an empty cell keeps what the calendar has.</summary>
    /// <remarks>Call it before <see cref="Services"/> is first read.</remarks>
    public void Supplement(Func<string, string[], Table?> open)
    {
        using var periods = open("calendar_supplement", ["service_id"]);
        while (periods?.Next() == true)
            SupplementPeriod(periods);
        using var exceptions = open("calendar_dates_supplement", ["service_id", "date"]);
        while (exceptions?.Next() == true)
        {
            var key = (exceptions.Text(exceptions.Column("service_id")), exceptions.Date(exceptions.Column("date")));
            if (exceptions.IsDeleted())
                _exceptions.Remove(key);
            else
                _exceptions[key] = IsAdded(exceptions, exceptions.Require("exception_type"));
        }
    }

    private static int Flag(Table table, int column) =>
        (table.WholeNumber(column) ?? 0) is (0 or 1) and int flag ? flag : throw table.Expected(column, "0 or 1");

    private static bool IsAdded(Table table, int column) => table.WholeNumber(column) is (1 or 2) and int kind
        ? kind == 1
        : throw table.Expected(column, "1 to add the date or 2 to remove it");

    private void SupplementPeriod(Table table)
    {
        string service = table.Text(table.Column("service_id"));
        (DateOnly From, DateOnly To, int Weekdays)? known =
            _periods.GetValueOrDefault(service) is [var period, ..] ? period : null;
        if (table.IsDeleted())
        {
            _periods[service] = [];
            return;
        }

        int weekdays = Weekdays.Select(table.Column).Select((column, day) =>
            table[column] == "" ? (known?.Weekdays ?? 0) & (1 << day) : Flag(table, column) << day).Sum();
        _periods[service] = [(Date("start_date", known?.From), Date("end_date", known?.To), weekdays)];

        DateOnly Date(string name, DateOnly? kept) =>
            table[table.Column(name)] == "" && kept is { } date ? date : table.Date(table.Require(name));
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
            int weekdays = days.Select((column, day) => Flag(table, column) << day).Sum();
            _periods[table[service]].Add((table.Date(from), table.Date(to), weekdays));
        }
    }

    private void ReadExceptions(Table table, Warnings warnings)
    {
        var service = table.Column("service_id");
        var date = table.Column("date");
        var type = table.Column("exception_type");
        while (table.Next())
        {
            var key = (table.Text(service), table.Date(date));
            bool isAdded = IsAdded(table, type);
            if (_exceptions.GetValueOrDefault(key, isAdded) != isAdded)
                warnings.Add(table, "a date is both added and removed, and its last row stands", table[service]);
            _exceptions[key] = isAdded;
        }
    }
}
