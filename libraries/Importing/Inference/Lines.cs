using RailOps.Importing.Gtfs;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>
/// The physical network. Each pair of consecutive stops, on any date, is either a section or a run past the stations of
/// other sections. Taking the shortest pairs first lets the stopping trains lay the line that the expresses then use.
/// </summary>
internal sealed class Lines
{
    /// <summary>
    /// How much longer than the crow's flight a way may be: for certain, if its time fits, and if one train stops all
    /// along it.
    /// </summary>
    private const double Straight = 1.1, Likely = 1.3, Witnessed = 2;

    /// <summary>An express needs at least this share of the stopping trains' time.</summary>
    private const double Fastest = 0.5;

    /// <summary>
    /// A station is on the way if it adds no more than this share of the distance to the nearer end: about ten degrees.
    /// </summary>
    private const double OnTheWay = 0.02;

    /// <summary>The speed that is assumed between stations without a position.</summary>
    private const double KilometresPerSecond = 1 / 60.0;

    private readonly List<Station> _stations;
    private readonly Dictionary<int, double>[] _onward;
    private readonly Dictionary<(int, int), int> _seconds;
    private readonly Dictionary<(int, int), List<int>> _ways = [];
    private readonly HashSet<(int, int)> _given = [];
    private readonly ILookup<int, int[]> _patternsAt;

    public Lines(Stops stops, List<Trip> trips, Overrides overrides, Action<Station> misplaced)
    {
        _stations = stops.Stations;
        _onward = [.. _stations.Select(_ => new Dictionary<int, double>())];
        var patterns = trips.GroupBy(
            trip => string.Join(' ', trip.Times.Select(time => time.Stop.Station)), (_, alike) => alike.First());
        _patternsAt = patterns.Select(trip => trip.Times.Select(time => time.Stop.Station).ToArray())
            .SelectMany(pattern => pattern.Distinct().Select(station => (station, pattern)))
            .ToLookup(at => at.station, at => at.pattern);
        _seconds = RunningTimes(trips);
        Positions.DropImpossible(_stations, _seconds, misplaced);

        var known = overrides.Stretches.FindAll(stretch => stretch.Direct is not null);
        HashSet<(int, int)> direct = [.. known.Where(stretch => stretch.Direct == true).SelectMany(Pairs)];
        HashSet<(int, int)> indirect =
        [
            .. known.Where(stretch => stretch.Direct == false).Select(line => Pair(line.Through[0], line.Through[^1])),
        ];
        foreach (var (one, other) in _seconds.Keys.Except(indirect).OrderBy(pair => Length(pair.Item1, pair.Item2)))
        {
            if (!RunsPastOthers(one, other))
                Join(one, other);
        }

        var idle = Enumerable.Range(stops.Served, _stations.Count - stops.Served)
            .Where(station => _stations[station].Latitude is not null);
        FindStationsOnTheWay([.. idle.Select(station => (LatitudeOf(station), station))], direct, indirect);
        foreach (var (one, other) in direct)
            Join(one, other);
        known.FindAll(stretch => stretch.Direct == false).ForEach(Reroute);
        Sections = Oriented();
    }

    /// <summary>Consecutive ones run the same way, so that a track keeps its number along a line.</summary>
    public List<(int From, int To)> Sections { get; }

    /// <summary>How many networks there are that no line joins.</summary>
    public int Parts { get; private set; }

    public static (int, int) Pair(int one, int other) => one < other ? (one, other) : (other, one);

    public IReadOnlyCollection<int> Neighbours(int station) => _onward[station].Keys;

    public double Length(int one, int other) =>
        Geography.Kilometres(_stations[one], _stations[other])
            ?? (KilometresPerSecond * _seconds.GetValueOrDefault(Pair(one, other), 60));

    /// <summary>
    /// The stations that a train comes to from one stop to the next, both included; null if no line joins them.
    /// </summary>
    public List<int>? Way(int from, int to)
    {
        if (!_ways.TryGetValue((from, to), out var way)
            && (_onward[from].ContainsKey(to) ? [from, to] : Shortest(from, to)) is { } found)
        {
            way = found;
            _ways[(from, to)] = found;
            _ways[(to, from)] = [.. Enumerable.Reverse(found)];
        }

        return way;
    }

    /// <summary>Whether an override names the way between two stops.</summary>
    public bool IsGiven(int from, int to) => _given.Contains(Pair(from, to));

    /// <summary>The stations of an override's stretch, in order.</summary>
    public List<int> Along(StretchOverride stretch) =>
    [
        stretch.Through[0],
        .. stretch.Through.Zip(stretch.Through.Skip(1)).SelectMany(part => Way(part.First, part.Second)?.Skip(1)
            ?? throw stretch.Error(
                $"no other line joins {_stations[part.First].Name} and {_stations[part.Second].Name}")),
    ];

    private static IEnumerable<(int, int)> Pairs(StretchOverride stretch) =>
        stretch.Through.Zip(stretch.Through.Skip(1), Pair);

    // A running time is the median over the trips for which the feed gives both times.
    private static Dictionary<(int, int), int> RunningTimes(List<Trip> trips) => trips
        .SelectMany(trip => trip.Times.Zip(trip.Times.Skip(1)))
        .GroupBy(
            leg => Pair(leg.First.Stop.Station, leg.Second.Stop.Station),
            leg =>
                Math.Min(leg.First.Departure, leg.Second.Arrival) < 0 ? -1 : leg.Second.Arrival - leg.First.Departure)
        .ToDictionary(pair => pair.Key, pair =>
            pair.Where(run => run >= 0).Order().ToList() is [_, ..] runs ? runs[runs.Count / 2] : 60);

