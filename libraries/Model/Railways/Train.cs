namespace RailOps.Model;

public sealed record Train(string Id, IReadOnlyList<TrainCall> Calls)
{
    public string? Line { get; init; }

    public string? Category { get; init; }

    /// <summary>The type of its unit. Only trains of one type can take over each other's units.</summary>
    public string? Stock { get; init; }

    /// <summary>The train that its unit works next.</summary>
    public string? Next { get; init; }
}

/// <summary>A train at a station, as timetabled. The first call's arrival and the last call's departure are ignored.</summary>
public sealed record TrainCall(string Station, ServiceTime? Arrival, ServiceTime? Departure)
{
    /// <summary>The train runs through without a stop for passengers.</summary>
    public bool Passes { get; init; }

    public string? Platform { get; init; }

    /// <summary>The track of the leg that leaves here; by default the first of its direction.</summary>
    public int? Track { get; init; }

    /// <summary>The least seconds for the leg that leaves here; by default its planned time less the policy's slack.</summary>
    public int? MinRun { get; init; }
}
