using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Live;
using RailOps.ControlRoom.Trying;
using RailOps.ControlRoom.Views;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.ControlRoom.Deciding;

/// <summary>Sets and removes pins. A new one is tried out first.</summary>
internal sealed class Pinner(Outbox outbox, Trials trials)
{
    public async Task<Taken> PinAsync(NewPin write, CancellationToken stop)
    {
        write.NewBatch();
        using var trial = await trials.BeginAsync(stop);
        var pin = trial.Read(write.Pin);
        var standing = trial.Day.Record(pin);
        var taken = await PinAsync(write, PinTrial.Of(trial, [pin]), [], [standing]);
        return taken.Changed ? taken with { Id = standing.Id } : taken;
    }

    public async Task<Taken> RefuseAsync(
        ActionMarks write, List<PlanAction> actions, Scene scene, CancellationToken stop)
    {
        write.NewBatch();
        using var trial = await trials.BeginAsync(stop);

        // A train whose wait was refused may then wait for another under the same id. Only who has seen that means to
        // refuse it.
        var unseen = trial.Situation.Desk.Pins.Where(pin => pin.RefusedVersion >= write.Version)
            .Select(pin => pin.RefusedAction);
        var refusing = actions.ExceptBy(unseen, action => action.Id).ToList();
        if (refusing.Count == 0)
            return Taken.Nothing(Remarks.NoEffect("it has already been refused, and a pin stands for that"));

        var against = refusing.SelectMany(action =>
            PinsAgainst(action, scene).Select(pin => (Pin: pin, Action: action.Id)))
            .DistinctBy(one => one.Pin).ToList();
        Pin[] pins = [.. against.Select(one => one.Pin)];
        if (!pins.Except(trial.Situation.Scenario.Pins).Any())
            return Taken.Nothing(Remarks.NoEffect("a pin already forbids it"));
        var standing = against.ConvertAll(one =>
            new StandingPin(scene.Operating.Record(one.Pin))
            {
                RefusedAction = one.Action,
                RefusedVersion = scene.Summary.Version,
            });
        return await PinAsync(write, PinTrial.Of(trial, pins), write.For(refusing), standing);
    }

    public Task<Taken> UnpinAsync(Unpinning write)
    {
        ModelException.ThrowIfOutside(write.Pins.Length, 1, Limits.Pins, "pins");
        return outbox.InstructAsync(write, write.Pins.Distinct().Select(id => new Instruction { Unpin = id ?? "" }));
    }

    /// <summary>The answer to the refusal of an action that no pin could keep from being planned.</summary>
    public static ProblemException Unavoidable(PlanAction action) => ProblemException.Conflict(
        $"No decision can be forbidden to avoid this: {action.Text}. It is so because: {action.Reason}.");

    private static Pin[] PinsAgainst(PlanAction action, Scene scene) =>
        RefusalPins.PinsAgainst(action, scene) is [_, ..] pins ? pins : throw Unavoidable(action);

    private async Task<Taken> PinAsync(
        Overruling write, PinTrial tried, IEnumerable<Instruction> marks, List<StandingPin> pins)
    {
        if (tried.Conflict is { } conflict)
            throw ProblemException.Conflict(conflict);
        if (tried.Plan is null)
            return Taken.Nothing(tried.Remarks[0]);
        if (tried.Overruled > 0 && write.AskFirst)
            return new Taken(0) { Changed = false, Question = Remarks.Overrules(tried.Overruled) };
        pins.ForEach(pin => pin.Overrules = tried.Overruled > 0);
        var taken = await outbox.InstructAsync(write, marks.Concat(pins.Select(pin => new Instruction { Pin = pin })));
        return taken.With(tried.Remarks);
    }
}
