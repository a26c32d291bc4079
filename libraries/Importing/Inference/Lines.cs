using RailOps.Importing.Evidence;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>
/// The physical network. Each pair of consecutive stops, on any date, is either a section or a run past the stations of
/// other sections. Where no source says which, taking the shortest pairs first lets the stopping trains lay the line
/// that the expresses then use.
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
    private readonly Hops _hops;
    private readonly KnownWays _known;
    private readonly Dictionary<int, double>[] _onward;
    private readonly Dictionary<(int, int), List<int>> _ways = [];

    public Lines(List<Station> stations, Hops hops, Facts facts)
    {
        _stations = stations;
        _hops = hops;
        _known = new KnownWays(stations, hops, facts);
        _onward = [.. _stations.Select(_ => new Dictionary<int, double>())];
        var pairs = hops.Seconds.Keys.Union(_known.Pairs).OrderBy(pair => Length(pair.Item1, pair.Item2));
        foreach (var (one, other) in pairs)
        {
            if (Known(one, other) is { } way ? way.Value.IsDirect : !RunsPastOthers(one, other))
                Join(one, other);
        }

        var idle = Enumerable.Range(0, _stations.Count).Where(station =>
            !hops.PatternsAt.Contains(station) && _stations[station].Latitude is not null
            && facts.Station(_stations[station].Id).IsJunction.Best is null);
        FindStationsOnTheWay([.. idle.Select(station => (LatitudeOf(station), station))]);
        var sketched = _known.Pairs.Where(pair => Known(pair.Item1, pair.Item2)!.Value.SketchError is not null)
            .ToList();
        sketched.ForEach(JoinLooseEnds);
        sketched.ForEach(CheckSketch);
        Sections = Oriented();
    }

    /// <summary>Consecutive ones run the same way, so that a track keeps its number along a line.</summary>
    public List<(int From, int To)> Sections { get; }

    /// <summary>How many networks there are that no line joins.</summary>
    public int Parts { get; private set; }

    public static (int, int) Pair(int one, int other) => one < other ? (one, other) : (other, one);

    public IReadOnlyCollection<int> Neighbours(int station) => _onward[station].Keys;

    public double Length(int one, int other) =>
        Kilometres(one, other) ?? (KilometresPerSecond * _hops.Seconds.GetValueOrDefault(Pair(one, other), 60));

    public double Length(List<int> way) => way.Zip(way.Skip(1), Length).Sum();

    /// <summary>What a source says of the way between two places. Null if that way is guessed.</summary>
    public Fact<KnownWay>? Known(int one, int other) => _known.Find(one, other);

    /// <summary>
    /// The stations that a train comes to from one stop to the next, both included; null if no line joins them.
    /// </summary>
    public List<int>? Way(int from, int to)
    {
        if (!_ways.TryGetValue((from, to), out var way) && FindWay(from, to) is { } found)
        {
            way = found;
            _ways[(from, to)] = found;
            _ways[(to, from)] = [.. Enumerable.Reverse(found)];
        }

        return way;
    }

    /// <summary>The same for the trips of a shape, which may go another way between two of their stops.</summary>
    public List<int> Way(int from, int to, string shape) =>
        _known.Through(from, to, shape) is { } through ? WithoutLoops(WayThrough(through)!) : Way(from, to)!;

    /// <summary>The shortest way between two neighbours but for their own section, unless it is far longer.</summary>
    public List<int>? WayRound(int from, int to) => Geography.ShortestWay(
        station => _onward[station].Where(next => (station, next.Key) != (from, to))
            .Select(next => (next.Key, next.Value)),
        from, to, Witnessed * Length(from, to));

    // Ways from different sources may overlap where they are put end to end.
    private static List<int> WithoutLoops(List<int> way)
    {
        List<int> straight = [];
        for (int place = 0; place < way.Count; place = way.LastIndexOf(way[place]) + 1)
            straight.Add(way[place]);
        return straight;
    }

    private List<int>? FindWay(int from, int to)
    {
        if (_onward[from].ContainsKey(to))
            return [from, to];
        return _known.Through(from, to) is { Count: > 2 } through && WayThrough(through) is { } way
            ? WithoutLoops(way)
            : Shortest(from, to);
    }

    private List<int>? WayThrough(List<int> places)
    {
        List<int> way = [places[0]];
        foreach (int next in places.Skip(1))
        {
            if (Way(way[^1], next) is not { } part)
                return null;
            way.AddRange(part.Skip(1));
        }

        return way;
    }

    private List<int>? Shortest(int from, int to, double longest = double.MaxValue) =>
        Geography.ShortestWay(station => _onward[station].Select(next => (next.Key, next.Value)), from, to, longest);

    private void Join(int one, int other) => _onward[one][other] = _onward[other][one] = Length(one, other);

    private bool MayJoin(int one, int other) => Known(one, other)?.Value.IsDirect != false;

    private bool RunsPastOthers(int from, int to)
    {
        if (Shortest(from, to, Witnessed * Length(from, to)) is not { } way)
            return false;
        var legs = way.Zip(way.Skip(1), Pair);
        double detour = Length(way) / Length(from, to);
        bool timeFits = _hops.Seconds[Pair(from, to)] >= Fastest * legs.Sum(_hops.Seconds.GetValueOrDefault);
        return _hops.PatternsAt[from].Any(StopsAlong) ? detour <= Straight || timeFits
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
            .. _hops.PatternsAt[move.Junction].SelectMany(pattern => pattern.Zip(pattern.Skip(1), pattern.Skip(2)))
                .Where(stops => stops.Second == move.Junction && (stops.First == side || stops.Third == side))
                .Select(stops => stops.First == side ? stops.Third : stops.First),
        ];
    }

    // A train may follow another line for a while before it branches off, or pass a station at which nothing ever
    // stops.
    private void FindStationsOnTheWay(SortedSet<(double Latitude, int Station)> idle)
    {
        var open = new Stack<(int, int)>(_hops.Seconds.Keys);
        while (open.TryPop(out var section))
        {
            var (from, to) = section;
            if (!_onward[from].ContainsKey(to) || Known(from, to) is not null)
                continue;
            double south = Math.Min(LatitudeOf(from), LatitudeOf(to)) - 0.01;
            double north = Math.Max(LatitudeOf(from), LatitudeOf(to)) + 0.01;
            var (excess, between) = Neighbours(from)
                .Concat(Neighbours(to))
                .Concat(idle.GetViewBetween((south, 0), (north, 0)).Select(near => near.Station))
                .Where(station => MayJoin(from, station) && MayJoin(station, to))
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

    // A way that a person names may lead through places that no line reaches yet.
    private void JoinLooseEnds((int From, int To) ends)
    {
        var through = _known.Through(ends.From, ends.To)!;
        var loose = through.Zip(through.Skip(1))
            .Where(part => MayJoin(part.First, part.Second) && Shortest(part.First, part.Second) is null);
        foreach (var (one, other) in loose.ToList())
            Join(one, other);
    }

    private void CheckSketch((int From, int To) ends)
    {
        var sketch = Known(ends.From, ends.To)!.Value;
        var error = sketch.SketchError!;
        var through = _known.Numbers(sketch);
        string from = _stations[through[0]].Name;
        string to = _stations[through[^1]].Name;
        var way = WayThrough(through) ?? throw error($"no other line joins {from} and {to}");
        double? direct = Kilometres(ends.From, ends.To);
        if (through.Count == 2 && way.Zip(way.Skip(1)).Any(leg => Kilometres(leg.First, leg.Second) > direct))
            throw error($"no other line leads from {from} towards {to}; name the way with 'via'");
        if (way.Distinct().Count() < way.Count)
            throw error($"that way from {from} to {to} doubles back");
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
