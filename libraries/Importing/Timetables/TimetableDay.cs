namespace RailOps.Importing.Timetables;

/// <summary>The trips of one service day.</summary>
public sealed record TimetableDay(DateOnly Date, IReadOnlyList<Trip> Trips)
{
    /// <summary>The links of trips that do not both run on this day are ignored.</summary>
    public IReadOnlyList<TripLink> Links { get; init; } = [];

    /// <summary>The pairs of trips between which passengers change, and which so have different units.</summary>
    public IReadOnlyList<(Trip From, Trip To)> Connections { get; init; } = [];

    /// <summary>The ids of the routes that are not part of the railway.</summary>
    public IReadOnlyList<string> OtherRoutes { get; init; } = [];

    /// <summary>The ids of the trips on the railway's routes that are no trains.</summary>
    public IReadOnlyList<string> OtherTrips { get; init; } = [];
}
