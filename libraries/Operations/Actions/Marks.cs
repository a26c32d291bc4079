using RailOps.Contracts;
using State = RailOps.Contracts.ActionMark.Types.State;

namespace RailOps.Operations;

/// <summary>
/// Says which marks still speak for their actions. Staff must be told again of another platform or a longer wait,
/// and of an action that comes back after it was undone.
/// </summary>
public static class Marks
{
    private const int Noticeable = 120;
    private const string Undo = "Undo/";

    /// <summary>The id of the action that undoes this one.</summary>
    public static string UndoingOf(string action) => Undo + action;

    /// <summary>The id of the action that this one undoes.</summary>
    public static string UndoneBy(string undoing) => undoing[Undo.Length..];

    /// <summary>The ids of the actions whose undoing is done.</summary>
    public static HashSet<string> Undone(IEnumerable<ActionMark> marks) =>
    [
        .. marks.Where(mark => mark.State == State.Done && mark.Action.StartsWith(Undo, StringComparison.Ordinal))
            .Select(mark => UndoneBy(mark.Action)),
    ];

    public static IEnumerable<ActionMark> Standing(
        IReadOnlyCollection<ActionMark> marks, IEnumerable<PlanAction> actions)
    {
        var terms = actions.ToLookup(action => action.Id, action => action.Terms);
        var undone = Undone(marks);
        return marks.Where(mark =>
            mark.State == State.Approved
                || (!undone.Contains(mark.Action) && terms[mark.Action].All(now => Covers(mark, now))));
    }

    /// <summary>Whether the person who made the mark saw these terms, or much the same.</summary>
    public static bool Covers(ActionMark mark, ActionTerms? now) => mark.Terms is not { } seen || now is null
        || (seen.Platform == now.Platform
            && Math.Abs((seen.Until?.Seconds ?? 0) - (now.Until?.Seconds ?? 0)) < Noticeable);

    /// <summary>As much of an action as its mark needs to carry.</summary>
    public static PlanAction SubjectOf(PlanAction action)
    {
        var subject = new PlanAction(action) { Text = "", Reason = "" };
        subject.Warnings.Clear();
        return subject;
    }
}
