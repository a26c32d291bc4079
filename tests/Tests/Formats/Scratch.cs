namespace RailOps.Tests.Formats;

/// <summary>A folder for one test's files.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("railops-");

    public IEnumerable<string> Names => _folder.EnumerateFileSystemInfos().Select(entry => entry.Name).Order();

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public string Save(string text, string name = "file.json") => Save(System.Text.Encoding.UTF8.GetBytes(text), name);

    public string Save(byte[] bytes, string name = "file.json")
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
