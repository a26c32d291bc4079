using System.ComponentModel;

namespace RailOps.Formats;

/// <summary>
/// A file that cannot be read, understood or written. The message is for its user: <c>file:line:column: cause</c>.
/// </summary>
public sealed class InputException : Exception
{
    [EditorBrowsable(EditorBrowsableState.Never)]
    public InputException(string path, string cause, Exception? inner = null)
        : base($"{path}: {cause}", inner) => Place = path;

    [EditorBrowsable(EditorBrowsableState.Never)]
    public InputException(string path, int line, int column, string cause)
        : this($"{path}:{line}:{column}", cause)
    {
    }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public InputException(string path, int line, string cause)
        : this($"{path}:{line}", cause)
    {
    }

    /// <summary>The file, with the line and the column if they are known. It quotes nothing from the file.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string Place { get; }

    /// <summary>Whether the file system raised this, and not a fault in the program.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static bool IsAboutFile(Exception error) => error is IOException or UnauthorizedAccessException;

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static InputException Cannot(string verb, string path, Exception error) =>
        new(path, $"cannot {verb} it: " + error switch
        {
            _ when Directory.Exists(path) => "it is a folder",
            FileNotFoundException => "there is no such file",
            DirectoryNotFoundException => "there is no such folder",
            UnauthorizedAccessException => "permission denied",
            _ => error.Message.Split(" : '")[0],
        }, error);

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void ThrowIfNoFileName(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
            throw new InputException($"'{path}'", "this is not a file name");
    }
}