    private List<int>? Shortest(int from, int to, double longest = double.MaxValue) =>
        Geography.ShortestWay(station => _onward[station].Select(next => (next.Key, next.Value)), from, to, longest);

    private void Join(int one, int other) => _onward[one][other] = _onward[other][one] = Length(one, other);

    private bool RunsPastOthers(int from, int to)
    {
        if (Shortest(from, to, Witnessed * Length(from, to)) is not { } way)
            return false;
        var legs = way.Zip(way.Skip(1), Pair).ToList();
        double detour = legs.Sum(leg => Length(leg.Item1, leg.Item2)) / Length(from, to);
        bool timeFits = _seconds[Pair(from, to)] >= Fastest * legs.Sum(leg => _seconds[leg]);
        return _patternsAt[from].Any(StopsAlong) ? detour <= Straight || timeFits
            : (detour <= Straight || (timeFits && detour <= Likely))
                && !way.Zip(way.Skip(1), way.Skip(2)).Any(Reverses);

        bool StopsAlong(int[] pattern)
        {
            int one = Array.IndexOf(pattern, from);
            int other = Array.IndexOf(pattern, to);
            return other >= 0 && Math.Abs(one - other) > 1
                && pattern[Math.Min(one, other)..Math.Max(one, other)].All(way.Contains)
                && !pattern.Zip(pattern.Skip(1), Pair).Contains(Pair(from, to));
        }
    }

    // Two lines that both lead on to a third, and never into each other, come in on the same side of their junction.
    private bool Reverses((int From, int Junction, int To) move)
    {
        return Neighbours(move.Junction).Count > 2 && Beyond(move.From) is var beyond && !beyond.Contains(move.To)
            && beyond.Intersect(Beyond(move.To)).Any();

        HashSet<int> Beyond(int side) =>
        [
            .. _patternsAt[move.Junction].SelectMany(pattern => pattern.Zip(pattern.Skip(1), pattern.Skip(2)))
                .Where(stops => stops.Second == move.Junction && (stops.First == side || stops.Third == side))
                .Select(stops => stops.First == side ? stops.Third : stops.First),
        ];
    }

    // A train may follow another line for a while before it branches off, or pass a station at which nothing ever
    // stops.
    private void FindStationsOnTheWay(
        SortedSet<(double Latitude, int Station)> idle, HashSet<(int, int)> direct, HashSet<(int, int)> indirect)
    {
        var open = new Stack<(int, int)>(_seconds.Keys);
        while (open.TryPop(out var section))
        {
            var (from, to) = section;
            if (!_onward[from].ContainsKey(to) || direct.Contains(section))
                continue;
            double south = Math.Min(LatitudeOf(from), LatitudeOf(to)) - 0.01;
            double north = Math.Max(LatitudeOf(from), LatitudeOf(to)) + 0.01;
            var (excess, between) = Neighbours(from)
                .Concat(Neighbours(to))
                .Concat(idle.GetViewBetween((south, 0), (north, 0)).Select(near => near.Station))
                .Where(station => !indirect.Contains(Pair(from, station)) && !indirect.Contains(Pair(station, to)))
                .Select(station => (Excess(from, station, to), station))
                .Min();
            if (excess > OnTheWay)
                continue;
            _onward[from].Remove(to);
            _onward[to].Remove(from);
            idle.Remove((LatitudeOf(between), between));
            foreach (int end in (int[])[from, to])
            {
                Join(end, between);
                open.Push(Pair(end, between));
            }
        }
    }

    private double Excess(int from, int between, int to) =>
        (Kilometres(from, between), Kilometres(between, to),
            Kilometres(from, to)) is ( > 0 and var one, > 0 and var other, { } whole)
            && Math.Max(one, other) < whole ? (one + other - whole) / Math.Min(one, other) : double.MaxValue;

    private double LatitudeOf(int station) => _stations[station].Latitude ?? 0;

    private double? Kilometres(int one, int other) => Geography.Kilometres(_stations[one], _stations[other]);

    private void Reroute(StretchOverride stretch)
    {
        var from = stretch.Through[0];
        var to = stretch.Through[^1];
        foreach (var (one, other) in Pairs(stretch)
            .Where(part => stretch.Through.Length > 2 && Shortest(part.Item1, part.Item2) is null))
        {
            Join(one, other);
        }

        var way = Along(stretch);
        if (way.Zip(way.Skip(1)).Any(leg => Kilometres(leg.First, leg.Second) > Kilometres(from, to))
            && stretch.Through.Length == 2)
        {
            throw stretch.Error(
                $"no other line leads from {_stations[from].Name} towards {_stations[to].Name};"
                    + " name the way with 'via'");
        }

        if (way.Distinct().Count() < way.Count)
            throw stretch.Error($"that way from {_stations[from].Name} to {_stations[to].Name} doubles back");
        _given.Add(Pair(from, to));
        _ways[(from, to)] = way;
        _ways[(to, from)] = [.. Enumerable.Reverse(way)];
    }

    private List<(int From, int To)> Oriented()
    {
        var sections = new List<(int, int)>();
        var seen = new HashSet<(int, int)>();
        foreach (int start in Enumerable.Range(0, _stations.Count).OrderBy(station => _onward[station].Count != 1))
        {
            Parts += Neighbours(start).Any(next => !seen.Contains(Pair(start, next))) ? 1 : 0;
            var open = new Stack<(int From, int To)>(Neighbours(start).Select(next => (start, next)));
            while (open.TryPop(out var section))
            {
                if (!seen.Add(Pair(section.From, section.To)))
                    continue;
                sections.Add(section);
                foreach (int next in Neighbours(section.To))
                    open.Push((section.To, next));
            }
        }

        return sections;
    }
}
