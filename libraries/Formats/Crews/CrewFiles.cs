using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Tells the files of a folder of crews apart by their names, and reads those that are wanted.</summary>
internal sealed class CrewFiles
{
    public const string Rules = "rules.json", RunEvents = "run_events";

    private const int MostRows = 2_000_000;

    private static readonly string[] TextKinds = ["txt", "csv", "tsv"];

    private readonly string _folder;
    private readonly Func<string, Document> _read;
    private readonly List<string> _paths;

    /// <param name="read">Given one of the paths.</param>
    /// <exception cref="InputException">The folder has no duties, or has them twice.</exception>
    public CrewFiles(string folder, IEnumerable<string> paths, Func<string, Document> read, Warnings warnings)
    {
        _folder = folder;
        _read = read;

        // Excel and macOS leave files of their own beside one that has been opened.
        _paths = [.. paths.Where(path => Path.GetFileName(path) is not ['.' or '~', ..]).Order(StringComparer.Ordinal)];
        var sheets = _paths.FindAll(path => Workbook.IsNamedAsOne(path) || PartsOf(path) is [_, .., "csv"]);
        var named = _paths.FindAll(path => IsTable(path, RunEvents) || IsTable(path, "duties"));
        string duties = Single(named is [] ? sheets : named, "duties")
            ?? throw new InputException(folder, $"it has no {RunEvents}.txt, duties.csv or duties.xlsx");
        IsTods = IsTable(duties, RunEvents);

        // TODS may be somebody else's export. A planner's table and the rules can be saved again, as UTF-8.
        Duties = IsTods ? read(duties) : read(duties) with { Encoding = null };

        var json = _paths.FindAll(path => PartsOf(path).Skip(1).Contains("json"));
        var rules = json.FindAll(path => PartsOf(path)[0].Contains("rules", StringComparison.Ordinal));
        RulesFile = Single(rules, "rules") is { } found ? read(found) with { Encoding = null } : null;
        foreach (string path in RulesFile is null ? json : [])
            warnings.Add($"{path}: it is not read; the rules belong in {Rules}");
    }

    public Document Duties { get; }

    /// <summary>Whether <see cref="Duties"/> is <c>run_events.txt</c>. Otherwise it is a planner's table.</summary>
    public bool IsTods { get; }

    public Document? RulesFile { get; }

    /// <exception cref="InputException">The table is longer than is read.</exception>
    public static void RequireRoom(Table table, int duties)
    {
        if (table.Line > MostRows)
            throw table.Error($"there are more than {MostRows:#,0} rows, the most that are read");
        if (duties > Limits.Duties)
            throw table.Error($"a day may have at most {Limits.Duties:#,0} duties");
    }

    /// <summary>Opens a table of TODS or GTFS, or returns null if it is missing or empty.</summary>
    public Table? Open(string name, string[] columns)
    {
        if (Single(_paths.FindAll(path => IsTable(path, name)), name) is not { } found)
            return null;
        var table = Spreadsheet.Open(_read(found), name.ToUpperInvariant(), columns);
        if (!table.IsEmpty)
            return table;
        table.Dispose();
        return null;
    }

    private static string[] PartsOf(string path) => Path.GetFileName(path).ToLowerInvariant().Split('.');

    private static bool IsTable(string path, string name) => PartsOf(path) is [var first, .. var kinds] && first == name
        && kinds is [_, ..]
        && (Workbook.IsNamedAsOne(path) || kinds.All(kind => kind == "gz" || TextKinds.Contains(kind)));

    private string? Single(List<string> paths, string what) => paths.Count <= 1
        ? paths.FirstOrDefault()
        : throw new InputException(
            _folder,
            $"its {what} could be in {string.Join(" or ", paths.Take(5).Select(Path.GetFileName))}; keep one of them");
}
