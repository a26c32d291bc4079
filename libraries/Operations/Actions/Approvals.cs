using RailOps.Contracts;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Operations;

/// <summary>Which actions a person decides on together, and which of those decisions are still open.</summary>
public static class Approvals
{
    private static readonly Kind[] OnTheirOwn = [Kind.Cancellation, Kind.Diversion, Kind.AddedStop, Kind.Uncoupling];

    /// <summary>
    /// Each turn or shunt, followed by the cancellations and the empty run that it belongs with; and each other
    /// decision that changes the service. A cancellation that has a turn at both ends is part of both decisions.
    /// </summary>
    public static List<PlanAction[]> Decisions(IEnumerable<PlanAction> actions)
    {
        var byKind = actions.ToLookup(action => action.Kind);
        var cuts = byKind[Kind.Cancellation]
            .SelectMany(cut => (IEnumerable<(int Call, PlanAction Cut)>)[(cut.Call, cut), (cut.ToCall, cut)])
            .Concat(byKind[Kind.EmptyRun].Select(run => (run.Call, Cut: run)))
            .ToLookup(end => (end.Cut.Train, end.Call), end => end.Cut);
        List<PlanAction[]> decisions =
        [
            .. byKind[Kind.Turn].Concat(byKind[Kind.Shunt])
                .Select(link =>
                    (PlanAction[])[link, .. cuts[(link.Train, link.Call)].Union(cuts[(link.Other, link.OtherCall)])]),
        ];
        var attached = decisions.SelectMany(decision => decision).Select(action => action.Id).ToHashSet();
        return
        [
            .. decisions,
            .. OnTheirOwn.SelectMany(kind => byKind[kind]).Where(action => !attached.Contains(action.Id))
                .Select(action => new[] { action }),
        ];
    }

    /// <summary>The decisions that wait for a person, each with those of its actions that are held up.</summary>
    public static List<PlanAction[]> Pending(IEnumerable<PlanAction> actions, DeskState desk)
    {
        var approved = desk.Marks.Where(mark => mark.State == ActionMark.Types.State.Approved)
            .Select(mark => mark.Action).ToHashSet();
        return !desk.ApprovalMode ? [] : [.. Decisions(actions)
            .Where(decision => !Array.TrueForAll(decision, action => approved.Contains(action.Id)))
            .Select(decision =>
                Array.FindAll(decision, action => action == decision[0] || !approved.Contains(action.Id)))];
    }
}
