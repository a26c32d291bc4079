using RailOps.Model;

namespace RailOps.Formats;

/// <summary>
/// Contingency plans as a table, with a row for each pattern. It is read from CSV or from an Excel workbook, and
/// written as CSV.
/// </summary>
public static class ContingencyFile
{
    internal static readonly string[] Columns =
    [
        "plan", "disruption", "place", "place_to", "place_via", "line", "action", "station", "to", "via", "platform",
        "start", "end", "note", "format",
    ];

    /// <summary>The words for each kind. The first is the one that is written.</summary>
    internal static readonly Dictionary<ClosureKind, string[]> KindWords = new()
    {
        [ClosureKind.Blocked] = ["blocked", "blockade"],
        [ClosureKind.OneTrack] = ["one track", "one track left", "single track"],
        [ClosureKind.StationClosed] = ["station closed", "closed", "station closure"],
    };

    /// <summary>The words for each action. The first is the one that is written.</summary>
    internal static readonly Dictionary<LineAction, string[]> ActionWords = new()
    {
        [LineAction.Turn] = ["turn", "turns"],
        [LineAction.Cancel] = ["cancel", "cancelled", "canceled"],
        [LineAction.EverySecond] = ["every second", "every second train"],
        [LineAction.Divert] = ["divert", "diverted"],
        [LineAction.Call] = ["call", "calls"],
    };

    /// <exception cref="InputException">It cannot be read, or does not fit the railway.</exception>
    public static List<ContingencyPlan> Read(string path, Railway railway) => Read(InputFile.Read(path), railway);

    /// <param name="onIdleLine">
    /// If given, a row whose line does not run as it says on this railway's day is left out, and this is told why.
    /// Otherwise such a row is an error.
    /// </param>
    /// <exception cref="InputException">It cannot be read, or does not fit the railway.</exception>
    public static List<ContingencyPlan> Read(Document file, Railway railway, Action<string>? onIdleLine = null)
    {
        using var table = Spreadsheet.Open(file, "PLANS", "plan", "disruption", "place", "line", "action");
        var plans = table.IsEmpty ? [] : new ContingencyReader(table, railway, onIdleLine).ReadAll();
        return plans is [] ? throw new InputException(file.Name, "it has no plans") : plans;
    }

    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, IEnumerable<ContingencyPlan> plans, Railway railway)
    {
        var stations = Names.Of(railway.Stations);
        CsvOutput.Write(path, plans.SelectMany(RowsOf).Prepend(Columns));

        // Every row stands alone, so that the table can be sorted and filtered. A plan without patterns has one too.
        IEnumerable<string?[]> RowsOf(ContingencyPlan plan) =>
            from pattern in plan.Patterns.DefaultIfEmpty()
            select new[]
            {
                plan.Name, KindWords[plan.Place.Kind][0], NameOf(plan.Place.From), NameOf(plan.Place.To),
                ListOf(plan.Place.Via), pattern?.Line, pattern is null ? null : ActionWords[pattern.Action][0],
                NameOf(pattern?.Station), NameOf(pattern?.To), ListOf(pattern?.Via ?? []), pattern?.Platform,
                pattern?.Start.ToString(), pattern?.End.ToString(), null, FileFormat.ContingencyPlans.Tag,
            };

        string ListOf(IEnumerable<string> ids) => string.Join("; ", ids.Select(NameOf));

        // A name that would not be read back as this station gives way to the id.
        string? NameOf(string? id) =>
            id is not null && railway.NameOf(id) is var name && stations.Find(name) == id && !name.Contains(';')
                ? name
                : id;
    }
}
