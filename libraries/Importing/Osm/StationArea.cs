using NetTopologySuite.Geometries;

namespace RailOps.Importing.Osm;

/// <summary>The tracks in and around a station.</summary>
/// <param name="Tracks">Those on which trains come to it or pass it.</param>
/// <param name="Lines">The route to each neighbour that the map has.</param>
/// <param name="Neighbours">The positions of the neighbouring stations, which have what is nearer to them.</param>
internal sealed record StationArea(
    TrackGraph Graph, Coordinate Centre, IReadOnlyCollection<Track> Tracks, List<TrackRoute> Lines,
    List<Coordinate> Neighbours)
{
    /// <summary>Whether a point is within so many metres, and no nearer to a neighbour.</summary>
    public bool Holds(Coordinate point, double metres)
    {
        double distance = point.Distance(Centre);
        return distance <= metres && Neighbours.TrueForAll(neighbour => point.Distance(neighbour) >= distance);
    }
}
