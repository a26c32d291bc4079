namespace RailOps.Scheduling;

public enum ArcKind : byte
{
    /// <summary>A free place in the pool.</summary>
    None,

    /// <summary>The decision that one activity uses a resource before another.</summary>
    Order,

    /// <summary>
    /// The decision that an activity waits until its mode is open. It comes from no event: its gap is a time.
    /// </summary>
    Wait,

    /// <summary>The caller's own constraint, which the search never lifts.</summary>
    Given,

    /// <summary>One of the two arcs that make two events happen at once. The search never lifts it.</summary>
    Tie,
}

/// <summary>Holds event <see cref="To"/> at least <see cref="Gap"/> seconds after event <see cref="From"/>.</summary>
public struct Arc
{
    public int From;
    public int To;
    public int Gap;
    public int NextIn;
    public int NextOut;

    /// <summary>The activity that goes first and the one that waits, or -1.</summary>
    public int First;
    public int Second;

    /// <summary>The repair that may not overrule it, or 0.</summary>
    public int FirmIn;

    public ArcKind Kind;

    /// <summary>Whether the arc turns round an order of the schedule in force, which has a price.</summary>
    public bool Reverses;

    public readonly bool IsDecision => Kind is ArcKind.Order or ArcKind.Wait;
}
