using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Live;
using RailOps.ControlRoom.Sources;
using RailOps.ControlRoom.Trying;
using RailOps.ControlRoom.Views;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.ControlRoom.Deciding;

/// <summary>Turns what a controller says of duties into batches for the tracker. A pin is tried out first.</summary>
internal sealed class CrewDesk(Outbox outbox, TrackerLink tracker, Scenes scenes, Trials trials)
{
    public async Task<Taken> ReportAsync(NewAbsence write)
    {
        var day = (await scenes.RequireAsync()).Operating;
        var times = new TypedTimes((await tracker.RequireAsync()).Now.ToDateTimeOffset(), day.Timetable.Zone);
        return await outbox.InstructAsync(write, [new() { Absence = write.Absence.Read(day, times) }]);
    }

    public Task<Taken> ReturnAsync(Returning write) => outbox.InstructAsync(write, [new() { Back = write.Duty }]);

    public async Task<Taken> PinAsync(NewDutyPin write, CancellationToken stop)
    {
        var day = (await scenes.RequireAsync()).Operating;
        var pin = day.Record(write.Pin.Read(day));
        var taken = await PinAsync(write, [pin], [], stop);
        return taken.Changed ? taken with { Id = pin.Id } : taken;
    }

    /// <summary>Pins a duty's change as the plan has it.</summary>
    public async Task<Taken> KeepAsync(KeptChange write, CancellationToken stop)
    {
        var scene = await scenes.RequireAsync();
        var action = scene.RequireAction(write.Action);
        return DutyPins.For(action, scene) is [_, ..] pins
            ? await PinAsync(write, [.. pins.Select(scene.Operating.Record)], [], stop)
            : throw ProblemException.Conflict($"This gives the duty no choice of work to pin: {action.Text}.");
    }

    public Task<Taken> RefuseAsync(ActionMarks write, List<PlanAction> actions, Scene scene, CancellationToken stop)
    {
        var pins = from action in actions
                   from pin in Against(action, scene)
                   select new DutyPin(scene.Operating.Record(pin))
                   {
                       RefusedAction = action.Id,
                       RefusedVersion = scene.Summary.Version,
                   };
        return PinAsync(write, [.. pins], write.For(actions), stop);
    }

    private static CrewPin[] Against(PlanAction action, Scene scene) =>
        DutyPins.Against(action, scene) is [_, ..] pins ? pins : throw Pinner.Unavoidable(action);

    private async Task<Taken> PinAsync(
        Signed write, List<DutyPin> records, IEnumerable<Instruction> marks, CancellationToken stop)
    {
        write.NewBatch();
        using var trial = await trials.BeginAsync(stop);
        CrewPin[] pins = [.. records.Select(trial.Day.Read)];
        if (!pins.Except(trial.Situation.Scenario.CrewPins).Any())
            return Taken.Nothing(Remarks.NoEffect("a pin already says so"));
        var tried = DutyPinTrial.Of(trial, pins);
        if (tried.Conflict is { } conflict)
            throw ProblemException.Conflict(conflict);
        if (tried.Plan is null)
            return Taken.Nothing(tried.Remarks[0]);
        var instructions = marks.Concat(records.Select(pin => new Instruction { DutyPin = pin }));
        return (await outbox.InstructAsync(write, instructions)).With(tried.Remarks);
    }
}
