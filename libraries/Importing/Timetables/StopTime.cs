using RailOps.Formats;

namespace RailOps.Importing.Timetables;

/// <summary>One call of a trip. Its times are <see cref="NoTime"/> where the timetable leaves them blank.</summary>
/// <param name="Line">Where it stands in its file.</param>
public readonly record struct StopTime(Stop Stop, int Sequence, int Arrival, int Departure, bool Passes, int Line)
{
    public const int NoTime = TableValues.NoTime;

    /// <summary>The timetable marks the call as one that a bus makes.</summary>
    public bool IsByBus { get; init; }

    /// <summary>The platform or track that the timetable names for this call. It is empty if it names none.</summary>
    public string Track { get; init; } = "";
}
