using System.Xml.Linq;

namespace RailOps.Tests.Importing;

/// <summary>
/// An OpenStreetMap file to go with <see cref="TinyGtfs"/>. Points are in metres east and north of Ash, so that the
/// other stations are at <see cref="Bjørk"/>, <see cref="Cedar"/> and <see cref="Dock"/>.
/// </summary>
internal sealed class TinyMap
{
    public const int Bjørk = 5560, Cedar = 11_120, Dock = 16_680;

    private const double MetresPerDegree = 111_200;

    /// <summary>A line has a node at every multiple of this many metres, to which other tracks can be joined.</summary>
    private const int Spacing = 20;

    private readonly Dictionary<(int East, int North), XElement> _nodes = [];
    private readonly List<XElement> _others = [];

    /// <summary>A track each way from end to end, five metres apart.</summary>
    public static TinyMap DoubleLine(string tags = "") => new TinyMap().Line(0, tags: tags).Line(5, tags: tags);

    public static string Degrees(int east, int north) =>
        FormattableString.Invariant($"{60 + (north / MetresPerDegree):F7},{10 + (2 * east / MetresPerDegree):F7}");

    /// <summary>A straight track from west to east.</summary>
    public TinyMap Line(int north, int from = -200, int to = Dock + 200, string tags = "") => Way(
        tags, [.. Enumerable.Range(0, 1 + ((to - from) / Spacing)).Select(step => (from + (step * Spacing), north))]);

    /// <param name="tags">Such as "service=yard,maxspeed=30". Unless they say otherwise, it is a railway track.</param>
    public TinyMap Way(string tags, params (int East, int North)[] points)
    {
        var references = points.Select(point => NodeAt(point).Attribute("id")!.Value)
            .Select(id => new XElement("nd", new XAttribute("ref", id)));
        bool namesKind = tags.Contains("railway=", StringComparison.Ordinal);
        return Add("way", references, namesKind ? tags : $"railway=rail,{tags}");
    }

    /// <summary>Makes the last way the outline of a multipolygon.</summary>
    public TinyMap Around(string tags)
    {
        var outline = _others[^1];
        outline.Elements("tag").Remove();
        var member = new XElement(
            "member", new XAttribute("type", "way"), new XAttribute("ref", _others.Count),
            new XAttribute("role", "outer"));
        return Add("relation", [member], tags);
    }

    public TinyMap Node(int east, int north, string tags)
    {
        NodeAt((east, north)).Add(TagsOf(tags));
        return this;
    }

    public override string ToString() => new XElement("osm", _nodes.Values, _others).ToString();

    private static IEnumerable<XElement> TagsOf(string tags) => tags.Split(',', StringSplitOptions.RemoveEmptyEntries)
        .Select(tag => tag.Split('='))
        .Select(tag => new XElement("tag", new XAttribute("k", tag[0]), new XAttribute("v", tag[1])));

    private TinyMap Add(string kind, IEnumerable<XElement> parts, string tags)
    {
        _others.Add(new(kind, new XAttribute("id", _others.Count + 1), parts, TagsOf(tags)));
        return this;
    }

    private XElement NodeAt((int East, int North) point)
    {
        if (_nodes.TryGetValue(point, out var node))
            return node;
        string[] degrees = Degrees(point.East, point.North).Split(',');
        return _nodes[point] = new(
            "node", new XAttribute("id", _nodes.Count + 1), new XAttribute("lat", degrees[0]),
            new XAttribute("lon", degrees[1]));
    }
}
