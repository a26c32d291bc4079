using RailOps.Contracts;
using RailOps.ControlRoom.Live;
using RailOps.ControlRoom.Trying;
using RailOps.ControlRoom.Web;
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
        var pin = write.Pin.ToPin(trial.Situation);
        var standing = trial.Day.Record(pin);
        var taken = await PinAsync(write, PinTrial.Of(trial, [pin]), [], [standing]);
        return taken.Changed ? taken with { Id = standing.Id } : taken;
    }

    public async Task<Taken> RefuseAsync(ActionMarks write, List<PlanAction> actions, Scene scene, CancellationToken stop)
    {
        write.NewBatch();
        Pin[] pins = [.. actions.SelectMany(action => Refusals.PinsAgainst(action, scene) is [_, ..] some ? some
            : throw ProblemException.Conflict(
                $"No decision can be forbidden to avoid this: {action.Text}. It is so because: {action.Reason}.")).Distinct()];
        using var trial = await trials.BeginAsync(stop);

        // The plan that answers a refusal takes a moment, and until then the action can be refused again.
        if (!pins.Except(trial.Situation.Scenario.Pins).Any())
            return Taken.Nothing(Remarks.NoEffect("a pin already forbids it"));
        return await PinAsync(write, PinTrial.Of(trial, pins), write.For(actions), [.. pins.Select(scene.Operating.Record)]);
    }

    public Task<Taken> UnpinAsync(Unpinning write)
    {
        ModelException.ThrowIfOutside(write.Pins.Length, 1, Limits.Pins, "pins");
        return outbox.InstructAsync(write, write.Pins.Distinct().Select(id => new Instruction { Unpin = id ?? "" }));
    }

    private async Task<Taken> PinAsync(Overruling write, PinTrial tried, IEnumerable<Instruction> marks, List<StandingPin> pins)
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
