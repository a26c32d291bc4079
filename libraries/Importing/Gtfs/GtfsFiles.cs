using System.IO.Compression;
using System.IO.Hashing;
using RailOps.Formats;

namespace RailOps.Importing.Gtfs;

/// <summary>The tables of a feed, wherever in a zip or a folder they lie.</summary>
public sealed class GtfsFiles : IDisposable
{
    private const string Telltale = "stop_times";
    private const int MostFiles = 10_000, DeepestFolder = 8, LongestList = 1000;

    private readonly ZipArchive? _zip;
    private readonly string _path;
    private readonly TextEncoding _encoding;
    private readonly ILookup<string, Entry> _tables;
    private readonly Dictionary<string, Table?> _opened = [];

    /// <exception cref="InputException">It holds no feed, or more than one.</exception>
    public GtfsFiles(string path, TextEncoding encoding)
    {
        _encoding = encoding;
        InputException.ThrowIfNoFileName(path);
        _path = path;
        try
        {
            _zip = Directory.Exists(path) ? null : ZipFile.OpenRead(path);
            var entries = (_zip is null ? InFolder(path) : InZip(_zip)).Take(MostFiles + 1).ToList();
            if (entries.Count > MostFiles)
                throw new InputException(path, $"it holds more than {MostFiles:#,0} files, too many for a GTFS feed");
            var telltales = entries.Where(entry => entry.Table == Telltale && !entry.IsLitter);
            string[] feeds = [.. telltales.Select(entry => entry.Folder).Distinct().Order(StringComparer.Ordinal)];
            string folder = feeds switch
            {
                [] => throw new InputException(path, $"there is no {Telltale}.txt in it, so it is no GTFS feed"),
                [var only] => only,
                ["", ..] => "",
                _ => throw new InputException(
                    path,
                    $"it holds {feeds.Length} feeds, in {string.Join(" and ", feeds.Take(5))}; give just one"),
            };
            _tables = entries.Where(entry => entry.Folder == folder).ToLookup(entry => entry.Table);
        }
        catch (Exception error)
        {
            Dispose();
            if (error is InvalidDataException)
                throw new InputException(path, "it is neither a folder nor a whole zip file", error);
            if (InputException.IsAboutFile(error))
                throw InputException.Cannot("read", path, error);
            throw;
        }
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

    /// <summary>Whether the path is to be read as GTFS, and not as a railway file.</summary>
    public static bool AreAt(string path)
    {
        try
        {
            if (Directory.Exists(path) || path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
                return true;

            // Opening a pipe would take its first bytes away.
            using var file = File.Exists(path) && new FileInfo(path) is { LinkTarget: null, Length: > 0 }
                ? File.OpenRead(path)
                : null;
            return file?.ReadByte() == 'P' && file.ReadByte() == 'K';
        }
        catch (Exception error) when (InputException.IsAboutFile(error))
        {
            return false;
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
            var opened = new Table(
                name,
                bytes = found.Length <= StreamedText.MaxBytes ? found.Open() : throw StreamedText.TooLarge(name),
                _encoding,
                columns);
            bytes = opened.IsEmpty ? bytes : null;
            return _opened[table] = opened.IsEmpty ? null : opened;
        }
        catch (Exception error)
            when (error is InvalidDataException or NotSupportedException || InputException.IsAboutFile(error))
        {
            throw InputException.Cannot("read", name, error);
        }
        finally
        {
            bytes?.Dispose();
        }
    }

    public void Dispose() => _zip?.Dispose();

    private static IEnumerable<Entry> InZip(ZipArchive zip) =>
        zip.Entries.Select(entry =>
            new Entry(entry.FullName.Replace('\\', '/'), entry.Length, () => new Checked(entry)));

    private static IEnumerable<Entry> InFolder(string path)
    {
        var folder = new DirectoryInfo(path);
        bool isHere = folder.EnumerateFiles(
            $"{Telltale}.*", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }).Any();
        return folder.EnumerateFiles(
            "*", new EnumerationOptions { RecurseSubdirectories = !isHere, MaxRecursionDepth = DeepestFolder })
            .Select(file =>
                new Entry(Path.GetRelativePath(path, file.FullName).Replace('\\', '/'), file.Length, file.OpenRead));
    }

    /// <summary>The library unpacks a damaged file without a word.</summary>
    private sealed class Checked(ZipArchiveEntry entry) : ReadOnlyStream(entry.Open())
    {
        private readonly Crc32 _sum = new();

        public override int Read(Span<byte> buffer)
        {
            int count = base.Read(buffer);
            _sum.Append(buffer[..count]);
            return count > 0 || buffer.IsEmpty || _sum.GetCurrentHashAsUInt32() == entry.Crc32
                ? count
                : throw new InvalidDataException();
        }
    }

    private sealed record Entry(string Path, long Length, Func<Stream> Open)
    {
        public string Folder => Path[..(Path.LastIndexOf('/') + 1)];

        public bool IsLitter => Path.Contains("__MACOSX/", StringComparison.Ordinal);

        /// <summary>The name of the table. It is empty for a file that is not one.</summary>
        public string Table =>
            Path[Folder.Length..].ToLowerInvariant()
                .Split('.') is [var name, "txt" or "csv", .. [] or ["gz" or "txt" or "csv"]]
                ? name
                : "";
    }
}
