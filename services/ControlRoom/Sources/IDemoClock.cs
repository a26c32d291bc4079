namespace RailOps.ControlRoom.Sources;

/// <summary>The clock of simulated trains that run in this process.</summary>
internal interface IDemoClock
{
    double Speed { get; set; }

    bool Paused { get; set; }
}
