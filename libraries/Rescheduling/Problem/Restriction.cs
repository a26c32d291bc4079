namespace RailOps.Rescheduling.Problem;

internal enum RestrictionKind
{
    Blockade,
    Speed,

    /// <summary>The station that the leg runs to is closed.</summary>
    ClosedAhead,

    /// <summary>The station that the leg leaves is closed, which stops only a train or piece that starts there.</summary>
    ClosedHere,
}

/// <summary>
/// A disruption as one leg meets it. It applies if the leg departs from <see cref="Start"/> until before <see cref="End"/>.
/// </summary>
internal sealed record Restriction(RestrictionKind Kind, int Start, int End)
{
    public int TracksLeft { get; init; }

    public int ExtraSeconds { get; init; }

    /// <summary>The sections of a blockade.</summary>
    public HashSet<int> Stretch { get; init; } = [];

    public bool Covers(int departure) => departure >= Start && departure < End;
}
