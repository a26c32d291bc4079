using System.ComponentModel;

namespace RailOps.Model;

public sealed record Train(string Id, IReadOnlyList<TrainCall> Calls)
{
    public string? Line { get; init; }

    public string? Category { get; init; }

    /// <summary>The type of its unit. Only trains of one type can take over each other's units.</summary>
    public string? Stock { get; init; }

    /// <summary>The train that its unit works next.</summary>
    public string? Next { get; init; }

    /// <summary>The number or description by which staff and feeds know it. Several trains may share one.</summary>
    public string? Name { get; init; }

    /// <summary>The train's <c>route_id</c> in GTFS.</summary>
    public string? Route { get; init; }

    /// <summary>
    /// If the train is one of the runs of a GTFS trip that repeats at a frequency, this is that trip's id.
    /// </summary>
    public string? Trip { get; init; }

    /// <summary>The train's <c>direction_id</c> in GTFS.</summary>
    public int? Direction { get; init; }

    /// <summary>The other trips by which a GTFS feed lists this same train.</summary>
    public IReadOnlyList<DuplicateTrip> Duplicates { get; init; } = [];

    /// <summary>
    /// Whether this is a path on which a plan may move a unit without passengers, no sooner than its times. It runs
    /// only if the plan lists it.
    /// </summary>
    public bool IsEmptyRun { get; init; }

    /// <summary>
    /// How far the train's times have been moved, so that they count from another service day than its own.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int Shift { get; init; }

    /// <summary>
    /// The train's own service date, if it is still out on a later service day. Its id then ends in that date.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string? EarlierDate { get; init; }

    /// <summary>A feed has added it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsExtra { get; init; }

    /// <summary>Nobody has fitted it between the other trains, so its tightness is not forgiven.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsUnfitted => IsExtra || IsEmptyRun;

    /// <summary>The train itself, and then the train as each of its duplicates lists it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IEnumerable<Train> Listings() => Duplicates.Select(duplicate => duplicate.ListingOf(this)).Prepend(this);
}

/// <summary>
/// A train at a station, as timetabled. The first call's arrival and the last call's departure are ignored.
/// </summary>
public sealed record TrainCall(string Station, ServiceTime? Arrival, ServiceTime? Departure)
{
    /// <summary>The train runs through without a stop for passengers.</summary>
    public bool Passes { get; init; }

    public string? Platform { get; init; }

    /// <summary>The track of the leg that leaves here; by default the first of its direction.</summary>
    public int? Track { get; init; }

    /// <summary>
    /// The least seconds for the leg that leaves here; by default its planned time less the policy's slack.
    /// </summary>
    public int? MinRun { get; init; }

    /// <summary>The call's <c>stop_sequence</c> in GTFS.</summary>
    public int? Sequence { get; init; }

    /// <summary>The call's <c>stop_id</c> in GTFS, where that is not the station's id.</summary>
    public string? Stop { get; init; }
}
