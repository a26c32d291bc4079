namespace RailOps.Importing.Osm;

/// <summary>A station or a junction on a route, so many metres from its start.</summary>
internal readonly record struct Passing(string Place, double Metres);

/// <summary>
/// Tells which places a route passes. Each has a gate across the tracks that its own trains use and those beside them,
/// so a line that crosses over a station, or goes by at a distance, does not pass it.
/// </summary>
internal sealed class Gates(TrackGraph graph)
{
    /// <summary>Places within this many metres are one station under two names. A route takes only one.</summary>
    private const double Apart = 100;

    private readonly Dictionary<Track, List<(string Place, double Offset)>> _onTrack = [];
    private readonly Dictionary<string, Gate> _gates = [];

    public bool Has(string place) => _gates.ContainsKey(place);

    /// <param name="isStop">Whether a train stops at this spot. Otherwise it is only the nearest to the place.</param>
    public void Add(string place, Spot spot, bool isStop = false)
    {
        _gates.TryAdd(place, new());
        var gate = _gates[place];
        gate.HasOwnTrains |= isStop;
        if (gate.Own.Contains(spot.Track) && gate.Across.Contains(spot.Track))
            return;
        foreach (var cut in CrossCut.OfStation(graph, spot).Where(cut => gate.Across.Add(cut.Track)))
        {
            _onTrack.TryAdd(cut.Track, []);
            _onTrack[cut.Track].Add((place, cut.Spot.Offset));
        }

        var point = spot.Point;
        var adjoining = CrossCut.Adjoining(graph, spot).Select(cut => cut.Track);
        gate.Own.UnionWith(graph.Reach(adjoining, move => move.ExitPoint.Distance(point) <= Crossovers.Reach));
    }

    /// <summary>Notes the station that a station's own trains come to first, on a route that starts there.</summary>
    public void AddNeighbour(string station, TrackRoute route, string to) =>
        _gates[station].Neighbours.Add(Crossed(route, station, to).Select(PlaceOf).FirstOrDefault(HasOwnTrains, to));

    /// <summary>The places on a route between two, with both of these.</summary>
    public List<Passing> Along(TrackRoute route, string from, string to)
    {
        List<Crossing> way = [new(new(from, 0), true), .. Crossed(route, from, to), new(new(to, route.Length), true)];
        while (Enumerable.Range(1, way.Count - 2).FirstOrDefault(IsOnAnotherLine) is > 0 and int index)
            way.RemoveAt(index);
        return way.ConvertAll(crossing => crossing.Passing);

        // Fast tracks beside a halt are a part of its line. A high-speed line that only brushes it is not.
        bool IsOnAnotherLine(int index) => !way[index].IsOnOwnTrack
            && _gates[way[index].Passing.Place].Neighbours is { Count: > 0 } neighbours
            && !neighbours.IsSupersetOf([StationBefore(index), StationAfter(index)]);

        string StationBefore(int index) => way[..index].Select(PlaceOf).LastOrDefault(HasOwnTrains, from);

        string StationAfter(int index) => way[(index + 1)..].Select(PlaceOf).FirstOrDefault(HasOwnTrains, to);
    }

    private static string PlaceOf(Crossing crossing) => crossing.Passing.Place;

    private bool HasOwnTrains(string place) => _gates.GetValueOrDefault(place)?.HasOwnTrains == true;

    private IEnumerable<Crossing> Crossed(TrackRoute route, string from, string to)
    {
        HashSet<string> seen = [from, to];
        double before = 0;
        double last = 0;
        foreach (var part in route.Parts)
        {
            var onPart = (_onTrack.GetValueOrDefault(part.Track) ?? [])
                .Where(gate => part.Within(gate.Offset) == gate.Offset)
                .Select(gate => new Passing(gate.Place, before + Math.Abs(gate.Offset - part.From)));
            foreach (var passing in onPart.OrderBy(passing => passing.Metres))
            {
                if (passing.Metres - last < Apart || route.Length - passing.Metres < Apart || !seen.Add(passing.Place))
                    continue;
                last = passing.Metres;
                yield return new(passing, _gates[passing.Place].Own.Contains(part.Track));
            }

            before += part.Length;
        }
    }

    private sealed record Crossing(Passing Passing, bool IsOnOwnTrack);

    private sealed class Gate
    {
        /// <summary>No train stops at a junction, or at a station that is only passed.</summary>
        public bool HasOwnTrains { get; set; }

        public HashSet<Track> Across { get; } = [];

        /// <summary>
        /// The tracks of its own trains, those right beside them, and those that points nearby lead to.
        /// </summary>
        public HashSet<Track> Own { get; } = [];

        public HashSet<string> Neighbours { get; } = [];
    }
}
