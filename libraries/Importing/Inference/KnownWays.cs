using RailOps.Importing.Evidence;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>
/// The ways that the sources give for the timetable's hops, for the parts of those ways in turn, and for whatever the
/// user names. A way that none of these leads to is not part of the railway.
/// </summary>
internal sealed class KnownWays
{
    private readonly List<Station> _stations;
    private readonly Facts _facts;
    private readonly Dictionary<string, int> _numbers = [];
    private readonly Dictionary<(int, int), Fact<KnownWay>> _ways = [];
    private readonly Dictionary<(int From, int To, string Shape), List<int>> _ofShapes = [];
    private readonly HashSet<(int, int)> _entered = [];

    public KnownWays(List<Station> stations, Hops hops, Facts facts)
    {
        _stations = stations;
        _facts = facts;
        foreach (var (number, station) in stations.Index())
            _numbers[station.Id] = number;
        foreach (var way in facts.OverriddenWays)
            Enter(_numbers[way.Through[0]], _numbers[way.Through[^1]]);
        foreach (var (one, other) in hops.Seconds.Keys)
            Enter(one, other);
        foreach (var (shape, way) in facts.WaysOfShapes)
        {
            var through = Numbers(way.Value);
            if (Find(through[0], through[^1])?.Basis == Basis.Overridden)
                continue;
            _ofShapes[(through[0], through[^1], shape)] = through;
            _ofShapes[(through[^1], through[0], shape)] = [.. Enumerable.Reverse(through)];
            foreach (var (one, other) in through.Zip(through.Skip(1)))
                Enter(one, other);
        }
    }

    public IEnumerable<(int, int)> Pairs => _ways.Keys;

    public Fact<KnownWay>? Find(int one, int other) => _ways.GetValueOrDefault(Lines.Pair(one, other));

    /// <summary>The places of the known way from one place to another, in that order.</summary>
    public List<int>? Through(int from, int to)
    {
        var through = Find(from, to) is { } way ? Numbers(way.Value) : null;
        if (through is not null && through[0] != from)
            through.Reverse();
        return through;
    }

    /// <summary>The same for the trips of one shape. Null unless they have a way of their own.</summary>
    public List<int>? Through(int from, int to, string shape) =>
        _ofShapes.Count == 0 ? null : _ofShapes.GetValueOrDefault((from, to, shape));

    public List<int> Numbers(KnownWay way) => [.. way.Through.Select(id => _numbers[id])];

    private void Enter(int one, int other)
    {
        var pair = Lines.Pair(one, other);
        if (_ways.ContainsKey(pair) || _facts.Way(_stations[one].Id, _stations[other].Id).Best is not { } way)
            return;
        var through = Numbers(way.Value);
        var parts = through.Count == 2 ? [] : through.Zip(through.Skip(1), Lines.Pair).ToList();
        _entered.Add(pair);

        // Two ways may each claim to lead through the other. The one that is found second is then a section.
        if (parts.Exists(_entered.Contains))
        {
            _ways[pair] = way.Value.SketchError is { } error
                ? throw error($"that way between {_stations[one].Name} and {_stations[other].Name} doubles back")
                : way with { Value = new([_stations[one].Id, _stations[other].Id]), Doubt = 1 };
        }
        else
        {
            parts.ForEach(part => Enter(part.Item1, part.Item2));
            _ways[pair] = way;
        }

        _entered.Remove(pair);
    }
}
