namespace RailOps.Importing.Cif;

/// <summary>
/// Finds the places that a train runs through without a time. A schedule lists junctions and its own stops, so where
/// one goes straight from a location to another, and a second lists places between the two, the first passes those too.
/// </summary>
internal sealed class SkippedPlaces
{
    /// <summary>So many places in a row may be skipped.</summary>
    private const int MostSkipped = 20;

    /// <summary>Braking for a stop and starting again costs at most so many seconds.</summary>
    private const int CostOfStop = 90;

    /// <summary>A train that needs less than this share of another's time is taken to have a line of its own.</summary>
    private const double Fastest = 0.4;

    /// <summary>The usual seconds between the locations that some schedule lists one after the other.</summary>
    private readonly Dictionary<(Location, Location), int> _direct;

    /// <summary>The same if the places that are passed in one direction only, such as signals, are left out.</summary>
    private readonly Dictionary<(Location, Location), int> _bySignals;

    /// <summary>The places between two locations, both included, under each direction.</summary>
    private readonly Dictionary<(Location From, Location To), List<Location>> _ways = [];

    /// <param name="patterns">One schedule's timing points for each sequence of locations.</param>
    public SkippedPlaces(List<TimingPoint[]> patterns)
    {
        _direct = RunningTimes(patterns);
        var oneWay = OneWayPlaces(patterns);
        _bySignals = RunningTimes(
            patterns.Select(points => Array.FindAll(points, point => !oneWay.Contains(point.Location))));
        var witnesses = patterns.SelectMany(Witnesses)
            .GroupBy(witness => Pair(witness[0].Place, witness[^1].Place));

        // Short skips come first, so that the long ones find them settled.
        foreach (var hop in witnesses.OrderBy(hop => hop.Max(witness => witness.Count)))
        {
            if (!_ways.ContainsKey(hop.Key))
                Settle([.. hop.DistinctBy(witness => string.Join(' ', witness.Select(step => step.Place.Tiploc)))]);
        }
    }

    /// <summary>Every place from one timing point to the next, both included.</summary>
    public List<Location> Way(Location from, Location to) =>
        Expanded([from, to]) is var way && IsSimple(way) ? way : [from, to];

    private static (Location, Location) Pair(Location one, Location other) =>
        string.CompareOrdinal(one.Tiploc, other.Tiploc) < 0 ? (one, other) : (other, one);

    private static bool IsSimple(List<Location> way) => way.Distinct().Count() == way.Count;

    private static Dictionary<(Location, Location), int> RunningTimes(IEnumerable<TimingPoint[]> patterns) => patterns
        .SelectMany(points => points.Zip(points.Skip(1)))
        .Where(leg => leg.First.Location != leg.Second.Location)
        .GroupBy(leg => Pair(leg.First.Location, leg.Second.Location), leg => leg.Second.Arrival - leg.First.Departure)
        .ToDictionary(hop => hop.Key, hop => hop.Order().ElementAt(hop.Count() / 2));

    // No train leaves such a place for any that another train comes from.
    private static HashSet<Location> OneWayPlaces(List<TimingPoint[]> patterns)
    {
        HashSet<(Location From, Location To)> hops =
            [.. patterns.SelectMany(points => points.Zip(points.Skip(1), (from, to) => (from.Location, to.Location)))];
        var twoWay = hops.Where(hop => hops.Contains((hop.To, hop.From))).Select(hop => hop.From);
        return [.. hops.Select(hop => hop.To).Where(place => !place.IsStation).Except(twoWay)];
    }

    private static List<Step> Steps(TimingPoint[] points)
    {
        int[] legs = [.. points.Zip(points.Skip(1), (from, to) => Math.Max(1, to.Arrival - from.Departure))];
        var steps = points.Select((point, index) => new Step(point.Location, (double)legs[..index].Sum() / legs.Sum()));
        return Pair(points[0].Location, points[^1].Location).Item1 == points[0].Location
            ? [.. steps]
            : [.. steps.Reverse().Select(step => step with { Share = 1 - step.Share })];
    }

