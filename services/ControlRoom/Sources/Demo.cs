using RailOps.ControlRoom.Inputs;
using RailOps.Model;

namespace RailOps.ControlRoom.Sources;

internal sealed record ClockChoice(double? Speed = null, bool? Paused = null);

internal sealed record DemoView(double Speed, bool Paused);

/// <param name="clock">Null on a real railway.</param>
internal sealed class Demo(IDemoClock? clock)
{
    public DemoView? View => clock is null ? null : new(clock.Speed, clock.Paused);

    public DemoView Set(ClockChoice choice)
    {
        if (clock is null)
            throw ProblemException.Missing("this is no demo, so its clock cannot be changed");
        ModelException.ThrowIfOutside(choice.Speed ?? 1, 0.01, 100_000, "speed");
        clock.Speed = choice.Speed ?? clock.Speed;
        clock.Paused = choice.Paused ?? clock.Paused;
        return View!;
    }
}
