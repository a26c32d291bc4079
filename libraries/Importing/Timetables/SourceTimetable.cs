using RailOps.Model;

namespace RailOps.Importing.Timetables;

/// <summary>What a timetable says on all of its dates, whatever its format.</summary>
/// <param name="Path">Of its file, for messages.</param>
/// <param name="Stations">Without platforms. <see cref="Stop.Station"/> is a place in this list.</param>
/// <param name="Trips">Of every date. One of each pattern of stops is enough.</param>
public sealed record SourceTimetable(
    string Path, string Name, IReadOnlyList<Station> Stations, IReadOnlyList<Trip> Trips)
{
    /// <summary>An IANA name.</summary>
    public string? TimeZone { get; init; }

    /// <summary>The stops within each station. Those that trains use may be its platforms.</summary>
    public ILookup<int, Stop> Stops { get; init; } = Enumerable.Empty<Stop>().ToLookup(stop => stop.Station);

    /// <summary>
    /// Whether calls and positions are checked against each other. A call that cannot be is taken from its trip.
    /// </summary>
    public bool MayHaveStrayCalls { get; init; }

    /// <summary>Whether trips with the same times may be one train, or portions of one.</summary>
    public bool MayRepeatTrains { get; init; } = true;
}
