using RailOps.Formats;
using RailOps.Model;
using RailOps.Synthetic;

namespace RailOps.Benchmarks.Loop;

/// <summary>The generated duties of the national railway.</summary>
internal static class NationalDuties
{
    public static Roster Roster => field ??= GeneratedDuties.For(PaperCase.Railway);

    /// <summary>A folder that has them, for <c>--crews</c>.</summary>
    public static string Folder(Bench bench)
    {
        string folder = bench.Scratch("crews");
        if (!Directory.Exists(folder))
            CrewFolder.Write(folder, Roster);
        return folder;
    }
}
