namespace RailOps.Model;

/// <summary>How the day differs from the timetable. The empty plan changes nothing.</summary>
public sealed record Plan
{
    /// <summary>Only the trains that differ, each with all its calls.</summary>
    public IReadOnlyList<PlannedTrain> Trains { get; init; } = [];

    /// <summary>Planned turnarounds need no entry.</summary>
    public IReadOnlyList<Turn> Turns { get; init; } = [];

    public IReadOnlyList<Shunt> Shunts { get; init; } = [];
}

public sealed record PlannedTrain(string Id, IReadOnlyList<PlannedCall> Calls);

/// <summary>A call in a plan. A cancelled leg has neither its departure nor its arrival.</summary>
public sealed record PlannedCall(string Station, ServiceTime? Arrival, ServiceTime? Departure)
{
    /// <summary>The timetable's unless given.</summary>
    public string? Platform { get; init; }

    /// <summary>Of the leg that leaves here; the timetable's unless given.</summary>
    public int? Track { get; init; }

    public bool Skip { get; init; }
}
