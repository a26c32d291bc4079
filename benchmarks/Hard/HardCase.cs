using System.Globalization;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Benchmarks.Hard;

/// <summary>An incident at a busy place, as the paths of its files.</summary>
/// <param name="BestKnown">The cost of the best plan that was known for it, if there is one.</param>
internal sealed record HardCase(string Name, string Railway, string Scenario, double? BestKnown)
{
    private const string Folder = $"{Bench.Shared}/data/hard";

    public static string[] RailwayNames { get; } = ["nl", "bart", "lirr", "septa", "wmata"];

    public static string RailwayPath(string name) =>
        name == "nl" ? Bench.NationalRailway : $"{Folder}/railways/{name}.json.gz";

    /// <summary>The fifteen cases of the shared data, or every fifth in a quick run.</summary>
    public static HardCase[] Published(bool quick) =>
    [
        .. BestCosts("best-known.csv").Where((_, index) => !quick || index % 5 == 0).Select(known =>
            new HardCase(
                known.Name, RailwayPath(RailwayOf(known.Name)), $"{Folder}/scenarios/{known.Name}.json", known.Cost)),
    ];

    /// <summary>The twelve Dutch scenarios at the default prices, or every fourth in a quick run.</summary>
    public static HardCase[] Ordinary(bool quick) =>
    [
        .. BestCosts("best-known-ordinary.csv").Where((_, index) => !quick || index % 4 == 1).Select(known =>
            new HardCase(known.Name, Bench.NationalRailway, Bench.NationalScenario(known.Name), known.Cost)),
    ];

    /// <summary>Writes a scenario of one disruption that is known from its start.</summary>
    public static HardCase Write(string name, string railway, Disruption disruption, string folder)
    {
        string path = Path.Combine(folder, $"{name}.json");
        ScenarioFile.Write(path, new Scenario(disruption.Start) { Disruptions = [disruption] });
        return new HardCase(name, railway, path, null);
    }

    // A case's name begins with that of its railway, and one railway's name may begin with another's.
    private static string RailwayOf(string name) => Directory.GetFiles($"{Folder}/railways")
        .Select(file => Path.GetFileName(file).Split('.')[0])
        .Where(railway => name.StartsWith(railway, StringComparison.Ordinal))
        .MaxBy(railway => railway.Length) ?? "nl";

    private static IEnumerable<(string Name, double Cost)> BestCosts(string file) =>
        File.ReadLines($"{Folder}/{file}").Skip(1)
            .Select(line => line.Split(','))
            .Select(cells => (cells[0], double.Parse(cells[1], CultureInfo.InvariantCulture)));
}
