using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Live;
using RailOps.ControlRoom.Views;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Storage;

namespace RailOps.ControlRoom.Deciding;

/// <summary>Turns the delays, marks, notes and mode that a controller enters into batches for the tracker.</summary>
internal sealed class Instructor(Outbox outbox, Scenes scenes, Archive archive, Pinner pinner, CrewDesk crews)
{
    private const int MostAtOnce = 500;

    public async Task<Taken> DelayAsync(NewDelay write)
    {
        var scene = await scenes.RequireAsync();
        var naming = scene.Operating.Naming;
        var day = scene.Day;
        ModelException.ThrowIfOutside(write.Minutes, 0, Limits.Duration / 60, "minutes");
        var delay =
            new Delay(
                write.Type, naming.Train(write.Train, "train"), naming.Station(write.Station, "station"),
                (int)(60 * write.Minutes));
        var row = day.DepartureRow(scene.Railway.RowOf(delay.Train, delay.Station, EventKind.Departure, "station"));
        string train = scene.Railway.NameOfTrain(delay.Train);
        if (delay.Seconds == 0)
            await RefuseWrongWithdrawalAsync(delay);
        if (write.Type == DelayKind.LongerRun ? day.Conditions.HasArrived(row.Next) : day.Conditions.HasLeft(row))
        {
            string advice = delay.Seconds == 0 ? "a delay there has run its course" : "enter the delay further on";
            throw ProblemException.Conflict($"{train} has already left {day.NameAt(row)}; {advice}");
        }

        var taken = await outbox.SendAsync(write, batch => batch.Delays.Add(delay.ToReport(scene.Operating)));
        bool dormant = delay.Seconds > 0 && !day.Leaves(row);
        return taken.With(dormant ? Remarks.Dormant($"{train} does not leave {day.NameAt(row)}") : null);
    }

    public async Task<Taken> MarkAsync(ActionMarks write, CancellationToken stop)
    {
        ModelException.ThrowIfOutside(write.Actions.Length, 1, MostAtOnce, "actions");
        var scene = await scenes.RequireAsync();
        var actions = write.Actions.Distinct().Select(scene.RequireAction).ToList();
        if (write.State is MarkState.Refused or MarkState.Rejected)
        {
            int ofDuties = actions.Count(action => action.Duty != "");
            return ofDuties == 0 ? await pinner.RefuseAsync(write, actions, scene, stop)
                : ofDuties == actions.Count ? await crews.RefuseAsync(write, actions, scene, stop)
                : throw ProblemException.Invalid("actions", "refuse those of trains and those of duties apart");
        }

        if (write.State == MarkState.Approved)
        {
            var decisions = Approvals.Decisions(scene.Summary.Actions)
                .FindAll(decision => actions.Contains(decision[0]));
            actions = decisions.Count > 0
                ? [.. decisions.SelectMany(decision => decision).Distinct()]
                : throw ProblemException.Invalid("actions", "approve a turn or a shunt; its cancellations go with it");
            if (write.With is { } seen
                && decisions.SelectMany(decision => decision[1..]).Any(cut => !seen.Contains(cut.Id)))
            {
                throw ProblemException.Conflict("the plan has changed what this cancels; look at it again");
            }
        }

        return await outbox.InstructAsync(write, write.For(actions));
    }

    public Task<Taken> SwitchAsync(ModeChoice write) =>
        outbox.InstructAsync(write, [new() { ApprovalMode = write.Approval }]);

    public Task<Taken> NoteAsync(Signed write) => write.NewBatch().Note is { Length: > 0 } note
        ? outbox.InstructAsync(write with { Note = null }, [new() { Note = note }])
        : throw ProblemException.Invalid("note", "it is missing");

    // Whoever names the wrong kind or station would take the train's delay for withdrawn.
    private async Task RefuseWrongWithdrawalAsync(Delay withdrawal)
    {
        var latest = await archive.SituationAsync(await archive.Store.LastAsync(Logs.Snapshots));
        var entered = latest.Scenario.Delays.Where(delay => delay.Train == withdrawal.Train).ToList();
        if (entered.Count == 0 || entered.Exists(delay =>
            (delay.Kind, delay.Station) == (withdrawal.Kind, withdrawal.Station)))
        {
            return;
        }

        string known = string.Join("; ", entered.Select(delay => DelayWords.Describe(delay, latest.Day.Railway)));
        throw ProblemException.Conflict(
            $"there is no delay of that kind there to withdraw. What has been entered is: {known}");
    }
}
