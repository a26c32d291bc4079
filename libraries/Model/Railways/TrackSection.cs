using System.ComponentModel;

namespace RailOps.Model;

/// <summary>A piece of track that one train at a time may have, as a train runs through it.</summary>
/// <param name="Id">Names it within its station, or within its line between two stations.</param>
public sealed record TrackSection(string Id, int Seconds)
{
    /// <summary>Running times in place of <see cref="Seconds"/>.</summary>
    public IReadOnlyDictionary<string, int> SecondsByCategory { get; init; } = new Dictionary<string, int>();

    /// <summary>
    /// Neighbours with the same name here are one block section, between two signals. Without names a station's route
    /// is one block, and on a line each track section is.
    /// </summary>
    public string? Block { get; init; }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public int SecondsFor(Train train) =>
        train.Category is { } category ? SecondsByCategory.GetValueOrDefault(category, Seconds) : Seconds;
}

/// <summary>
/// A way through a station's points, either from a neighbour to a platform or from a platform to a neighbour.
/// </summary>
/// <param name="Sections">In the order in which a train comes to them.</param>
public sealed record StationRoute(string Id, string Platform, IReadOnlyList<TrackSection> Sections)
{
    public string? From { get; init; }

    public string? To { get; init; }

    /// <summary>The track of the line that it joins; null for any.</summary>
    public int? Track { get; init; }
}

/// <summary>One track of a line in detail.</summary>
/// <param name="Sections">From the line's <c>From</c> to its <c>To</c>, whichever way trains run.</param>
public sealed record LineTrack(int Track, IReadOnlyList<TrackSection> Sections);
