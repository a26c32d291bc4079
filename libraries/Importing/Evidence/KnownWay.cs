using RailOps.Formats;

namespace RailOps.Importing.Evidence;

/// <summary>The way that trains take between two places.</summary>
/// <param name="Through">The ids of the places on it, with both ends.</param>
internal sealed record KnownWay(IReadOnlyList<string> Through)
{
    /// <summary>
    /// If this is set, a person has named only some of the places, and trains take the shortest way through them. It
    /// gives the error for a way that cannot be.
    /// </summary>
    public Func<string, InputException>? SketchError { get; init; }

    /// <summary>Whether its ends have a line of their own.</summary>
    public bool IsDirect => SketchError is null && Through.Count == 2;
}
