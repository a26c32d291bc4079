using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Operations;
using RailOps.StateTracker.Trains;
using Mark = RailOps.Contracts.ActionMark.Types.State;

namespace RailOps.StateTracker;

/// <summary>
/// What people have done about actions. An action goes from open to acknowledged to done, and steps back only when it
/// is reopened or its terms change. An approval stands beside that.
/// </summary>
internal sealed class MarkBook(DeskState state)
{
    private const int MostMarks = 100_000;

    public Refusal? Enter(ActionMark mark, Act act, IEnumerable<PlanAction> actions)
    {
        if (mark.Action == "" || !Enum.IsDefined(mark.State) || state.Marks.Count >= MostMarks)
            return Refusals.At("mark", "it must name an action and a state");
        if (mark.Subject is { } seen && !IsSound(seen, mark.Action))
            return Refusals.At("mark.subject", "it must be the action as a plan gave it");
        if ((mark.Subject ?? actions.FirstOrDefault(action => action.Id == mark.Action)) is not { } subject)
            return act.ChangedNothing($"the plan in force has no action {Names.Quote(mark.Action)}");
        if (WhyNeedless(mark) is { } why)
            return act.ChangedNothing(why);

        state.Marks.RemoveWhere(known => Replaces(mark, known));
        mark.Subject = mark.State == Mark.Done ? Marks.SubjectOf(subject) : null;
        if (mark.State is Mark.Acknowledged or Mark.Done or Mark.Approved)
            Add(mark, act.Author, act);
        string text = mark.Text == "" ? mark.Action : mark.Text;
        return act.Did($"{Verb(mark.State)}: {text}", DutyPrivacy.IsOfDuty(mark.Action));
    }

    /// <summary>
    /// Lets them count as approved. Nobody has looked at each, so the marks have no author and no line in the log.
    /// </summary>
    public void Exempt(IEnumerable<PlanAction> actions, Act act)
    {
        var approved = state.Marks.Where(mark => mark.State == Mark.Approved).Select(mark => mark.Action).ToHashSet();
        foreach (var action in actions.Where(action => approved.Add(action.Id)))
            Add(new ActionMark { Action = action.Id, State = Mark.Approved }, author: "", act);
    }

    /// <summary>
    /// Forgets the marks of actions that the plan in force no longer has. A completion stays while it is to be undone.
    /// </summary>
    public void Prune(Fleet fleet)
    {
        var current = fleet.Actions.Select(action => action.Id).ToHashSet();
        var undone = Marks.Undone(state.Marks);
        state.Marks.RemoveWhere(mark =>
            mark.State == Mark.Done && undone.Contains(mark.Action) && current.Contains(mark.Action));
        state.Marks.RemoveWhere(mark => mark.JournalEntry <= fleet.PlannedEntry && !current.Contains(mark.Action)
            && !(mark.State == Mark.Done && current.Contains(Marks.UndoingOf(mark.Action))));
    }

    // Plans are made with what a mark carries, so nothing in it may be missing.
    private static bool IsSound(PlanAction subject, string id) =>
        subject is { Train: not null, Due: not null, Call: >= 0, ToCall: >= 0, OtherCall: >= 0 } && subject.Id == id
        && DutyPrivacy.IsOfDuty(id) == (subject.Duty != "")
        && (subject.Other is not null
            || subject.Kind is not (PlanAction.Types.Kind.Turn or PlanAction.Types.Kind.Order));

    private static bool Replaces(ActionMark mark, ActionMark known) => mark.State switch
    {
        Mark.Approved => false,
        Mark.Refused or Mark.Rejected => known.Action == mark.Action && known.State != Mark.Done,
        _ => (known.Action == mark.Action && known.State != Mark.Approved)
            || known.Action == Marks.UndoingOf(mark.Action),
    };

    private static string Verb(Mark mark) => mark switch
    {
        Mark.Unspecified => "reopened",
        Mark.Done => "marked as done",
        _ => mark.ToString().ToLowerInvariant(),
    };

    private void Add(ActionMark mark, string author, Act act)
    {
        mark.Author = author;
        mark.Given = act.Now;
        mark.JournalEntry = act.JournalEntry;
        state.Marks.Add(mark);
    }

    private string? WhyNeedless(ActionMark mark)
    {
        bool approval = mark.State == Mark.Approved;
        var known = state.Marks.FirstOrDefault(one =>
            one.Action == mark.Action && (one.State == Mark.Approved) == approval);
        bool stands = known is not null
            && (approval || (Marks.Covers(known, mark.Terms) && !Marks.Undone(state.Marks).Contains(mark.Action)));
        return mark.State switch
        {
            Mark.Unspecified => known is null ? "it is open already" : null,
            Mark.Approved when known?.Author == "" =>
                "it was announced before approval was switched on, and needs none",
            Mark.Acknowledged or Mark.Approved when stands =>
                $"it has already been {Verb(known!.State)} by {known.Author}",
            Mark.Done when stands && known!.State == Mark.Done =>
                $"it has already been marked as done by {known.Author}",
            _ => null,
        };
    }
}
