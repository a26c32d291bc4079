using RailOps.Model;

namespace RailOps.Importing.Evidence;

/// <summary>Something that knows more of the railway than its timetable says. An import asks it once.</summary>
public interface IFactSource
{
    /// <summary>What the user should know of this source, once it has been asked.</summary>
    IEnumerable<string> Warnings => [];

    /// <summary>Adds ways and junctions, before the sections are known.</summary>
    /// <param name="hops">Each pair of consecutive stops on any date, once.</param>
    void AddWays(IReadOnlyList<Station> stations, IReadOnlyCollection<Hop> hops, Facts facts)
    {
    }

    /// <summary>Adds what it knows of sections and stations.</summary>
    void Describe(ILines lines, Facts facts)
    {
    }
}
