using System.IO.Compression;
using System.IO.Hashing;
using RailOps.Formats;

namespace RailOps.Importing.Timetables;

/// <param name="Path">Within its zip or folder, with forward slashes.</param>
internal sealed record FeedFile(string Path, long Length, Func<Stream> Unpack)
{
    public string Folder => Path[..(Path.LastIndexOf('/') + 1)];

    public bool IsLitter => Path.Contains("__MACOSX/", StringComparison.Ordinal);

    /// <param name="name">What messages call it.</param>
    /// <exception cref="InputException">It cannot be opened, or is too large.</exception>
    public Stream Open(string name)
    {
        try
        {
            return Length <= StreamedText.MaxBytes ? Unpack() : throw StreamedText.TooLarge(name);
        }
        catch (Exception error)
            when (error is InvalidDataException or NotSupportedException || InputException.IsAboutFile(error))
        {
            throw InputException.Cannot("read", name, error);
        }
    }
}

/// <summary>The files of a timetable that comes as a zip or a folder.</summary>
internal sealed class FeedFiles : IDisposable
{
    private const int MostFiles = 10_000, DeepestFolder = 8;

    private readonly ZipArchive? _zip;

    /// <param name="telltale">A pattern of names. A folder that has such a file is not searched any deeper.</param>
    /// <exception cref="InputException">It cannot be read.</exception>
    public FeedFiles(string path, string telltale)
    {
        InputException.ThrowIfNoFileName(path);
        try
        {
            _zip = Directory.Exists(path) ? null : ZipFile.OpenRead(path);
            All = [.. (_zip is null ? InFolder(path, telltale) : InZip(_zip)).Take(MostFiles + 1)];
            if (All.Count > MostFiles)
                throw new InputException(path, $"it holds more than {MostFiles:#,0} files, too many for a timetable");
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

    public List<FeedFile> All { get; }

    /// <summary>Whether the path is a folder or a zip.</summary>
    public static bool AreAt(string path) =>
        Directory.Exists(path) || path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)
        || Begins(path, file => file.ReadByte() == 'P' && file.ReadByte() == 'K');

    /// <summary>Looks at the start of a file. The result is false if it cannot be read, or only once.</summary>
    public static bool Begins(string path, Predicate<Stream> fits)
    {
        try
        {
            // Opening a pipe would take its first bytes away.
            using var file = File.Exists(path) && new FileInfo(path) is { LinkTarget: null, Length: > 0 }
                ? File.OpenRead(path)
                : null;
            return file is not null && fits(file);
        }
        catch (Exception error) when (error is InputException || InputException.IsAboutFile(error))
        {
            return false;
        }
    }

    public void Dispose() => _zip?.Dispose();

    private static IEnumerable<FeedFile> InZip(ZipArchive zip) =>
        zip.Entries.Select(entry =>
            new FeedFile(entry.FullName.Replace('\\', '/'), entry.Length, () => new Checked(entry)));

    private static IEnumerable<FeedFile> InFolder(string path, string telltale)
    {
        var folder = new DirectoryInfo(path);
        bool isHere = folder.EnumerateFiles(
            telltale, new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }).Any();
        return folder.EnumerateFiles(
            "*", new EnumerationOptions { RecurseSubdirectories = !isHere, MaxRecursionDepth = DeepestFolder })
            .Select(file =>
                new FeedFile(Path.GetRelativePath(path, file.FullName).Replace('\\', '/'), file.Length, file.OpenRead));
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
}
