namespace RailOps.Scheduling;

/// <summary>
/// A change to a schedule without conflicts. The search repairs the conflicts that it causes, and keeps or undoes the
/// whole.
/// </summary>
public interface IMove
{
    /// <summary>
    /// Picks a place at random and makes the change. False if there is none to make or it is impossible.
    /// </summary>
    bool Apply(Search search);

    /// <summary>How the conflicts of its next change are to be settled.</summary>
    Rule RuleForRepair(SeededRandom random) => Rule.Cheapest;

    /// <summary>Tells it whether its last change was kept, for a move that has state of its own.</summary>
    void Judged(bool kept)
    {
    }
}
