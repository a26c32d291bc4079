using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.StateTracker.Trains;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.StateTracker;

/// <summary>The trains that wait for a person. Each step holds them until the next has had its say.</summary>
internal static class ApprovalHolds
{
    /// <summary>
    /// Seconds until a train that has stood moves. Its driver must be told, and a slip can still be corrected.
    /// </summary>
    private const int Restart = 60;

    /// <summary>
    /// Lists the trains inside each open blockade of the snapshot, and holds those that nobody has marked.
    /// </summary>
    public static void HoldInside(Snapshot snapshot, Fleet fleet)
    {
        foreach (var state in snapshot.Disruptions.Where(state =>
            state.Cleared is null && state.Declaration.Start <= snapshot.Now))
        {
            if (state.Declaration.Blockade is not { } line || !state.Declaration.Fits(fleet.Day))
                continue;
            state.Inside.AddRange(Inside(state.Declaration, fleet));
            foreach (var train in state.Inside.Where(one =>
                line.HoldInside && !line.Trapped.Concat(line.RunningOn).Contains(one.Train)))
            {
                Hold(snapshot, train.Train, train.Call
                    + (train.OnTheLine ? 1 : 0), departure: !train.OnTheLine, WaitCause.Inside);
            }

            if (line.HoldInside)
                snapshot.Detentions.AddRange(Restarts(state, snapshot.Now));
        }
    }

    /// <summary>
    /// A train whose cut is ahead runs to its platform and ends there anyway. It is the new start that must wait.
    /// </summary>
    public static void HoldUnapproved(Snapshot snapshot, IEnumerable<PlanAction> pending)
    {
        foreach (var action in pending)
        {
            if (action.Kind == Kind.Turn)
            {
                Hold(snapshot, action.Other, action.OtherCall, departure: true, WaitCause.Approval);
            }
            else
            {
                Hold(snapshot, action.Train, action.Kind == Kind.Cancellation
                    ? action.ToCall
                    : action.Call, true, WaitCause.Approval);
            }
        }
    }

    /// <summary>Where the trains inside a blockade are. It must fit the day.</summary>
    public static IEnumerable<TrainInside> Inside(Declaration declared, Fleet fleet)
    {
        var day = fleet.Day;
        var past = fleet.Past;
        var blockade = (Blockade)declared.ToModel(fleet.Day)!;
        var place = new DisruptedPlace(blockade, day.Railway);
        foreach (var (from, to) in place.Passages)
        {
            var row = to;
            while (row >= from && past[row] is { Arrival: TimetableRow.NoTime, Departure: TimetableRow.NoTime })
                row--;
            if (row < from || row == to)
                continue;
            bool onTheLine = past[row].Departure != TimetableRow.NoTime;
            if (onTheLine ? blockade.Closes(past[row].Track) : row > from && place.Closed && fleet.IsToLeave(row))
            {
                yield return new TrainInside
                {
                    Train = day.Runs[day.Rows[row].Train],
                    Call = day.CallOf(row),
                    OnTheLine = onTheLine,
                };
            }
        }
    }

    // A train that is marked as soon as the line is blocked has not had to stop.
    private static IEnumerable<EventTime> Restarts(DisruptionState state, Timestamp now) =>
        from letGo in state.LetGo
        let train = letGo.Stood
        where letGo.Given.Seconds > state.Declaration.Start.Seconds && letGo.Given.Seconds + Restart > now.Seconds
            && state.Inside.Contains(train)
        select new EventTime
        {
            Train = train.Train,
            Call = train.Call + (train.OnTheLine ? 1 : 0),
            Departure = !train.OnTheLine,
            Time = new() { Seconds = letGo.Given.Seconds + Restart },
            Cause = WaitCause.Notice,
        };

    private static void Hold(Snapshot snapshot, TrainRun train, int call, bool departure, WaitCause cause) =>
        snapshot.Detentions.Add(
            new EventTime
            {
                Train = train,
                Call = call,
                Departure = departure,
                Time = snapshot.OpenUntil,
                Cause = cause,
            });
}
