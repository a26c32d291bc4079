using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Offering;

/// <summary>
/// Finds the empty runs that a closure may call for. Units are left over, or wanted, where trains are cut. So each such
/// station gets paths to and from its nearest yard, and to the nearest other such station of its stock.
/// </summary>
internal sealed class EmptyRunOffers(Railway railway, Scenario scenario, Closures closures)
{
    /// <summary>
    /// A path can be used later than its time, but only once. So one is offered every so many seconds.
    /// </summary>
    private const int Interval = 1200;

    private const int LongestRun = 12;

    /// <summary>The calls of all these paths together. The soonest get in.</summary>
    private const int MostCalls = 3_000;

    private readonly TimetableRow[] _rows = railway.Timetable.Rows;

    public IEnumerable<Train> For(List<HinderedTrain> hindered)
    {
        var cuts = from train in hindered
                   let around = CutPlaces.Around(railway, train)
                   from row in (CallIndex[])[around.From, around.To]
                   let time = Math.Max(_rows[row].Arrival, _rows[row].Departure) + train.Late
                   group time by (_rows[row].Station, railway.Trains[_rows[row].Train].Stock);
        var places = cuts.ToList();

        // A run that brings a unit leaves so much sooner that the unit is there in time.
        var offers = from place in places
                     from way in WaysOf(place.Key.Station, place.Key.Stock, places.Select(other => other.Key))
                     let lead = way.Station == place.Key.Station ? way.Seconds + TurnTimeAt(way.Station) : 0
                     from time in Slots(Math.Max(0, place.Min() - lead), Math.Max(0, place.Max() - lead) + Interval)
                     orderby time
                     select (Way: way, place.Key.Stock, Time: time);
        int calls = 0;
        return offers.TakeWhile(offer => (calls += offer.Way.Legs + 1) <= MostCalls)
            .Select(offer => PathOf(offer.Way, offer.Stock, offer.Time));
    }

    /// <summary>The path for a pin, round the closures if there is such a way.</summary>
    public Train For(EmptyMove move)
    {
        var from = railway.Network.Find(move.From, "from");
        var to = railway.Network.Find(move.To, "to");
        var anyhow = new WayFinder(railway, scenario.Policy.TurnTime) { Stock = move.Stock };
        var way = Finder(move.Stock).From(from, StationIndex.None).Concat(anyhow.From(from, StationIndex.None))
            .First(found => found.Station == to);
        return PathOf(way, move.Stock, move.NotBefore.Seconds);
    }

    /// <summary>
    /// The path that takes a failed unit to the nearest yard that no pin forbids, unless it is at one or has none.
    /// </summary>
    public IEnumerable<Train> For(Standstill failure)
    {
        var row = failure.Withdrawn;
        var train = railway.Trains[_rows[row].Train];
        if (HasYard(_rows[row].Station))
            return [];
        var finder = new WayFinder(railway, scenario.Policy.TurnTime) { Stock = train.Stock };
        var toYards = finder.From(_rows[row].Station, _rows[row.Previous].Station).Where(way => HasYard(way.Station));
        return toYards.Index().Where(one => IsAllowed(_rows[row].Station, one.Item.Station)).Take(1)
            .Select(one => NewPaths.EmptyRun(
                railway, PathFacts.PathForFailed(train.Id, one.Index), train.Stock, one.Item.Ids(railway),
                _rows[row].Arrival));
    }

    /// <summary>
    /// The path that would take a stabled unit to the nearest yard that has room, or null if there is none.
    /// </summary>
    public Train? ForStabled(Day day, ShuntMove stabling)
    {
        string? stock = day.TrainOf(stabling.Row).Stock;
        var ways = Finder(stock).From(day.Rows[stabling.Row].Station, day.Rows[stabling.Row.Previous].Station);

        // The path takes its time from the timetable, so that it stays the same path however late the unit comes.
        int ready = day.Rows[stabling.Row].Arrival + TurnTimeAt(day.Rows[stabling.Row].Station);
        var allowed = ways.Where(way => IsAllowed(day.Rows[stabling.Row].Station, way.Station));
        return allowed.FirstOrDefault(way => HasRoom(way.Station)) is { } toYard ? PathOf(toYard, stock, ready) : null;

        bool HasRoom(StationIndex station) => railway.Stations[station].Yard is { } yard
            && yard.Capacity > yard.Spare.Values.Sum()
                + day.Shunts.Count(move =>
                    move.Direction == ShuntDirection.ToYard && day.Rows[move.Row].Station == station);
    }

    private static IEnumerable<int> Slots(int from, int until) =>
        Enumerable.Range(from / Interval, (until / Interval) - (from / Interval) + 1).Select(slot => slot * Interval);

    private int TurnTimeAt(StationIndex station) => scenario.Policy.TurnTimeAt(railway.Stations[station]);

    private bool HasYard(StationIndex station) => railway.Stations[station].Yard is { Capacity: > 0 };

    private bool IsAllowed(StationIndex from, StationIndex to) => !scenario.Pins.Any(pin =>
        pin is { Forbidden: true, Decision: EmptyMove move }
        && (move.From, move.To) == (railway.Stations[from].Id, railway.Stations[to].Id));

    private WayFinder Finder(string? stock) =>
        new(railway, scenario.Policy.TurnTime) { Stock = stock, MayRun = closures.IsOpen };

    private IEnumerable<FoundWay> WaysOf(
        StationIndex station, string? stock, IEnumerable<(StationIndex Station, string? Stock)> places)
    {
        var near = Finder(stock).From(station, StationIndex.None).TakeWhile(way => way.Legs <= LongestRun)
            .Where(way => IsAllowed(station, way.Station)).ToList();
        var toOther = near.Find(way => places.Contains((way.Station, stock)));
        var toYard = HasYard(station) ? null : near.Find(way => HasYard(way.Station));
        var fromYard = toYard is null
            ? null
            : Finder(stock).From(toYard.Station, StationIndex.None).FirstOrDefault(way => way.Station == station);
        return new[] { toYard, fromYard, toOther }.OfType<FoundWay>();
    }

    private Train PathOf(FoundWay way, string? stock, int leaves)
    {
        var stations = way.Ids(railway);
        uint hash = NewPaths.Hash([.. stations, stock ?? ""]) % 0x1000;
        string id = FormattableString.Invariant(
            $"empty-{stations[0]}-{stations[^1]}-{leaves / 3600:00}{leaves / 60 % 60:00}-{hash:x3}");
        return NewPaths.EmptyRun(railway, id, stock, stations, leaves);
    }
}
