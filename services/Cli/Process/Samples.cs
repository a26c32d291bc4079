using RailOps.Formats;

namespace RailOps.Cli;

/// <summary>The files of <c>samples</c>, which the program carries so that it needs no checkout.</summary>
internal static class Samples
{
    private const string Folder = "samples/";

    /// <summary>Paths within that folder.</summary>
    public static IEnumerable<string> Names => typeof(Samples).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal)).Select(name => name[Folder.Length..]);

    public static byte[] BytesOf(string name)
    {
        using var resource = typeof(Samples).Assembly.GetManifestResourceStream(Folder + name)!;
        byte[] bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }

    public static Document Open(string name) => new(name, BytesOf(name));
}
