namespace RailOps.Model;

/// <summary>The kinds of disruption that plans are written for in advance.</summary>
public enum ClosureKind
{
    /// <summary>No train can pass the stretch.</summary>
    Blocked,

    /// <summary>The stretch has one track left, for both directions.</summary>
    OneTrack,

    StationClosed,
}

/// <summary>What a <see cref="ContingencyPlan"/> is for: a kind of disruption at a place, at any time.</summary>
/// <param name="From">One end of the stretch, or the closed station.</param>
/// <param name="To">The other end. It is null for a closed station.</param>
public sealed record PlanPlace(ClosureKind Kind, string From, string? To = null)
{
    /// <summary>Stations on the stretch, where its ends could mean several.</summary>
    public IReadOnlyList<string> Via { get; init; } = [];

    public Disruption During(ServiceTime start, ServiceTime end) => Kind == ClosureKind.StationClosed
        ? new StationClosure(From, start, end)
        : new Blockade(From, To ?? From, start, end) { Via = Via, TracksLeft = Kind == ClosureKind.OneTrack ? 1 : 0 };

    /// <summary>Whether a disruption is of this kind, and lies wholly within the place.</summary>
    public bool Covers(Disruption disruption, Railway railway) =>
        (During(disruption.Start, disruption.End), disruption.Closure(railway)) switch
        {
            (StationClosure own, StationClosure closed) => own.Station == closed.Station,
            (Blockade own, Blockade line) => KindOf(line, railway.Network) == Kind
                && line.Sections(railway.Network).IsSubsetOf(own.Sections(railway.Network)),
            _ => false,
        };

    private static ClosureKind? KindOf(Blockade line, Network network)
    {
        if (line.IsTotal(network))
            return ClosureKind.Blocked;
        int fewest = line.Sections(network).Select(section => network.Sections[section].Tracks).DefaultIfEmpty()
            .Min(tracks => Enumerable.Range(1, tracks).Count(track => !line.Closes(track)));
        return fewest == 1 ? ClosureKind.OneTrack : null;
    }
}
