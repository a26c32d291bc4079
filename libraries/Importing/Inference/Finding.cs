using RailOps.Importing.Evidence;

namespace RailOps.Importing.Inference;

public enum Topic
{
    /// <summary>That two places have a section of their own, or which places trains pass between two stops.</summary>
    Way,
    Tracks,
    Headway,
    Turning,
    Crossover,
    Yard,
    Platforms,
    UnitLink,
    Stock,
}

/// <summary>One thing that an import has settled.</summary>
/// <param name="Subject">What it is about, by name, such as "Ash – Dock".</param>
/// <param name="Value">What was settled, such as "2 tracks".</param>
/// <param name="Why">A whole sentence.</param>
/// <param name="Doubt">From 0 for what is sure, to 1 for what may as well be wrong.</param>
/// <param name="Override">A whole overrides file that would change it, on one line.</param>
public sealed record Finding(
    Topic Topic, string Subject, string Value, Basis Basis, string Why, double Doubt, string Override)
{
    /// <summary>By id: a station, the two ends of a section, or all the places of a way.</summary>
    public IReadOnlyList<string> Stations { get; init; } = [];

    /// <summary>
    /// By id. For a unit link, the train that brings the unit and the one that takes it, if any does.
    /// </summary>
    public IReadOnlyList<string> Trains { get; init; } = [];
}

/// <summary>Something that overrides have changed without saying it.</summary>
public sealed record SideEffect(string Text)
{
    public IReadOnlyList<string> Stations { get; init; } = [];

    public IReadOnlyList<string> Trains { get; init; } = [];
}
