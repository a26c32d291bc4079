namespace RailOps.Tests.Support;

/// <summary>Where the tests find files and programs. Asking for one that is absent skips the test.</summary>
internal static class Places
{
    public static string Root { get; } = FindRoot();

    public static string InRepository(string path) => Path.Combine(Root, path);

    public static string Shared(string path)
    {
        string folder = Path.GetFullPath(Path.Combine(Root, "..", "shared"));
        Assert.SkipUnless(Directory.Exists(folder), "../shared is absent");
        return Path.Combine(folder, path);
    }

    public static string Program(params string[] names)
    {
        string? found = names.Select(name => Cluster.Child.Find(name)).FirstOrDefault(path => path is not null);
        Assert.SkipWhen(found is null, $"{names[0]} is not installed");
        return found;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "RailOps.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        return folder.FullName;
    }
}
