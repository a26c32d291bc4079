using RailOps.Contracts;

namespace RailOps.Operations;

/// <summary>
/// Duties name people, so only controllers see them. These give what everybody else may see. They change nothing, and
/// give back the same message if it names no duty.
/// </summary>
public static class DutyPrivacy
{
    /// <summary>Whether the id is that of an action on a duty, or of its undoing. The id itself names nobody.</summary>
    public static bool IsOfDuty(string action) =>
        action.StartsWith(DutyActions.IdPrefix, StringComparison.Ordinal)
        || action.StartsWith(Marks.UndoingOf(DutyActions.IdPrefix), StringComparison.Ordinal);

    public static bool IsOfDuty(Instruction instruction) =>
        instruction is { Absence: not null } or { DutyPin: not null } or { HasBack: true }
        || IsOfDuty(instruction.Mark?.Action ?? "");

    public static PlanSummary WithoutDuties(this PlanSummary summary)
    {
        // A plan without crews may still withdraw the duties of the plan before.
        var withdrawn = summary.Difference?.Withdrawn ?? [];
        if (summary.BrokenDutyPins.Count == 0 && !summary.Actions.Concat(withdrawn).Any(NamesDuty))
            return summary;
        var open = summary.Clone();
        open.BrokenDutyPins.Clear();
        open.Actions.RemoveWhere(NamesDuty);
        open.Difference?.Withdrawn.RemoveWhere(NamesDuty);
        open.Difference?.Announced.RemoveWhere(IsOfDuty);
        return open;
    }

    public static DeskState WithoutDuties(this DeskState desk)
    {
        if (desk is { Absences: [], DutyPins: [], RecentNotes: [] } && !desk.Marks.Any(NamesDuty))
            return desk;
        var open = desk.Clone();
        open.Absences.Clear();
        open.DutyPins.Clear();
        open.RecentNotes.Clear();
        open.Marks.RemoveWhere(NamesDuty);
        return open;
    }

    public static TrackerState WithoutDuties(this TrackerState state) =>
        state.Desk?.WithoutDuties() is { } open && !ReferenceEquals(open, state.Desk)
            ? new(state) { Desk = open }
            : state;

    private static bool NamesDuty(PlanAction action) => action.Duty != "";

    private static bool NamesDuty(ActionMark mark) => IsOfDuty(mark.Action);
}
