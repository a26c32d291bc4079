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

    /// <summary>In metres.</summary>
    public int? Length { get; init; }

    /// <summary>The stretches on which it forms one train with another.</summary>
    public IReadOnlyList<Coupling> Couplings { get; init; } = [];

    /// <summary>
    /// Whether it stands for units that form part of the train that it is coupled to, and have no number of their own.
    /// Passengers and feeds know only the other train.
    /// </summary>
    public bool IsUnlisted { get; init; }

    /// <summary>
    /// Whether this is a path that the railway file does not have, for a diversion or an empty run.
    /// <see cref="NewPaths"/> makes those.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsNewPath { get; init; }

    /// <summary>If this is the path of a diversion, the stretch of a train that it would replace.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ReplacedStretch? Replaces { get; init; }

    /// <summary>Whether it runs only if a plan lists it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsOptional => IsEmptyRun || IsNewPath;

    /// <summary>Nobody has fitted it between the other trains, so its tightness is not forgiven.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsUnfitted => IsExtra || IsOptional;

    /// <summary>
    /// The kind of unit that a yard counts this train's as. Without a stock type, the units of added empty runs are a
    /// kind of their own.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string StockInYard => Stock ?? (IsEmptyRun && IsNewPath ? "\0empty" : "");

    /// <summary>The train itself, and then the train as each of its duplicates lists it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IEnumerable<Train> Listings() => Duplicates.Select(duplicate => duplicate.ListingOf(this)).Prepend(this);
}

/// <summary>
/// A train runs coupled to the train <paramref name="With"/>, from the first time that both leave one station
/// together to its next arrival at another.
/// </summary>
public sealed record Coupling(string With, string From, string To);

/// <summary>The legs of a train between two of its calls, which count from 0.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ReplacedStretch(string Train, int FromCall, int ToCall);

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

    /// <summary>
    /// On a new path, the planned seconds of the leg that leaves here. A diversion ends at the time of the call that it
    /// rejoins, so its times do not tell.
    /// </summary>
    internal int? Run { get; init; }
}
