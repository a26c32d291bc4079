using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Importing.Corrections;

/// <summary>Finds the stations that overrides name, and warns of those that the timetable lacks.</summary>
/// <param name="asListed">The timetable's own. A station that is renamed still answers to its name there.</param>
internal sealed class Lookup(IReadOnlyList<Station> stations, IReadOnlyList<Station> asListed, Warnings warnings)
{
    public Names Stations { get; } = Names.Of([.. stations, .. asListed]);

    public string NameOf(string id) => stations.First(station => station.Id == id).Name;

    /// <summary>The station's id, or null if its entry is to be skipped.</summary>
    public string? Station(Node node)
    {
        if (Stations.Find(node.Text()) is { } id)
            return id;
        Skip(node, Stations.Explain(node.Text()));
        return null;
    }

    /// <summary>The ids of the stations, or null if their entry is to be skipped for one of them.</summary>
    public string[]? All(IReadOnlyCollection<Node> nodes)
    {
        string[] found = [.. nodes.Select(Station).OfType<string>()];
        return found.Length == nodes.Count ? found : null;
    }

    public void Skip(Node node, string cause) => warnings.Add(node.Error($"this is skipped, as {cause}"));
}
