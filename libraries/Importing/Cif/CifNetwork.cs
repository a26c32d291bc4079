using RailOps.Importing.Evidence;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Cif;

/// <summary>
/// What the schedules of all dates show of the railway: its places, the ways between them, and its lines.
/// </summary>
internal sealed class CifNetwork : IFactSource
{
    private readonly OrderedDictionary<Location, Stop> _stops = [];
    private readonly SkippedPlaces _skipped;

    /// <summary>Each pair of consecutive timing points, with the running lines that trains take between them.</summary>
    private readonly Dictionary<(Location From, Location To), RunningLines> _hops = [];

    public CifNetwork(IEnumerable<Schedule> trains)
    {
        Patterns = [.. trains.DistinctBy(train => train.Points, new SamePassages())];
        foreach (var points in Patterns.Select(train => train.Points))
        {
            foreach (var location in points.Select(point => point.Location).Where(place => !_stops.ContainsKey(place)))
                _stops[location] = new Stop(location.ToStation(), "", "", "", type: 1) { Station = _stops.Count };
            foreach (var (from, to) in points.Zip(points.Skip(1)))
            {
                var hop = (from.Location, to.Location);
                _hops[hop] = _hops.GetValueOrDefault(hop) | LineOf(from.Passage.Line);
            }
        }

        _skipped = new SkippedPlaces(Patterns.ConvertAll(train => train.Points));
    }

    [Flags]
    private enum RunningLines
    {
        Unknown = 0,
        Fast = 1,
        Slow = 2,
    }

    /// <summary>One schedule for each sequence of locations, platforms and lines.</summary>
    public List<Schedule> Patterns { get; }

    public List<Station> Stations => [.. _stops.Values.Select(stop => stop.Place)];

    public Stop StopOf(Location location) => _stops[location];

    public void AddWays(
        IReadOnlyList<Station> stations, IReadOnlyCollection<Hop> hops, Facts facts)
    {
        foreach (var (from, to) in _hops.Keys)
        {
            string[] way = [.. _skipped.Way(from, to).Select(place => place.Tiploc)];
            if (way.Length == 2)
                facts.AddWay(way, Basis.Read, "No schedule lists a place between the two in a time that fits.");
            else
                facts.AddWay(way, Basis.Read, "Other schedules list these places between the two.", doubt: 0.2);
        }
    }

    public void Describe(ILines lines, Facts facts)
    {
        DescribePlaces(lines, facts);
        DescribeRunningLines(lines, facts);
    }

    // A code may begin with U or D for its direction. Main and relief are the western names for fast and slow.
    private static RunningLines LineOf(string code) => (code is ['U' or 'D', _, _] ? code[1..] : code) switch
    {
        "FL" or "ML" => RunningLines.Fast,
        "SL" or "RL" => RunningLines.Slow,
        _ => RunningLines.Unknown,
    };

    // A place without platforms has room for any number of trains, which suits a junction or a siding. At a signal on a
    // plain line it would let them overtake, so there the import is left to guess a berth for each direction.
    private void DescribePlaces(ILines lines, Facts facts)
    {
        const string Why = "It has no station's code, and no train stops there for passengers.";
        var sections = lines.Sections.SelectMany(line => (string[])[line.From, line.To])
            .CountBy(id => id).ToDictionary();
        var ends = Patterns.SelectMany(train => (Location[])[train.Points[0].Location, train.Points[^1].Location])
            .ToHashSet();
        foreach (var location in _stops.Keys.Where(location => !location.IsStation))
        {
            var known = facts.Station(location.Tiploc);
            if (ends.Contains(location) || sections.GetValueOrDefault(location.Tiploc) != 2)
                known.IsJunction.Add(true, Basis.Read, Why);
            else
                known.CanTurn.Add(false, Basis.Read, Why);
        }
    }

    private void DescribeRunningLines(ILines lines, Facts facts)
    {
        // A line code holds up to the next timing point, wherever that is for the train.
        Dictionary<(string From, string To), RunningLines> used = [];
        foreach (var ((from, to), line) in _hops.Where(hop => hop.Value != RunningLines.Unknown))
        {
            var way = lines.Way(from.Tiploc, to.Tiploc) ?? [];
            foreach (var section in way.Zip(way.Skip(1)))
                used[section] = used.GetValueOrDefault(section) | line;
        }

        foreach (var ((from, to), _) in used.Where(section => section.Value == (RunningLines.Fast | RunningLines.Slow)))
            facts.Section(from, to).LeastTracks.Add(4, Basis.Read, "Schedules name both a fast and a slow line here.");
    }

    private sealed class SamePassages : IEqualityComparer<TimingPoint[]>
    {
        public bool Equals(TimingPoint[]? x, TimingPoint[]? y) =>
            x!.Select(point => point.Passage).SequenceEqual(y!.Select(point => point.Passage));

        public int GetHashCode(TimingPoint[] points) =>
            points.Aggregate(0, (hash, point) => HashCode.Combine(hash, point.Passage));
    }
}
