using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace RailOps.Importing.Osm;

/// <summary>
/// The tracks of some kinds of railway, and how a train can get from one to the next without reversing.
/// </summary>
internal sealed class TrackGraph
{
    /// <summary>
    /// Points turn a train by far less than this many degrees, even where they are drawn roughly. Where a track has
    /// only one continuation, a bend of up to twice as much is taken for a curve.
    /// </summary>
    private const double SharpestPoints = 40;

    private readonly STRtree<Track> _index = new();
    private readonly ILookup<long, Move> _leaving;
    private readonly HashSet<long> _diamonds;
    private readonly Dictionary<Move, Move[]> _onward = [];

    public TrackGraph(MapFeatures map, RailKinds kinds)
    {
        _diamonds = map.Diamonds;
        var ways = map.Tracks.FindAll(way => kinds.HasFlag(way.Tags.Kind));
        HashSet<long> seen = [];
        HashSet<long> shared = [.. ways.SelectMany(way => way.Nodes).Where(node => !seen.Add(node))];
        List<Track> tracks = [.. ways.SelectMany(way => Split(way, shared, map))];
        foreach (var track in tracks)
            _index.Insert(track.Line.EnvelopeInternal, track);
        _leaving = tracks.SelectMany(Move.Both).ToLookup(move => move.EntryNode);
    }

    /// <summary>The tracks whose bounds come within so many metres of a point.</summary>
    public IList<Track> Around(Coordinate point, double metres)
    {
        var area = new Envelope(point);
        area.ExpandBy(metres);
        return _index.Query(area);
    }

    /// <summary>The nearest point of each track that comes within so many metres, the nearest first.</summary>
    public List<(Spot Spot, double Metres)> SpotsNear(Coordinate point, double metres) =>
    [
        .. Around(point, metres)
            .Select(track => track.NearestTo(point))
            .Select(spot => (Spot: spot, Metres: spot.Point.Distance(point)))
            .Where(near => near.Metres <= metres)
            .OrderBy(near => near.Metres),
    ];

    /// <summary>The moves that can follow one.</summary>
    public Move[] Onward(Move move)
    {
        if (!_onward.TryGetValue(move, out var onward))
            _onward[move] = onward = FindOnward(move);
        return onward;
    }

    /// <summary>All that a train can reach from some tracks, reversing as often as it likes.</summary>
    /// <param name="mayGoOn">Whether it may leave a track by the end of this move.</param>
    public HashSet<Track> Reach(IEnumerable<Track> from, Func<Move, bool> mayGoOn)
    {
        HashSet<Track> reached = [.. from];
        var open = new Stack<Track>(reached);
        while (open.TryPop(out var track))
        {
            foreach (var next in Move.Both(track).Where(mayGoOn).SelectMany(Onward))
            {
                if (reached.Add(next.Track))
                    open.Push(next.Track);
            }
        }

        return reached;
    }

    /// <summary>
    /// The whole track from points to points. A map splits it wherever a tag changes, as on a bridge.
    /// </summary>
    public HashSet<Track> BetweenPoints(Track track) =>
        Reach([track], move => _leaving[move.ExitNode].Count() == 2 || _diamonds.Contains(move.ExitNode));

    private static IEnumerable<Track> Split(TrackWay way, HashSet<long> shared, MapFeatures map)
    {
        int first = 0;
        for (int last = 1; last < way.Nodes.Length; last++)
        {
            if (last < way.Nodes.Length - 1 && !shared.Contains(way.Nodes[last]))
                continue;
            var line = new LineString(Array.ConvertAll(way.Nodes[first..(last + 1)], map.PointOf));
            yield return new(way.Tags, way.Nodes[first], way.Nodes[last], line);
            first = last;
        }
    }

    private Move[] FindOnward(Move move)
    {
        var heading = move.Reversed.EntryHeading.Negate();
        var others = _leaving[move.ExitNode].Where(next => next != move.Reversed).OrderBy(Bend).ToList();
        if (others.Count == 0 || Bend(others[0]) > 2 * SharpestPoints)
            return [];
        return _diamonds.Contains(move.ExitNode)
            ? [others[0]]
            : [others[0], .. others.Skip(1).Where(next => Bend(next) <= SharpestPoints)];

        // Two nodes at one position make a track without a heading.
        double Bend(Move next) => move.Track.Length == 0 || next.Track.Length == 0
            ? 0
            : double.RadiansToDegrees(Math.Abs(heading.AngleTo(next.EntryHeading)));
    }
}
