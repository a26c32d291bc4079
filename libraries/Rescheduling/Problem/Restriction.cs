using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

[EditorBrowsable(EditorBrowsableState.Never)]
public enum RestrictionKind
{
    Blockade,
    Speed,

    /// <summary>The station that the leg runs to is closed.</summary>
    ClosedAhead,

    /// <summary>
    /// The station that the leg leaves is closed, which stops only a train or piece that starts there.
    /// </summary>
    ClosedHere,
}

/// <summary>
/// No stay may begin at the platform from <paramref name="Start"/> until before <paramref name="End"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct PlatformOutage(int Platform, int Start, int End)
{
    /// <summary>The row as which the unit comes whose failure closes it, or none.</summary>
    public required CallIndex FailedUnit { get; init; }

    /// <summary>Unless it is 0, the platform is closed only to units that come in on this track.</summary>
    public int Track { get; init; }
}

/// <summary>
/// A disruption as one leg meets it. It applies if the leg departs from <see cref="Start"/> until before
/// <see cref="End"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Restriction(RestrictionKind Kind, int Start, int End)
{
    /// <summary>Bit t is set if a blockade leaves track t open, in both directions.</summary>
    public int OpenTracks { get; init; }

    public int ExtraSeconds { get; init; }

    /// <summary>The sections of a blockade.</summary>
    public HashSet<SectionIndex> Stretch { get; init; } = [];

    public bool LeavesOpen(int track) => (OpenTracks & (1 << track)) != 0;

    public bool Covers(int departure) => departure >= Start && departure < End;
}
