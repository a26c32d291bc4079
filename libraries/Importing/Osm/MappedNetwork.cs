using NetTopologySuite.Geometries;
using RailOps.Model;

namespace RailOps.Importing.Osm;

/// <summary>A timetable's stations, and the routes between them, on the tracks of some kinds of railway.</summary>
internal sealed class MappedNetwork
{
    /// <summary>A station is on the map if a track comes within this many metres of its position.</summary>
    public const double OnMap = 400;

    /// <summary>A large station has tracks this many metres beyond its nearest.</summary>
    private const double StationWidth = 250;

    /// <summary>A station that is only passed is on a track only if it is within this many metres.</summary>
    private const double PassedWithin = 100;

    /// <summary>
    /// No route is more than so many times as long as the crow's flight, plus a margin in metres. One that passes other
    /// stations has less room, as it may well be going round a gap in the map.
    /// </summary>
    private const double Winding = 5, Roundabout = 2, Margin = 3000;

    /// <summary>
    /// Partings within this many metres are one junction, and a name on the map this near is its name.
    /// </summary>
    private const double OneJunction = 1000;

    private readonly MapFeatures _map;
    private readonly Dictionary<string, Site?> _sites = [];
    private readonly Dictionary<(string From, string To), TrackRoute> _hops = [];
    private Dictionary<(string From, string To), TrackRoute> _sections = [];

    public MappedNetwork(MapFeatures map, RailKinds kinds)
    {
        _map = map;
        Graph = new(map, kinds);
        Gates = new(Graph);
    }

    public TrackGraph Graph { get; }

    public Gates Gates { get; }

    /// <summary>The junctions on the open line, each with the place from which its lines run together.</summary>
    public List<(Station Junction, string From, double Metres)> Junctions { get; } = [];

    /// <summary>For each pair of consecutive stops that the map joins, the places from the one to the other.</summary>
    public IEnumerable<List<Passing>> Ways => _hops.Select(hop => Gates.Along(hop.Value, hop.Key.From, hop.Key.To));

    /// <summary>Null if the station has no position, or no track is near it.</summary>
    public Site? SiteOf(Station station)
    {
        if (!_sites.TryGetValue(station.Id, out var site))
            _sites[station.Id] = site = FindSite(station);
        return site;
    }

    /// <summary>Routes trains between two consecutive stops, if the map joins them.</summary>
    public void AddHop(Station from, Station to)
    {
        if (_hops.ContainsKey((from.Id, to.Id)) || _hops.ContainsKey((to.Id, from.Id)))
            return;
        if (Search(from, to) is not { } route)
            return;
        _hops[(from.Id, to.Id)] = route;
        Gates.Add(from.Id, route.At(0), isStop: true);
        Gates.Add(to.Id, route.At(route.Length), isStop: true);
    }

    /// <summary>Cuts the routes of the hops into sections, at the stations that they pass and at junctions.</summary>
    /// <param name="passable">The stations that its trains may pass, even if none of its hops ends there.</param>
    public void Lay(IEnumerable<Station> passable, IReadOnlyDictionary<string, Station> stations)
    {
        foreach (var station in passable.Where(station => !Gates.Has(station.Id)))
        {
            if (SiteOf(station) is { } site && Graph.SpotsNear(site.Point, PassedWithin) is [var nearest, ..])
                Gates.Add(station.Id, nearest.Spot);
        }

        foreach (var (hop, route) in _hops)
        {
            Gates.AddNeighbour(hop.From, route, hop.To);
            Gates.AddNeighbour(hop.To, route.Reversed(), hop.From);
        }

        foreach (var (hop, route) in _hops.Where(hop => !IsLikely(hop.Value, hop.Key.From, hop.Key.To)).ToList())
            _hops.Remove(hop);
        _sections = CutIntoSections();
        foreach (var leaving in _sections.GroupBy(section => section.Key.From))
        {
            var routes = leaving.Select(section => section.Value).ToList();
            var pairs = routes.SelectMany((one, index) => routes[..index].Select(other => (one, other)));
            foreach (var (one, other) in pairs)
                AddJunction(stations[leaving.Key], one, other, stations);
        }

        _sections = CutIntoSections();
    }

    /// <summary>The route of a section that a hop runs over, from its first place. Null if there is none.</summary>
    public TrackRoute? SectionOfHops(Station from, Station to) => _sections.GetValueOrDefault((from.Id, to.Id));

