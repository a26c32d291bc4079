using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>How findings and side effects put things into words.</summary>
internal static class Wording
{
    private const int MostListed = 4;

    public static string Count(int number, string noun) => $"{number:#,0} {noun}{(number == 1 ? "" : "s")}";

    /// <summary>The first few of some names, and how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> names) => names.Count > MostListed + 1
        ? $"{string.Join(", ", names.Take(MostListed))} and {names.Count - MostListed:#,0} more"
        : string.Join(", ", names);

    public static string NameOf(Run run) => run.Name == "" ? run.Id : run.Name;

    public static string Clock(int seconds) => $"{new ServiceTime(seconds)}";
}
