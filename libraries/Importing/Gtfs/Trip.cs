namespace RailOps.Importing.Gtfs;

/// <summary>
/// One row of a trip. Its times are <see cref="GtfsValues.NoTime"/> where the feed leaves them blank.
/// </summary>
public readonly record struct StopTime(Stop Stop, int Sequence, int Arrival, int Departure, bool Passes, int Line)
{
    /// <summary>The feed marks the call as one that a bus makes.</summary>
    public bool IsByBus { get; init; }
}

/// <param name="Route">With the trip's own mode, if it has one.</param>
public sealed record Trip(string Id, Route Route, string Service, string Name, string Block, int? Direction)
{
    public List<StopTime> Times { get; } = [];

    /// <summary>When the trip repeats. The list is empty unless the trip's times are only a template.</summary>
    public List<(int From, int Until, int Headway)> Frequencies { get; } = [];
}
