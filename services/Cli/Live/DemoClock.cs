using RailOps.ControlRoom.Sources;
using RailOps.Simulation;

namespace RailOps.Cli.Live;

internal sealed class DemoClock(Pace pace) : IDemoClock
{
    public double Speed { get => pace.Speed; set => pace.Speed = value; }

    public bool Paused { get => pace.Paused; set => pace.Paused = value; }
}
