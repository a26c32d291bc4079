using System.ComponentModel;
using System.IO.Compression;

namespace RailOps.Formats;

/// <summary>Writes a file whole or not at all, compressed if its name ends in <c>.gz</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class OutputFile
{
    /// <summary>
    /// A link is followed and kept. A device or pipe cannot be replaced, so it is written to directly.
    /// </summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write) =>
        WriteAsItIs(path, path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            ? Compressed(write, CompressionLevel.Optimal)
            : write);

    /// <summary>Whatever the file's name, for what is compressed already.</summary>
    public static void WriteAsItIs(string path, Action<Stream> write) => WithTarget(path, target =>
    {
        using var direct = OpenDeviceOrPipe(target);
        if (direct is null)
            Replace(target, write);
        else
            write(direct);
    });

    /// <summary>The same compressed, in memory.</summary>
    public static byte[] Packed(Action<Stream> write)
    {
        var bytes = new MemoryStream();
        Compressed(write, CompressionLevel.Fastest)(bytes);
        return bytes.ToArray();
    }

    /// <summary>Fails now, before the work is done, if <see cref="Write"/> is bound to. It changes nothing.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void EnsureWritable(string path) => WithTarget(path, target =>
    {
        if (IsDevice(target))
            return;

        // An empty file may be a pipe, whose reader would take our closing it for the end.
        if (new FileInfo(target) is { Exists: true, Length: > 0 })
            OpenExisting(target).Dispose();
        File.Create(DraftBeside(target), 1, FileOptions.DeleteOnClose).Dispose();
    });

    /// <summary>Makes the folder if need be, and returns its name.</summary>
    /// <exception cref="InputException">It cannot be made.</exception>
    public static string Folder(string path)
    {
        InputException.ThrowIfNoFileName(path);
        try
        {
            Directory.CreateDirectory(
                File.Exists(path) ? throw new IOException("it is a file, and a folder is needed") : path);
            return path;
        }
        catch (Exception error) when (InputException.IsAboutFile(error))
        {
            throw InputException.Cannot("write", path, error);
        }
    }

    private static void WithTarget(string path, Action<string> use)
    {
        InputException.ThrowIfNoFileName(path);
        try
        {
            if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
                throw new IOException("it is a folder");
            var file = new FileInfo(Path.GetFullPath(path));
            for (int links = 0; !IsDevice(file.FullName) && file.LinkTarget is not null; links++)
            {
                file = links < 40
                    ? new FileInfo(file.ResolveLinkTarget(false)!.FullName)
                    : throw new IOException("its links form a loop");
            }

            use(file.FullName);
        }
        catch (Exception error) when (InputException.IsAboutFile(error))
        {
            throw InputException.Cannot("write", path, error);
        }
    }

    private static Action<Stream> Compressed(Action<Stream> write, CompressionLevel level) => stream =>
    {
        using var packed = new GZipStream(stream, level, leaveOpen: true);
        write(packed);
    };

    private static bool IsDevice(string target) =>
        Path.GetDirectoryName(target) is "/dev" or "/dev/fd" or "/dev/pts" or "/proc/self/fd";

    private static Stream? OpenDeviceOrPipe(string target)
    {
        // Opened anew, a redirected stream would start again at its beginning and overwrite what else was printed.
        if (target is "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1")
            return Console.OpenStandardOutput();
        if (target is "/dev/stderr" or "/dev/fd/2" or "/proc/self/fd/2")
            return Console.OpenStandardError();
        if (!IsDevice(target) && !File.Exists(target))
            return null;

        var existing = OpenExisting(target);
        if (IsDevice(target) || !existing.CanSeek)
            return existing;
        existing.Dispose();
        return null;
    }

    private static FileStream OpenExisting(string target) =>
        new(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);

    private static void Replace(string target, Action<Stream> write)
    {
        string draft = DraftBeside(target);
        var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
        try
        {
            using (file)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                write(file);

                // A writer wrapped round the stream may have closed it already.
                if (file.CanWrite)
                    file.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static string DraftBeside(string target) =>
        Path.Join(Path.GetDirectoryName(target), $".railops-{Path.GetRandomFileName()}");
}
