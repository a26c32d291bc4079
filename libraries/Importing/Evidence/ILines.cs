using RailOps.Model;

namespace RailOps.Importing.Evidence;

/// <summary>The network that an import has laid out, by the ids of its stations.</summary>
public interface ILines
{
    /// <summary>The stations and junctions that are on a line, still without platforms.</summary>
    IReadOnlyList<Station> Stations { get; }

    IReadOnlyList<(string From, string To)> Sections { get; }

    /// <summary>
    /// The places that a train comes to between two, with both ends. Null if either is unknown or no line joins them.
    /// </summary>
    IReadOnlyList<string>? Way(string from, string to);
}
