using System.CommandLine;
using RailOps.Formats;

namespace RailOps.Cli.Commands;

/// <summary>Refuses an output that cannot be written, or that would replace an input or another output.</summary>
internal static class OutputGuard
{
    private const int MostLinks = 40;

    public static void Check(
        ParseResult given, IEnumerable<(string Name, string? Path)> inputs, Option<string>[] outputs)
    {
        var claimed = new Dictionary<string, string>(
            OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        foreach (var (name, path) in inputs)
        {
            if (!string.IsNullOrWhiteSpace(path))
                claimed.TryAdd(RealPath(path), name);
        }

        foreach (var output in outputs)
        {
            if (given.GetValue(output) is not { } path)
                continue;
            OutputFile.EnsureWritable(path);
            string real = RealPath(path);
            if (real != "/dev/null" && !claimed.TryAdd(real, output.Name))
                throw new UsageException($"{path}: {output.Name} would overwrite the file of {claimed[real]}");
        }
    }

    /// <summary>The path with every link in it followed, those among its folders too.</summary>
    private static string RealPath(string path, int links = 0)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } folder || links > MostLinks)
            return path;
        folder = RealPath(folder, links);
        var file = new FileInfo(Path.Join(folder, Path.GetFileName(path)));
        return file.LinkTarget is { } target ? RealPath(Path.Combine(folder, target), links + 1) : file.FullName;
    }
}
