using RailOps.Contracts;
using RailOps.Model;
using RailOps.Reporting;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Operations;

/// <summary>
/// Staff have been told of an action that is marked as done, and will carry it out unless they are told otherwise.
/// So when a plan withdraws it, undoing it is an action in its turn.
/// </summary>
/// <param name="listed">The plan's other actions.</param>
internal sealed class Undoings(OperatingDay operating, Day day, List<PlanAction> listed)
{
    /// <summary>
    /// Where no departure will show that the matter is closed, it stays on the list for this long after it was due.
    /// </summary>
    private const int Lingering = 1800;

    private readonly Withdrawals _withdrawals = new(operating, day, listed);

    public IEnumerable<PlanAction> Of(IEnumerable<ActionMark> marks)
    {
        var withdrawn = marks
            .Where(mark => mark is { State: ActionMark.Types.State.Done, Subject.Kind: not Kind.Undo })
            .Where(mark => _withdrawals.IsWithdrawn(mark.Subject) && !IsReplaced(mark.Subject))
            .ToLookup(mark => mark.Subject.Kind == Kind.Duty);
        return OfTrains(withdrawn[false]).Concat(OfDuties(withdrawn[true]));
    }

    // Nothing shows that a person has heard of it, so it lingers for as long as their duty lasts.
    private IEnumerable<PlanAction> OfDuties(IEnumerable<ActionMark> withdrawn) =>
        from mark in withdrawn
        let done = mark.Subject
        where operating.Roster?.FindDuty(done.Duty)?.End.Seconds > day.Conditions.Now
        select new PlanAction
        {
            Id = Marks.UndoingOf(done.Id),
            Kind = Kind.Undo,
            Duty = done.Duty,
            Train = done.Train,
            Station = done.Station,
            Call = done.Call,
            Due = operating.Instant(Math.Max(day.Conditions.Now, operating.Seconds(done.Due))),
            Text = $"Duty {done.Duty} goes on as planned after all",
            Reason = $"{mark.Author} had marked its change as done, so the person must be told that this is off",
        };

    private IEnumerable<PlanAction> OfTrains(IEnumerable<ActionMark> withdrawn) =>
        from mark in withdrawn
        let done = mark.Subject
        where !_withdrawals.WaitsAsLong(done)
        let row = done.Kind == Kind.Cancellation
            ? _withdrawals.LegsThatRun(done).First()
            : operating.RowOf(done.Train, done.Call)
        where !IsOver(done, row)
        select new PlanAction
        {
            Id = Marks.UndoingOf(done.Id),
            Kind = Kind.Undo,
            Train = done.Train,
            Station = day.StationOf(row).Id,
            Call = operating.CallOf(row),
            Due = operating.Instant(Math.Max(day.Conditions.Now, DueOf(done, row))),
            Text = $"{operating.NameOf(done.Train)} at {day.NameAt(row)} {What(done, row)}",
            Reason = $"{mark.Author} had marked that as done, so staff must be told that {_withdrawals.Instead(done)}",
        };

    // Whoever is told of the new platform, track, route, shunt or duty knows that the old one is off.
    private bool IsReplaced(PlanAction done) => done.Kind switch
    {
        Kind.Platform or Kind.Track or Kind.Route or Kind.Shunt => listed.Exists(action =>
            (action.Kind, action.Call) == (done.Kind, done.Call) && action.Train.Equals(done.Train)),
        Kind.Duty => listed.Exists(action => action.Duty == done.Duty),
        _ => false,
    };

    private bool IsOver(PlanAction done, CallIndex row) => !day.Leaves(row)
        ? day.Conditions.Now > Math.Max(operating.Seconds(done.Due), day.Arrival[row]) + Lingering
        : done.Kind == Kind.OpenLineHold ? day.Conditions.HasArrived(row.Next)
        : day.Conditions.HasLeft(row);

    private int DueOf(PlanAction done, CallIndex row) =>
        day.Leaves(row) ? Math.Min(operating.Seconds(done.Due), day.Departure[row]) : operating.Seconds(done.Due);

    private string What(PlanAction done, CallIndex row) => done.Kind switch
    {
        Kind.Turn => $"does not turn into {operating.NameOf(done.Other)} after all",
        Kind.Cancellation =>
            $"runs to {day.NameAt(CallIndex.Min(day.EndOfPiece(row), operating.RowOf(done.Train, done.ToCall)))}"
                + " after all",
        Kind.Shunt => "is not shunted after all",
        Kind.Platform => "does not change platform after all",
        Kind.Track => "does not change track after all",
        Kind.Route => "does not change its route after all",
        Kind.Order => $"does not go ahead of {operating.NameOf(done.Other)} after all",
        Kind.SkippedStop => "does not run through after all",
        Kind.Diversion => "is not diverted that way after all",
        Kind.AddedStop => "does not stop after all",
        Kind.Uncoupling => "does not run on its own after all",
        Kind.EmptyRun => "does not leave empty after all",
        Kind.OpenLineHold => "is not held on the line after all",
        _ => "does not wait after all",
    };
}
