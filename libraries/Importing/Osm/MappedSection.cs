using RailOps.Model;

namespace RailOps.Importing.Osm;

/// <summary>A section of the railway, and its route on the map.</summary>
internal sealed record MappedSection(Station From, Station To, MappedNetwork Network, TrackRoute Route)
{
    public MappedSection Reversed() => new(To, From, Network, Route.Reversed());
}
