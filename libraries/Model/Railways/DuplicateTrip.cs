namespace RailOps.Model;

/// <summary>Another trip of a GTFS feed that is the same train, as when two operators both list it.</summary>
public sealed record DuplicateTrip(string Id)
{
    /// <inheritdoc cref="Train.Name"/>
    public string? Name { get; init; }

    /// <inheritdoc cref="Train.Route"/>
    public string? Route { get; init; }

    /// <inheritdoc cref="Train.Trip"/>
    public string? Trip { get; init; }

    /// <inheritdoc cref="Train.Direction"/>
    public int? Direction { get; init; }

    /// <summary>
    /// The trip's <c>stop_sequence</c> at each of the train's calls, or -1 where it has none. The list is null if they
    /// are the train's own.
    /// </summary>
    public IReadOnlyList<int>? Sequences { get; init; }

    internal Train ListingOf(Train train) => train with
    {
        Id = Id,
        Name = Name,
        Route = Route,
        Trip = Trip,
        Direction = Direction,
        Duplicates = [],
        Calls = Sequences is null ? train.Calls : [.. train.Calls.Zip(SequencesOfLast(train.Calls.Count), Renumbered)],
    };

    private static TrainCall Renumbered(TrainCall call, int sequence) =>
        call with { Sequence = sequence < 0 ? null : sequence };

    // A train that is carried into the next service day may have lost its first calls.
    private IEnumerable<int> SequencesOfLast(int calls) => Sequences!.TakeLast(calls);
}
