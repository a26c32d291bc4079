using RailOps.Formats;

namespace RailOps.ControlRoom.Sources;

/// <summary>The files of contingency plans as they were at one moment.</summary>
/// <param name="Edition">It goes up with every change to them.</param>
/// <param name="Faults">Why the folder or a file cannot be read. What was last read of it is still there.</param>
internal sealed record PlanEdition(int Edition, Document[] Files, string[] Faults);

/// <summary>
/// Keeps up with a table of contingency plans, or a folder of them. It looks whenever it is asked, since a watcher
/// hears nothing of a network share or a mounted volume.
/// </summary>
internal sealed class PlanTables(string path)
{
    private static readonly string[] Extensions = [".csv", ".xlsx"];

    private readonly Lock _lock = new();
    private Dictionary<string, (Stamp Stamp, Document File)> _read = [];
    private PlanEdition _latest = new(0, [], []);

    /// <summary>Reads the files that are new or have changed.</summary>
    public PlanEdition Latest()
    {
        lock (_lock)
        {
            List<string> faults = [];
            Attempt(faults, () => _read = ReadAll(faults));
            Document[] files =
                [.. _read.Values.Select(one => one.File).OrderBy(file => file.Name, StringComparer.Ordinal)];
            if (!files.SequenceEqual(_latest.Files) || !faults.SequenceEqual(_latest.Faults))
                _latest = new(_latest.Edition + 1, files, [.. faults]);
            return _latest;
        }
    }

    private static void Attempt(List<string> faults, Action read)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            faults.Add(error.Message);
        }
    }

    private static Stamp StampOf(string file)
    {
        var named = new FileInfo(file);
        var real = named.LinkTarget is null ? named : (FileInfo)named.ResolveLinkTarget(returnFinalTarget: true)!;
        return new(real.LastWriteTimeUtc, real.Exists ? real.Length : -1);
    }

    private Dictionary<string, (Stamp Stamp, Document File)> ReadAll(List<string> faults)
    {
        var files = Files();
        var read = _read.Where(known => files.Contains(known.Key)).ToDictionary();
        foreach (string file in files)
            Attempt(faults, () => ReadIfChanged(file));
        return read;

        void ReadIfChanged(string file)
        {
            var stamp = StampOf(file);
            if (!read.TryGetValue(file, out var known) || known.Stamp != stamp)
                read[file] = (stamp, InputFile.Read(file));
        }
    }

    // A spreadsheet that is open has a lock file beside it, whose name begins with a tilde or a dot.
    private List<string> Files()
    {
        if (File.Exists(path))
            return [path];
        if (!Directory.Exists(path))
            throw new InputException(path, "there is no such file or folder");
        var files = from file in Directory.EnumerateFiles(path)
                    where Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
                    where Path.GetFileName(file)[0] is not ('~' or '.')
                    select file;
        return files.Order(StringComparer.Ordinal).ToList() is [_, ..] some
            ? some
            : throw new InputException(path, "the folder has no .csv or .xlsx file");
    }

    private readonly record struct Stamp(DateTime Written, long Length);
}