    /// <summary>The route of a section that no hop has shown, as an override may lay. Null if there is none.</summary>
    public TrackRoute? OtherSection(Station from, Station to)
    {
        bool isOwn = Gates.Has(from.Id) || Gates.Has(to.Id);
        return isOwn && Search(from, to) is { } route && Gates.Along(route, from.Id, to.Id).Count == 2 ? route : null;
    }

    private Site? FindSite(Station station)
    {
        if (station is not { Latitude: { } north, Longitude: { } east })
            return null;
        var point = _map.Projection.ToPlane(new(north, east));
        var near = Graph.SpotsNear(point, OnMap + StationWidth).FindAll(near => near.Spot.Track.Tags.IsOnLine);
        if (near.Count == 0 || near[0].Metres > OnMap)
            return null;
        var spots = near.TakeWhile(other => other.Metres <= near[0].Metres + StationWidth).Select(other => other.Spot);
        return new(point, spots.Where(spot => !GoesOnNearer(spot, point)).ToDictionary(spot => spot.Track));
    }

    // A train does not stop at the end of one piece of track if the next brings it nearer to the station.
    private bool GoesOnNearer(Spot spot, Coordinate station) => Move.Both(spot.Track)
        .Where(move => move.ExitPoint.Distance(spot.Point) < 1)
        .SelectMany(Graph.Onward)
        .Any(next => next.Track.Tags.IsOnLine
            && next.Track.NearestTo(station).Point.Distance(station) < spot.Point.Distance(station) - 1);

    private TrackRoute? Search(Station from, Station to)
    {
        if (SiteOf(from) is not { } start || SiteOf(to) is not { } end)
            return null;
        var route = new TrackSearch(Graph, start, end).Find((Winding * start.Point.Distance(end.Point)) + Margin);
        return route?.Length > 0 ? route : null;
    }

    private bool IsLikely(TrackRoute route, string from, string to) =>
        Gates.Along(route, from, to).Count == 2
        || route.Length <= (Roundabout * _sites[from]!.Point.Distance(_sites[to]!.Point)) + Margin;

    // The shortest hop over a section gives its route, since a stopping train keeps to the tracks that have platforms.
    private Dictionary<(string From, string To), TrackRoute> CutIntoSections()
    {
        Dictionary<(string From, string To), TrackRoute> sections = [];
        foreach (var (hop, route) in _hops.OrderBy(hop => hop.Value.Length))
        {
            var places = Gates.Along(route, hop.From, hop.To);
            foreach (var (from, to) in places.Zip(places.Skip(1)))
            {
                var part = route.Between(from.Metres, to.Metres);
                sections.TryAdd((from.Place, to.Place), part);
                sections.TryAdd((to.Place, from.Place), part.Reversed());
            }
        }

        return sections;
    }

    private void AddJunction(
        Station from, TrackRoute one, TrackRoute other, IReadOnlyDictionary<string, Station> stations)
    {
        if (Partings.Of(Graph, one, other) is not { } metres)
            return;
        var onBoth = Gates.Along(one, "", "").IntersectBy(
            Gates.Along(other, "", "").Select(passing => passing.Place), passing => passing.Place);
        if (onBoth.Any(known => known.Place != "" && Math.Abs(known.Metres - metres) < OneJunction))
            return;

        // The id is that of a node, so that it lasts from one timetable to the next and can be named in an override.
        var spot = one.At(metres);
        string id = $"junction-{(2 * spot.Offset < spot.Track.Length ? spot.Track.FirstNode : spot.Track.LastNode)}";
        if (Gates.Has(id) || stations.ContainsKey(id))
            return;
        var position = _map.Projection.ToEarth(spot.Point);
        var junction = new Station(id)
        {
            Name = NameNear(spot.Point) ?? $"Junction {metres / 1000:0.0} km from {from.Name}",
            Latitude = Math.Round(position.Latitude, 6),
            Longitude = Math.Round(position.Longitude, 6),
        };
        Junctions.Add((junction, from.Name, metres));
        Gates.Add(id, spot);
    }

    private string? NameNear(Coordinate point) => _map.Junctions
        .Where(named => named.Point.Distance(point) < OneJunction)
        .OrderBy(named => named.Point.Distance(point))
        .Select(named => named.Name)
        .FirstOrDefault(name => !Junctions.Exists(known => known.Junction.Name == name));
}
