namespace RailOps.Formats;

/// <summary>What <c>employee_run_dates.txt</c> says of one date.</summary>
internal sealed class EmployeeDates
{
    public const string Name = "employee_run_dates";

    public static readonly string[] Columns = ["date", "service_id", "run_id", "employee_id"];

    private readonly ILookup<(string Service, string Run), string> _people;
    private readonly HashSet<string> _services = [];
    private readonly HashSet<string> _servicesOfDate;

    /// <param name="date">Without one, the file counts only if all its rows are for one date.</param>
    public EmployeeDates(CrewFiles files, DateOnly? date, Warnings warnings)
    {
        List<(DateOnly Date, string Service, string Run, string Person)> rows = [];
        using var table = files.Open(Name, Columns);
        while (table?.Next() == true)
        {
            CrewFiles.RequireRoom(table, duties: 0);
            var day = table.Date(table.Column("date"));
            _services.Add(Cell("service_id"));
            if (day == (date ?? day))
                rows.Add((day, Cell("service_id"), Id("run_id"), Id("employee_id")));
        }

        if (rows.Exists(row => row.Date != rows[0].Date))
        {
            warnings.Add($"{table!.Name}: it is not used, as the railway has no date; give one with --date");
            rows.Clear();
        }

        _people = rows.Where(row => row.Person != "").ToLookup(row => (row.Service, row.Run), row => row.Person);
        _servicesOfDate = [.. rows.Select(row => row.Service)];

        string Cell(string column) => table.Unescaped(table.Column(column));

        string Id(string column) => table.OwnId(table.Column(column));
    }

    /// <summary>Several people may be assigned to one run.</summary>
    public string? PersonOf(TodsRun run) => _people.Contains((run.Service, run.Id))
        ? string.Join(", ", _people[(run.Service, run.Id)].Distinct())
        : null;

    /// <summary>Whether the service runs on the date. It is null if the file lacks the date or the service.</summary>
    public bool? Runs(string service) =>
        _servicesOfDate.Count > 0 && _services.Contains(service) ? _servicesOfDate.Contains(service) : null;
}
