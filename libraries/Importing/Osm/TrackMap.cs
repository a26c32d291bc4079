using RailOps.Formats;
using RailOps.Importing.Evidence;
using RailOps.Model;

namespace RailOps.Importing.Osm;

/// <summary>
/// An OpenStreetMap file as a source of facts for an import. It says nothing of what lies outside it or in a gap, and
/// the import then guesses as it would without it.
/// </summary>
internal sealed class TrackMap(string path) : IFactSource
{
    private const RailKinds Trains = RailKinds.Rail | RailKinds.NarrowGauge;
    private const RailKinds Metros = RailKinds.Subway | RailKinds.LightRail | RailKinds.Monorail;
    private const RailKinds Trams = RailKinds.Tram | RailKinds.LightRail;
    private const int NamesListed = 5;

    private readonly List<string> _warnings = [];
    private readonly OrderedDictionary<RailKinds, MappedNetwork> _networks = [];
    private MapFeatures? _map;

    public IEnumerable<string> Warnings => _warnings;

    private MapFeatures Map => _map ??= new(new OsmFile(path));

    /// <exception cref="InputException">The file cannot be read, or no station is on it.</exception>
    public void AddWays(IReadOnlyList<Station> stations, IReadOnlyCollection<Hop> hops, Facts facts)
    {
        var byId = stations.ToDictionary(station => station.Id);
        var modesAt = hops.SelectMany(hop => (string[])[hop.From, hop.To], (hop, station) => (station, hop.Mode))
            .ToLookup(call => call.station, call => call.Mode);
        var parts = hops.SelectMany(hop => PartsOf(hop, facts))
            .Where(hop => byId.ContainsKey(hop.From) && byId.ContainsKey(hop.To));
        foreach (var hopsOfNetwork in parts.ToLookup(hop => NetworkOf(hop.Mode, byId[hop.From], byId[hop.To])))
        {
            var network = hopsOfNetwork.Key;
            foreach (var hop in hopsOfNetwork)
                network.AddHop(byId[hop.From], byId[hop.To]);

            // A train passes no metro station that happens to lie under its line.
            var modes = hopsOfNetwork.Select(hop => hop.Mode).ToHashSet();
            network.Lay(stations.Where(one => !modesAt.Contains(one.Id) || modes.Overlaps(modesAt[one.Id])), byId);
        }

        if (!stations.Any(IsOnMap))
        {
            throw new InputException(
                path, $"it has no track for these trains within {MappedNetwork.OnMap} m of any station;"
                    + " is it a map of another region?");
        }

        var junctions = _networks.Values.SelectMany(network => network.Junctions).DistinctBy(one => one.Junction.Id);
        foreach (var (junction, from, metres) in junctions)
        {
            facts.AddJunction(
                junction, Basis.Mapped,
                $"Two lines share their tracks for {metres / 1000:0.0} km from {from}, and part here.");
        }

        foreach (var way in _networks.Values.SelectMany(network => network.Ways))
        {
            facts.AddWay(
                way.ConvertAll(passing => passing.Place), Basis.Mapped,
                $"It is the shortest way on the map without a reversal, {way[^1].Metres / 1000:0.0} km long.",
                doubt: 0.05);
        }
    }

    public void Describe(ILines lines, Facts facts)
    {
        var byId = lines.Stations.ToDictionary(station => station.Id);
        List<MappedSection> mapped = [];
        List<string> gaps = [];
        foreach (var (from, to) in lines.Sections.Select(section => (byId[section.From], byId[section.To])))
        {
            if (Find(from, to) is { } section)
                mapped.Add(section);
            else if (IsOnMap(from) && IsOnMap(to))
                gaps.Add($"{from.Name} – {to.Name}");
        }

        foreach (var section in mapped)
            SectionClaims.Add(section, facts.Section(section.From.Id, section.To.Id));
        DescribeStations(mapped, lines, facts);
        var offMap = lines.Stations.Where(station => !IsOnMap(station)).Select(station => station.Name);
        Warn("stations with no track near their position", [.. offMap]);
        Warn("sections that its tracks do not join", gaps);

        // A service that runs for months keeps its import, but has no more need of the tracks.
        _networks.Clear();
        _map = null;
    }

