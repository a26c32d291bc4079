using RailOps.Model;

namespace RailOps.Feeds;

/// <summary>What a feed says of one train, in the feed's own ids. Times are in POSIX seconds.</summary>
/// <param name="Id">A trip's id, or a train's number.</param>
public sealed record Journey(string? Id, IReadOnlyList<JourneyCall> Calls)
{
    /// <summary>A second id that the feed gives it.</summary>
    public string? OtherId { get; init; }

    /// <summary>
    /// The feed has no ids but train numbers, so even an added train may be one that the timetable has under its own
    /// id.
    /// </summary>
    public bool IdIsNumber { get; init; }

    /// <summary>The train number, which is tried if no train has the id.</summary>
    public string? Name { get; init; }

    /// <summary>Tried if no train has the id or the number.</summary>
    public JourneyEnds? Ends { get; init; }

    public string? Route { get; init; }

    public int? Direction { get; init; }

    /// <summary>One of <see cref="Modes"/>; null if the feed does not say.</summary>
    public string? Mode { get; init; }

    /// <summary>What the adapter has left out of it as not understood, in words that follow the train's name.</summary>
    public string? Doubt { get; init; }

    public DateOnly? Date { get; init; }

    /// <summary>The date is only usually the service date, so a run whose times fit better is preferred.</summary>
    public bool DateIsDoubtful { get; init; }

    /// <summary>Tells apart the runs of a trip that repeats.</summary>
    public ServiceTime? Start { get; init; }

    public bool Cancelled { get; init; }

    public bool Added { get; init; }

    /// <summary>Whether the journey replaces what was said of the train before.</summary>
    public bool Whole { get; init; }

    /// <summary>Stops that it does not list are not served.</summary>
    public bool ListsEveryStop { get; init; }

    /// <summary>
    /// Whether the list of calls begins on the way, so that nothing follows for the stops before that.
    /// </summary>
    public bool OmitsPast { get; init; }

    /// <summary>The railway's stations by which it is diverted, with both ends, if the feed shows the way.</summary>
    public IReadOnlyList<string>? Diversion { get; init; }

    /// <summary>Whether each delay holds for the stops after it, until the next delay.</summary>
    public bool CarriesDelays { get; init; }

    /// <summary>Holds from the train's start.</summary>
    public int? Delay { get; init; }

    public override string ToString()
    {
        string name = (Id ?? Name) is { } given ? Formats.Names.Quote(given)
            : Ends is not null ? $"from {Formats.Names.Quote(Ends.Origin)} to {Formats.Names.Quote(Ends.Destination)}"
            : $"at {Start} on route {Formats.Names.Quote(Route ?? "")}";
        return Date is null ? $"train {name}" : $"train {name} of {Date:O}";
    }
}

/// <summary>The first and last stops of a journey, with their timetabled times.</summary>
public sealed record JourneyEnds(string Origin, long Leaves, string Destination, long? Arrives);

/// <param name="Stop">The id of a station or of a platform.</param>
public sealed record JourneyCall(string? Stop)
{
    public string? StopName { get; init; }

    public int? Sequence { get; init; }

    /// <summary>2 for the train's second call at this station.</summary>
    public int? Visit { get; init; }

    /// <summary>The train comes by, but does not stop for passengers.</summary>
    public bool Passes { get; init; }

    /// <summary>The id of the platform that it is to use in place of <see cref="Stop"/>.</summary>
    public string? AssignedStop { get; init; }

    /// <summary>The platform, as the signs have it.</summary>
    public string? Platform { get; init; }

    public ReportedEvent Arrival { get; init; }

    public ReportedEvent Departure { get; init; }

    /// <summary>Nothing is known from here on.</summary>
    public bool NoData { get; init; }

    /// <summary>The best guide to which of a train's calls at a station is meant.</summary>
    public long? Around => Departure.Aimed ?? Arrival.Aimed ?? Departure.Time ?? Arrival.Time;

    public override string ToString() => Formats.Names.Quote(Stop ?? AssignedStop ?? StopName ?? $"stop {Sequence}");
}

/// <summary>An arrival or departure. Each part is null where the feed does not say.</summary>
/// <param name="Happened">The time was observed. Otherwise it is a forecast.</param>
/// <param name="Delay">After the aimed time, or else after the timetable's.</param>
public readonly record struct ReportedEvent(
    long? Time = null,
    bool Happened = false,
    int? Delay = null,
    long? Aimed = null,
    bool? Cancelled = null);
