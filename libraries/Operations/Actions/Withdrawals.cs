using RailOps.Contracts;
using RailOps.Model;
using RailOps.Reporting;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Operations;

/// <summary>
/// Tells what a plan has made of an earlier plan's actions. One that it no longer lists has been withdrawn, unless it
/// has been carried out, its cancellation has grown, or little is left of its wait.
/// </summary>
/// <param name="listed">The plan's own actions.</param>
public sealed class Withdrawals(OperatingDay operating, Day day, IEnumerable<PlanAction> listed)
{
    /// <summary>A wait that ends within this many seconds of what was announced has been kept.</summary>
    public const int Slight = 60;

    private readonly HashSet<string> _listed = [.. listed.Select(action => action.Id)];

    private DutyActions Duties => field ??= new(operating, day);

    public bool IsWithdrawn(PlanAction action)
    {
        if (action.Kind == Kind.Duty)
            return Duties.IsWithdrawn(action);
        var row = operating.RowOf(action.Train, action.Call);
        return row.Exists && !_listed.Contains(action.Id) && action.Kind switch
        {
            Kind.Turn =>
                !day.Links.Any(link => link.ArrivalRow == row && RunAt(link.DepartureRow).Equals(action.Other)),
            Kind.Cancellation => LegsThatRun(action).Any(),
            Kind.Hold => !WaitsAsLong(action) || day.ReadyAt(row) > day.Conditions.Now,
            Kind.Resumption => !WaitsAsLong(action),
            Kind.Undo => _listed.Contains(Marks.UndoneBy(action.Id)),
            _ => !action.IsDone(operating, day) || !WasFollowed(action, row),
        };
    }

    /// <summary>The legs of a cancellation that the plan runs after all.</summary>
    public IEnumerable<CallIndex> LegsThatRun(PlanAction cut)
    {
        var from = operating.RowOf(cut.Train, cut.Call);
        var to = operating.RowOf(cut.Train, cut.ToCall);
        return CallIndex.Range(from, Math.Max(0, to - from)).Where(leg => day.Leaves(leg) || day.IsReplaced(leg));
    }

    /// <summary>Whether the action is a wait, and the train goes on no sooner than it said.</summary>
    public bool WaitsAsLong(PlanAction action)
    {
        var row = operating.RowOf(action.Train, action.Call);
        if (action.Kind == Kind.Duty || action.Terms?.Until is not { } until || !day.Leaves(row))
            return false;
        int goesOn = action.Kind == Kind.OpenLineHold ? day.Arrival[row.Next] : day.Departure[row];
        return goesOn > operating.Seconds(until) - Slight;
    }

    /// <summary>
    /// What the train now does where the action was, such as "it leaves Ashwick for Brackwater at 09:05".
    /// </summary>
    public string Instead(PlanAction action)
    {
        if (action.Duty != "")
        {
            return listed.Any(other => other.Kind == Kind.Duty && other.Duty == action.Duty)
                ? "the duty has other changes"
                : "the rest of the duty is as planned";
        }

        var row = operating.RowOf(action.Train, action.Call);
        if (row.IsNone)
            return "it is not in the timetable in force";
        if (action.Kind == Kind.Cancellation)
            row = LegsThatRun(action).FirstOrDefault(row);
        if (day.IsReplaced(row) && day.Railway.Trains[day.DiversionOf(day.Rows[row].Train)] is var path)
        {
            return "it is diverted from"
                + $" {day.Railway.NameOf(path.Calls[0].Station)}{Pin.ByWayOf(Diversion.Of(path).Via, day.Railway)}";
        }

        if (day.IsCancelled(row) && day.CutAround(row) is var (from, to))
            return $"it is cancelled from {day.NameAt(from)} to {day.NameAt(to)}";
        if (!day.Leaves(row))
            return day.Arrives(row) ? $"it ends at {day.NameAt(row)}" : $"it does not come to {day.NameAt(row)}";
        string leaves = day.Conditions.HasLeft(row) ? "left" : "leaves";
        return $"it {leaves} {day.NameAt(row)} for {day.NameAt(row.Next)} at {day.Clock.At(day.Departure[row])}";
    }

    private TrainRun RunAt(CallIndex row) => operating.Runs[day.Rows[row].Train];

    // The action's moment has passed, but a plan in between, or the train itself, may have done otherwise. An id ends
    // in what was decided.
    private bool WasFollowed(PlanAction action, CallIndex row) => action.Kind switch
    {
        Kind.Platform => action.Id.EndsWith($"/{day.Platform[row]}", StringComparison.Ordinal),
        Kind.Track => action.Id.EndsWith($"/{day.Track[row]}", StringComparison.Ordinal),
        Kind.Shunt =>
            day.Shunts.Any(move =>
                move.Row == row && action.Id.EndsWith($"/{move.Direction}", StringComparison.Ordinal)),
        Kind.Order => operating.RowOf(action.Other, action.OtherCall) is { Exists: true } other
            && day.Departure[row] < day.Departure[other],
        Kind.SkippedStop => day.Skip[row],
        Kind.AddedStop => day.AddedStops.Contains(row),
        Kind.Diversion => day.DiversionOf(day.Rows[row].Train) is { Exists: true } path
            && action.Id.EndsWith($"/{operating.Runs[path].Id}", StringComparison.Ordinal),
        Kind.OpenLineHold => WaitsAsLong(action),
        _ => true,
    };
}