    // A map shows which ways there are, but a timetable that names its way knows which of them its trains take.
    private static IEnumerable<Hop> PartsOf(Hop hop, Facts facts) =>
        facts.Way(hop.From, hop.To).Best is { Basis: Basis.Read, Value.Through: var through }
            ? through.Zip(through.Skip(1), (from, to) => new Hop(from, to, hop.Mode))
            : [hop];

    // Some suburban railways are mapped as light rail, and some metros and trams go on over the railway. Those tracks
    // are only for a hop that could otherwise not be on the map.
    private MappedNetwork NetworkOf(string mode, Station from, Station to)
    {
        var (own, borrowed) = mode switch
        {
            "metro" or "monorail" => (Metros, Trains | Trams),
            "tram" => (Trams, Trains),
            "bus" => (RailKinds.None, RailKinds.None),
            _ => (Trains, RailKinds.LightRail),
        };
        var usual = NetworkOf(own);
        return Holds(usual) || !Holds(NetworkOf(own | borrowed)) ? usual : NetworkOf(own | borrowed);

        bool Holds(MappedNetwork network) => network.SiteOf(from) is not null && network.SiteOf(to) is not null;
    }

    // Kinds that the map does not have are left aside, so that no network is built twice.
    private MappedNetwork NetworkOf(RailKinds kinds)
    {
        kinds &= Map.Kinds;
        if (!_networks.TryGetValue(kinds, out var network))
            _networks[kinds] = network = new(Map, kinds);
        return network;
    }

    private bool IsOnMap(Station station) => _networks.Values.Any(network => network.SiteOf(station) is not null);

    private MappedSection? Find(Station from, Station to)
    {
        return First(network => network.SectionOfHops(from, to)) ?? First(network => network.OtherSection(from, to));

        MappedSection? First(Func<MappedNetwork, TrackRoute?> routeIn) => _networks.Values
            .Select(network => routeIn(network) is { } route ? new MappedSection(from, to, network, route) : null)
            .FirstOrDefault(section => section is not null);
    }

    private void DescribeStations(List<MappedSection> mapped, ILines lines, Facts facts)
    {
        var platforms = new PlatformFaces(Map.Platforms);
        var linesAt = lines.Sections.SelectMany(section => (string[])[section.From, section.To]).CountBy(id => id)
            .ToDictionary();
        var leaving = mapped.SelectMany(section => (MappedSection[])[section, section.Reversed()])
            .GroupBy(section => section.From.Id);
        foreach (var sections in leaving.Where(station => !IsJunction(station.Key)))
        {
            var areas = sections.GroupBy(section => section.Network).Select(AreaOf).ToList();
            bool isWhole = sections.Count() == linesAt[sections.Key];
            StationClaims.Add(areas, isWhole, platforms, facts.Station(sections.Key));
        }

        bool IsJunction(string id) => facts.Station(id).IsJunction.Best?.Value == true;

        StationArea AreaOf(IGrouping<MappedNetwork, MappedSection> sections)
        {
            var routes = sections.Select(section => section.Route).ToList();
            var graph = sections.Key.Graph;
            return new(
                graph,
                routes[0].At(0).Point,
                [.. routes.SelectMany(route => CrossCut.OfStation(graph, route.At(0))).Select(cut => cut.Track)],
                routes,
                [.. sections.Where(one => !IsJunction(one.To.Id)).Select(one => one.Route.At(one.Route.Length).Point)]);
        }
    }

    private void Warn(string what, List<string> names)
    {
        if (names.Count == 0)
            return;
        string more = names.Count > NamesListed ? $", and {names.Count - NamesListed:#,0} more" : "";
        string first = string.Join(", ", names.Take(NamesListed));
        _warnings.Add($"{path}: {what} are guessed as without a map: {first}{more}");
    }
}
