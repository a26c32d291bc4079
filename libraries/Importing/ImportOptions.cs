using RailOps.Formats;
using RailOps.Importing.Evidence;
using RailOps.Importing.Gtfs;
using RailOps.Importing.Osm;

namespace RailOps.Importing;

/// <summary>What to take from a timetable, and what else is known of its railway.</summary>
public sealed record ImportOptions
{
    public RouteFilter Filter { get; init; } = RouteFilter.Usual;

    /// <summary>The name of their file. By default it is the one beside the timetable, if there is one.</summary>
    public string? Overrides { get; init; }

    /// <summary>Of the timetable's files. The overrides are the user's own, and so in UTF-8.</summary>
    public TextEncoding? Encoding { get; init; }

    /// <summary>The name of an OpenStreetMap file with the real tracks.</summary>
    public string? Tracks { get; init; }

    /// <summary>Such as what has been learned from days as run.</summary>
    public IReadOnlyList<IFactSource> Sources { get; init; } = [];

    /// <summary>The map and the other sources. A timetable's own must be asked before these.</summary>
    internal IReadOnlyList<IFactSource> AllSources() => Tracks is null ? Sources : [new TrackMap(Tracks), .. Sources];
}