    // Each direction has signals of its own, and stopping trains may each leave out some halts. So no single schedule
    // need list all places. A witness that has the known places in another order is of another line.
    private static List<Step>? Merged(List<Step> known, List<Step> witness)
    {
        var order = witness.Select(step => known.FindIndex(one => one.Place == step.Place))
            .Where(at => at >= 0).ToList();
        if (!order.SequenceEqual(order.Order().Distinct()))
            return null;
        List<Step> merged = [.. known];
        int at = 0;
        foreach (var (index, step) in witness.Index())
        {
            if (merged.FindIndex(one => one.Place == step.Place) is >= 0 and int found)
            {
                at = found;
                continue;
            }

            at++;
            while (merged[at].Share < step.Share && !witness.Skip(index).Any(later => later.Place == merged[at].Place))
                at++;
            merged.Insert(at, step);
        }

        return merged;
    }

    // The result is the parts of a schedule whose ends another train lists one after the other, in a time that fits.
    // Where that train has places of its own between them, a station is a sign that the two lines are not the same.
    private IEnumerable<List<Step>> Witnesses(TimingPoint[] points)
    {
        for (int from = 0; from < points.Length - 2; from++)
        {
            int standing = 0;
            bool hasStation = false;
            for (int to = from + 2; to < Math.Min(points.Length, from + MostSkipped + 2); to++)
            {
                var between = points[to - 1];
                if (between.Passage.Reverses || points[to].Location == points[to - 2].Location)
                    break;
                standing += between.Departure > between.Arrival ? between.Departure - between.Arrival + CostOfStop : 0;
                hasStation |= between.Location.IsStation;
                var ends = Pair(points[from].Location, points[to].Location);
                bool isHop = _direct.TryGetValue(ends, out int seconds)
                    || (!hasStation && _bySignals.TryGetValue(ends, out seconds));
                if (isHop && seconds >= Fastest * (points[to].Arrival - points[from].Departure - standing))
                    yield return Steps(points[from..(to + 1)]);
            }
        }
    }

    private void Settle(List<List<Step>> seen)
    {
        var witnesses = seen.Select(Expanded).Where(steps => IsSimple(steps.ConvertAll(step => step.Place)))
            .OrderByDescending(steps => steps.Count).ToList();
        if (witnesses is not [var chain, ..])
            return;
        List<List<Step>> agreeing = [];
        foreach (var witness in witnesses)
        {
            if (Merged(chain, witness) is not { } merged)
                continue;
            chain = merged;
            agreeing.Add(witness);
        }

        var places = chain.ConvertAll(step => step.Place);
        if (!IsSimple(Expanded(places)))
            return;
        Set(places);
        foreach (var (from, to) in agreeing.SelectMany(witness => witness.Zip(witness.Skip(1))))
        {
            var part = places[places.IndexOf(from.Place)..(places.IndexOf(to.Place) + 1)];
            if (part.Count > 2 && !_ways.ContainsKey((from.Place, to.Place)) && IsSimple(Expanded(part)))
                Set(part);
        }
    }

    private void Set(List<Location> way)
    {
        _ways[(way[0], way[^1])] = way;
        _ways[(way[^1], way[0])] = [.. Enumerable.Reverse(way)];
    }

    private List<Location> Expanded(List<Location> places) =>
    [
        places[0],
        .. places.Zip(places.Skip(1)).SelectMany(
            hop => _ways.TryGetValue(hop, out var way) ? Expanded(way).Skip(1) : [hop.Second]),
    ];

    private List<Step> Expanded(List<Step> steps)
    {
        List<Step> expanded = [steps[0]];
        foreach (var (from, to) in steps.Zip(steps.Skip(1)))
        {
            var way = Expanded([from.Place, to.Place]);
            expanded.AddRange(way.Index().Skip(1).Select(place =>
                new Step(place.Item, double.Lerp(from.Share, to.Share, (double)place.Index / (way.Count - 1)))));
        }

        return expanded;
    }

    /// <param name="Share">How much of the running time between the two ends lies before the place.</param>
    private readonly record struct Step(Location Place, double Share);
}
