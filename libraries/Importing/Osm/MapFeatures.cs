using NetTopologySuite.Geometries;
using OsmSharp;
using RailOps.Formats;
using Node = OsmSharp.Node;

namespace RailOps.Importing.Osm;

/// <summary>A way that is a track, or a part of one whose nodes are all in the file.</summary>
internal sealed record TrackWay(TrackTags Tags, long[] Nodes);

/// <summary>A platform as its outline or its line, or a point on a track at which trains stop.</summary>
internal sealed record PlatformShape(PlatformTags Tags, Geometry Shape);

/// <summary>
/// The railway in a map. A map of a whole country is mostly roads and houses, so the ways are read first, and then only
/// the nodes that the railway needs.
/// </summary>
internal sealed class MapFeatures
{
    public const int MostNodes = 10_000_000;

    private readonly OsmFile _file;
    private readonly Dictionary<long, Position?> _positions = [];
    private readonly List<TrackWay> _ways = [];
    private readonly List<(PlatformTags Tags, List<long[]> Lines)> _platforms = [];
    private readonly Dictionary<long, List<long[]>> _platformOfMember = [];
    private readonly List<(string Name, Position Position)> _junctions = [];
    private int _listedNodes;

    /// <exception cref="InputException">The file cannot be read, or has no track.</exception>
    public MapFeatures(OsmFile file)
    {
        _file = file;
        file.ReadWaysAndRelations(TakeWayOrRelation);
        if (_ways.Count == 0)
            throw new InputException(file.Path, "it has no track: no way is tagged railway=rail or the like");
        if (_platformOfMember.Count > 0)
            file.ReadWaysAndRelations(TakeMember);
        file.ReadNodes(TakeNode);

        Tracks = [.. _ways.SelectMany(way => WholeParts(way.Nodes).Select(nodes => way with { Nodes = nodes }))];
        if (Tracks.Count == 0)
            throw new InputException(file.Path, "it lacks the nodes of its tracks; export the ways with their nodes");
        Kinds = Tracks.Aggregate(RailKinds.None, (all, way) => all | way.Tags.Kind);
        Projection = new(Tracks.ConvertAll(way => _positions[way.Nodes[0]]!.Value));
        Platforms = [.. _platforms.Select(Drawn).Where(platform => !platform.Shape.IsEmpty)];
        Junctions = _junctions.ConvertAll(junction => (junction.Name, Projection.ToPlane(junction.Position)));
    }

    public Projection Projection { get; }

    public List<TrackWay> Tracks { get; }

    /// <summary>The kinds of railway that have a track.</summary>
    public RailKinds Kinds { get; }

    public List<PlatformShape> Platforms { get; }

    /// <summary>The nodes at which two tracks cross without points.</summary>
    public HashSet<long> Diamonds { get; } = [];

    /// <summary>The junctions that the map names.</summary>
    public List<(string Name, Coordinate Point)> Junctions { get; }

    public Coordinate PointOf(long node) => Projection.ToPlane(_positions[node]!.Value);

    private static bool AreDegrees(double north, double east) => Math.Abs(north) <= 90 && Math.Abs(east) <= 180;

    private void TakeWayOrRelation(OsmGeo element)
    {
        if (element is Way { Nodes: { } nodes, Tags: { } tags })
        {
            if (TrackTags.Of(tags) is { } track)
                _ways.Add(new(track, Wanted(nodes)));
            else if (PlatformTags.OfPlatform(tags) is { } platform)
                _platforms.Add((platform, [Wanted(nodes)]));
        }
        else if (element is Relation { Members: { } members } && PlatformTags.OfPlatform(element.Tags) is { } platform)
        {
            _platforms.Add((platform, []));
            foreach (var member in members.Where(member => member.Type == OsmGeoType.Way && member.Role != "inner"))
                _platformOfMember[member.Id] = _platforms[^1].Lines;
        }
    }

    private void TakeMember(OsmGeo element)
    {
        if (element is Way { Id: { } id, Nodes: { } nodes } && _platformOfMember.TryGetValue(id, out var lines))
            lines.Add(Wanted(nodes));
    }

    private long[] Wanted(long[] nodes)
    {
        _listedNodes += nodes.Length;
        if (_listedNodes > MostNodes)
        {
            throw new InputException(
                _file.Path,
                $"its railways have over {MostNodes:#,0} nodes, the most that are read; cut out your region");
        }

        foreach (long node in nodes)
            _positions.TryAdd(node, null);
        return nodes;
    }

    private void TakeNode(OsmGeo element)
    {
        long id = element.Id!.Value;
        string? railway = element.Tags.Value("railway");
        bool isWanted = _positions.ContainsKey(id);
        if (!isWanted && railway != "junction")
            return;
        if (element is not Node { Latitude: double north, Longitude: double east } || !AreDegrees(north, east))
            throw new InputException(_file.Path, $"node {id} has no lat and lon in degrees");
        if (railway == "junction" && element.Tags.Value("name") is { } name)
            _junctions.Add((name, new(north, east)));
        if (!isWanted)
            return;
        _positions[id] = new(north, east);
        if (railway == "railway_crossing")
            Diamonds.Add(id);
        if (PlatformTags.OfStop(element.Tags) is { } stop)
            _platforms.Add((stop, [[id]]));
    }

    // A map that is cut out of a larger one may have ways that leave it and come back.
    private IEnumerable<long[]> WholeParts(long[] nodes)
    {
        List<long> part = [];
        foreach (long node in nodes)
        {
            if (_positions[node] is null)
            {
                if (part.Count > 1)
                    yield return [.. part];
                part.Clear();
            }
            else if (part.Count == 0 || part[^1] != node)
            {
                part.Add(node);
            }
        }

        if (part.Count > 1)
            yield return [.. part];
    }

    private PlatformShape Drawn((PlatformTags Tags, List<long[]> Lines) platform)
    {
        if (platform.Lines is [[var only]] && _positions[only] is not null)
            return new(platform.Tags, new Point(PointOf(only)));
        var lines = platform.Lines.SelectMany(WholeParts).Select(nodes => new LineString([.. nodes.Select(PointOf)]));
        return new(platform.Tags, new MultiLineString([.. lines]));
    }
}
