using RailOps.Formats;
using RailOps.Importing.Timetables;

namespace RailOps.Importing.Gtfs;

/// <summary>The tables of a feed, wherever in a zip or a folder they lie.</summary>
public sealed class GtfsFiles : IDisposable
{
    private const string Telltale = "stop_times";
    private const int LongestList = 1000;

    private readonly FeedFiles _files;
    private readonly string _path;
    private readonly TextEncoding _encoding;
    private readonly ILookup<string, FeedFile> _tables;
    private readonly Dictionary<string, Table?> _opened = [];

    /// <exception cref="InputException">It holds no feed, or more than one.</exception>
    public GtfsFiles(string path, TextEncoding encoding)
    {
        _encoding = encoding;
        _path = path;
        _files = new FeedFiles(path, $"{Telltale}.*");
        var telltales = _files.All.Where(file => TableOf(file) == Telltale && !file.IsLitter);
        string[] feeds = [.. telltales.Select(file => file.Folder).Distinct().Order(StringComparer.Ordinal)];
        if (feeds is not ([_] or ["", ..]))
        {
            Dispose();
            throw new InputException(
                path,
                feeds is []
                    ? $"there is no {Telltale}.txt in it, so it is no GTFS feed"
                    : $"it holds {feeds.Length} feeds, in {string.Join(" and ", feeds.Take(5))}; give just one");
        }

        _tables = _files.All.Where(file => file.Folder == feeds[0]).ToLookup(TableOf);
    }

    /// <summary>
    /// Tells people of the tables that have not been opened, and of the columns of the others that have not been looked
    /// up.
    /// </summary>
    public IEnumerable<string> Unread
    {
        get
        {
            var tables = _tables.Select(table => table.Key).Except(["", .. _opened.Keys])
                .Order(StringComparer.Ordinal).ToList();
            if (tables.Count > 0)
            {
                yield return Names.Shorten(
                    $"the files {string.Join(", ", tables.Select(table => $"{table}.txt"))}", LongestList);
            }

            foreach (var (name, table) in _opened)
            {
                if (table?.UnreadColumns.ToList() is [_, ..] columns)
                    yield return Names.Shorten($"in {name}.txt, the columns {string.Join(", ", columns)}", LongestList);
            }
        }
    }

    /// <exception cref="InputException">It is missing or empty.</exception>
    public Table Require(string table, params string[] columns) =>
        Open(table, columns) ?? throw new InputException(_path, $"{table}.txt is missing or empty");

    /// <summary>Opens a table, or returns null if it is missing or empty.</summary>
    public Table? Open(string table, params string[] columns)
    {
        if (_tables[table].MaxBy(entry =>
            entry.Path.EndsWith(".txt", StringComparison.OrdinalIgnoreCase)) is not { } found)
        {
            return null;
        }

        string name = Path.Join(_path, found.Path);
        Stream? bytes = null;
        try
        {
            var opened = new Table(name, bytes = found.Open(name), _encoding, columns);
            bytes = opened.IsEmpty ? bytes : null;
            return _opened[table] = opened.IsEmpty ? null : opened;
        }
        finally
        {
            bytes?.Dispose();
        }
    }

    public void Dispose() => _files.Dispose();

    // The result is empty for a file that is no table.
    private static string TableOf(FeedFile file) =>
        file.Path[file.Folder.Length..].ToLowerInvariant()
            .Split('.') is [var name, "txt" or "csv", .. [] or ["gz" or "txt" or "csv"]]
            ? name
            : "";
}
