using RailOps.Formats;
using RailOps.Importing.Timetables;

namespace RailOps.Importing.Cif;

/// <summary>
/// The file of schedules, and the list of stations if there is one. They are in a zip or a folder, as the Rail Delivery
/// Group gives them, or the schedules are a file by themselves, as Network Rail gives them.
/// </summary>
internal sealed class CifFiles : IDisposable
{
    private const string Stations = "MSN", Changes = "CFA", AnyFile = "*";

    private readonly FeedFiles? _packed;
    private readonly string _folder;
    private readonly TextEncoding _encoding;
    private readonly FeedFile _schedules;
    private readonly FeedFile? _stations;

    /// <exception cref="InputException">It holds no file of schedules, or more than one.</exception>
    public CifFiles(string path, TextEncoding encoding)
    {
        _encoding = encoding;
        _packed = FeedFiles.AreAt(path) ? new FeedFiles(path, AnyFile) : null;
        _folder = _packed is null ? "" : path;
        var files = _packed?.All.FindAll(file => !file.IsLitter) ?? [];
        var schedules = _packed is null ? [OnDisk(path)] : files.FindAll(file => HasSchedules(file.Path));
        if (schedules is not [var only])
        {
            Dispose();
            throw new InputException(
                path,
                schedules is []
                    ? "it holds only changes (a CFA file); give a full timetable, which has an MCA file"
                    : $"it holds both {schedules[0].Path} and {schedules[1].Path}; give just one timetable");
        }

        _schedules = only;
        _stations = _packed is null
            ? StationsBeside(path)
            : files.Find(file => KindOf(file.Path) == Stations && file.Folder == only.Folder);
        Unread =
        [
            .. from file in files
               where file != _schedules && file != _stations && StemOf(file) == StemOf(_schedules)
               select Path.GetFileName(file.Path),
        ];

        static string StemOf(FeedFile file) => Path.ChangeExtension(WithoutGzip(file.Path), null);
    }

    /// <summary>What messages call the file of schedules.</summary>
    public string Name => NameOf(_schedules);

    /// <summary>The names of the timetable's other files, such as that of its fixed links.</summary>
    public List<string> Unread { get; }

    public IEnumerable<CifRecord> Schedules => Records(_schedules);

    /// <summary>Null if there is no list of stations.</summary>
    public IEnumerable<CifRecord>? StationList => _stations is null ? null : Records(_stations);

    /// <summary>Whether the path is to be read as CIF. Network Rail's downloads have no telling name.</summary>
    public static bool AreAt(string path)
    {
        if (!FeedFiles.AreAt(path))
        {
            return HasSchedules(path)
                || (KindOf(path) != "JSON" && FeedFiles.Begins(path, file => BeginsAsCif(path, file)));
        }

        try
        {
            using var files = new FeedFiles(path, AnyFile);
            return files.All.Exists(file => HasSchedules(file.Path) || KindOf(file.Path) == Changes)
                && !files.All.Exists(file => file.Path.Contains("stop_times.", StringComparison.OrdinalIgnoreCase));
        }
        catch (InputException)
        {
            // Whichever reader then opens it says what is wrong.
            return false;
        }
    }

    public void Dispose() => _packed?.Dispose();

    private static string WithoutGzip(string path) =>
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^".gz".Length] : path;

    private static string KindOf(string path) => Path.GetExtension(WithoutGzip(path)).TrimStart('.').ToUpperInvariant();

    private static bool HasSchedules(string path) => KindOf(path) is "MCA" or "CIF";

    private static bool BeginsAsCif(string path, Stream file)
    {
        using var text = StreamedText.Open(path, file);
        return (text.Read(), text.Read()) is ('H', 'D') or ('T', 'I') or ('/', '!');
    }

    private static FeedFile OnDisk(string path) =>
        new(path, File.Exists(path) ? new FileInfo(path).Length : 0, () => File.OpenRead(path));

    private static FeedFile? StationsBeside(string path) =>
        ((string[])[Stations, Stations.ToLowerInvariant()])
            .Select(kind => Path.ChangeExtension(WithoutGzip(path), kind))
            .Where(File.Exists).Select(OnDisk).FirstOrDefault();

    private string NameOf(FeedFile file) => Path.Join(_folder, file.Path);

    private IEnumerable<CifRecord> Records(FeedFile file)
    {
        string name = NameOf(file);
        using var bytes = file.Open(name);
        using var reader = StreamedText.Open(name, bytes, encoding: _encoding);
        for (int line = 1; reader.ReadLine() is { } text; line++)
        {
            // A comment begins with a slash.
            if (!string.IsNullOrWhiteSpace(text) && text[0] != '/')
                yield return new CifRecord(name, line, text);
        }
    }
}
