using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Circulation;

/// <summary>One way for a unit that is free at a node of the <see cref="UnitNetwork"/> to leave it.</summary>
internal readonly record struct UnitArc(int Head, double Cost, Edit Edit);

/// <summary>
/// The ways in which the units of a <see cref="RoughPlan"/> could be used otherwise: the residual network of their
/// flow. A free unit can run a cancelled leg or take a new link. It can also displace another unit, which is then free
/// in its turn, or stay behind, which cancels the leg that it came by. Every cycle is thus a change that keeps all
/// units in balance. Arcs are worked out when asked for.
/// </summary>
/// <remarks>
/// The nodes are each row's arrival and departure, numbered like its events; one for each stock, for all that lies
/// outside its duties; and one for each slot of each yard's pools.
/// </remarks>
internal sealed class UnitNetwork
{
    /// <summary>
    /// A unit is offered so many departures that it would delay, so many that it is in time for, and so many that lack
    /// theirs.
    /// </summary>
    private const int LateTurns = 3, TimelyTurns = 5, DistantTurns = 5;

    /// <summary>Weighted minutes of overload beyond which nothing is gained by counting on.</summary>
    private const double HopelessOverload = 5_000;

    private const int MostLateness = 3600, LongestIdle = 6 * 3600;

    /// <summary>A unit is offered the empty runs that are due within so many seconds of when it is ready.</summary>
    private const int EmptyRunReach = 1800;

    private readonly Instance _instance;
    private readonly RoughPlan _plan;
    private readonly DraftCall[] _calls;
    private readonly FreeTiming _timing;
    private readonly PlatformCapacity _platforms;
    private readonly YardLevels _yards;
    private readonly Region _region;
    private readonly DivertibleStretches _divertible;
    private readonly ILookup<StationIndex, CallIndex> _emptyRunsFrom;
    private readonly int _firstOutside, _firstYard;
    private readonly ReusableList<UnitArc> _arcs = new();
    private readonly SeededRandom _random;
    private Replacing _replacing;

    public UnitNetwork(Instance instance, RoughPlan plan, Region region, SeededRandom random)
    {
        _instance = instance;
        _plan = plan;
        _calls = plan.Calls;
        _timing = plan.Timing;
        _platforms = plan.Platforms;
        _yards = plan.Yards;
        _region = region;
        _divertible = new DivertibleStretches(instance);
        _emptyRunsFrom = instance.Prepared.NewPaths.Select(instance.Prepared.Timetable.FirstRow)
            .Where(start => instance.Rows[start].IsEmptyRun && !instance.Facts[start].MustCancel)
            .ToLookup(start => instance.Rows[start].Station);
        _random = random;
        _firstOutside = 2 * _calls.Length;
        _firstYard = _firstOutside + instance.Prepared.Stocks.Count;
        Nodes = _firstYard + (_yards.Pools.Count * _yards.Slots);
    }

    /// <summary>
    /// Where a turning unit takes over another's train: which of their two stays give way to the new one. That depends
    /// on the rest of the cycle, so each way of counting hides some good cycles and makes others look too good. It is
    /// drawn anew for each list of arcs.
    /// </summary>
    private enum Replacing
    {
        OwnStay,
        DisplacedStay,
        Both,
    }

    public int Nodes { get; }

    /// <summary>The arcs that leave a node. They are valid only until the next call.</summary>
    public ReadOnlySpan<UnitArc> ArcsFrom(int node)
    {
        _arcs.Count = 0;
        _replacing = (Replacing)_random.Next((int)Replacing.Both + 1);
        if (node >= _firstYard)
            ListYardArcs(_yards.Pools[(node - _firstYard) / _yards.Slots], (node - _firstYard) % _yards.Slots);
        else if (node >= _firstOutside)
            ListOutsideArcs(stock: node - _firstOutside);
        else if (Events.IsDeparture(node))
            ListDepartureArcs(Events.RowOf(node));
        else
            ListArrivalArcs(Events.RowOf(node));
        _timing.Steps += 2;
        return _arcs.Items;
    }

    public int NodeOf(YardLevels.Pool pool, int slot) => _firstYard + (pool.Number * _yards.Slots) + slot;

    /// <summary>Where units of the row's stock come from before their duties, and go after them.</summary>
    public int OutsideOf(CallIndex row) => _firstOutside + _instance.Prepared.Stocks.OfRow(row);

    public bool IsOutside(int node) => node >= _firstOutside && node < _firstYard;

    private void ListDepartureArcs(CallIndex row)
    {
        if (_instance.Rows[row].IsLast)
            return;
        ref readonly var call = ref _calls[row];
        if (!call.Departs)
        {
            bool isAvoided = _plan.Assumptions.AvoidsDiversions && _instance.Rows[row].IsDiversion;
            if (!_instance.Facts[row].MustCancel && (!isAvoided || _instance.Facts[row].MustRun))
                Add(Events.Arrival(row.Next), CostOfRunning(row), Edit.Nothing with { Leg = row });
        }
        else if (call.Link.Kind is LinkKind.Through or LinkKind.Turn)
        {
            var from = call.Arrives ? row : call.Link.Row;
            Add(Events.Arrival(from), -CostOfPresentLink(from), Edit.Nothing);
        }
        else
        {
            int source = call.Link.Kind == LinkKind.Yard
                ? NodeOf(_yards.PoolOf(row)!, _yards.SlotOut(call.Departure))
                : OutsideOf(row);
            Add(source, -CostOfPresentLink(row), Edit.Nothing);
        }
    }

    private void ListArrivalArcs(CallIndex row)
    {
        if (_instance.Rows[row].IsFirst)
            return;
        ref readonly var call = ref _calls[row];
        if (call.Arrives && !_instance.Facts[row.Previous].MustRun)
            Add(Events.Departure(row.Previous), -CostOfRunning(row.Previous), Edit.Nothing with { Leg = row.Previous });
        if ((!call.Arrives && _instance.Facts[row.Previous].MustCancel)
            || !(_region.Contains(row) || _plan.Changed.Contains(row) || _instance.Rows[row].IsNewPath))
        {
            return;
        }

        int arrival = call.Arrives ? call.Arrival : _timing.Arrival(row.Previous, UsualDeparture(row.Previous));
        if (!_instance.Rows[row].IsLast && call.Link.Kind != LinkKind.Through && _instance.MayGoThrough(row))
            OfferLink(row, row, arrival);

        // The same link again is a way to another platform.
        if (call is { Arrives: true, Link.Kind: LinkKind.Through or LinkKind.Turn } && _platforms.IsRigid(row))
            OfferLink(row, call.Departs ? row : call.Link.Row, arrival);
        if ((call.Departs && !call.Arrives) || _instance.Facts[row].MustRun)
            return;
        if (!_divertible.MayEndAt(row) && _instance.Facts[row].Required.Kind == LinkKind.None)
            return;
        OfferEnd(row, Link.Terminus, arrival);
        OfferEnd(row, Link.Yard, arrival);
        OfferEnd(row, Link.Stable, arrival);
        OfferTurns(row, arrival);
    }

    private void OfferTurns(CallIndex row, int arrival)
    {
        var railway = _instance.Prepared;
        var planned = railway.UsualLink(row).Row;
        var required = _instance.Facts[row].Required.Row;
        var announced = _instance.StartingPlan[row].Link.Row;
        OfferTurn(row, planned, arrival);
        if (required != planned)
            OfferTurn(row, required, arrival);
        if (announced != planned && announced != required)
            OfferTurn(row, announced, arrival);
        if (railway.NewPaths is not [])
            OfferPaths(row, planned, arrival);
        if (!railway.StationOf(row).CanTurn && !_instance.Rows[row].IsLast)
            return;

        CallIndex[] rows = railway.RowsAt[_instance.Rows[row].Station];
        int ready = arrival + _instance.TurnTimeAt(row);
        int middle = railway.FirstAtOrAfter(_instance.Rows[row].Station, ready);
        int stock = railway.Stocks.OfRow(row);
        int late = 0;
        int timely = 0;
        int distant = 0;
        for (int place = middle - 1;
            place >= 0 && late < LateTurns && railway.PlannedTime(rows[place]) > ready - MostLateness; place--)
        {
            late += IsNew(rows[place]) && OfferTurn(row, rows[place], arrival) ? 1 : 0;
        }

        for (int place = middle; place < rows.Length && distant < DistantTurns; place++)
        {
            var to = rows[place];
            if (railway.PlannedTime(to) > ready + LongestIdle)
                break;
            if (timely < TimelyTurns)
                timely += IsNew(to) && OfferTurn(row, to, arrival) ? 1 : 0;
            else if (_calls[to] is { Departs: true, Arrives: false })
                distant += IsNew(to) && OfferTurn(row, to, arrival) ? 1 : 0;
        }

        bool IsNew(CallIndex to) =>
            railway.Stocks.OfRow(to) == stock && to != planned && to != required && to != announced
            && (!_instance.Rows[to].IsNewPath || (_calls[to].Departs && railway.Timetable.Original(to) != planned));
    }

    // Paths are offered besides the trains that a unit could work, so that they do not crowd those out.
    private void OfferPaths(CallIndex row, CallIndex planned, int arrival)
    {
        var railway = _instance.Prepared;
        var timetable = railway.Timetable;
        foreach (var call in (ReadOnlySpan<CallIndex>)[row, planned])
        {
            foreach (var path in call.IsNone ? [] : timetable.DiversionsOf(_instance.Rows[call].Train))
            {
                if (timetable.Original(timetable.FirstRow(path)) == call)
                    OfferTurn(row, timetable.FirstRow(path), arrival);
            }
        }

        int ready = Math.Max(arrival, _instance.Facts[row].StandsUntil);
        foreach (var start in _emptyRunsFrom[_instance.Rows[row].Station])
        {
            bool isNear = Math.Abs(_instance.Facts[start].EarliestDeparture - ready) < EmptyRunReach;
            bool isWanted = _plan.Assumptions.WeighsEmptyRuns || _calls[start].Departs
                || _calls[row].Link.Kind == LinkKind.Stable;
            bool isOffered = (isNear && isWanted) || _instance.Facts[row].LeavesService;
            if (isOffered && railway.Stocks.OfRow(start) == railway.Stocks.OfRow(row))
                OfferTurn(row, start, arrival);
        }
    }

    // The result is false if the unit may not work that train.
    private bool OfferTurn(CallIndex from, CallIndex to, int arrival)
    {
        if (to.IsNone || to == from || !MayStartAt(to) || _calls[from].Link.Row == to || !_instance.MayTurn(from, to))
            return false;
        OfferLink(from, to, arrival);
        return true;
    }

    // A train that ends at a row cannot also start there. One that runs through can, if its leg before is cancelled.
    private bool MayStartAt(CallIndex row) => !_instance.Rows[row].IsLast
        && (_divertible.MayStartAt(row) || _instance.Facts[row].Required.Kind != LinkKind.None)
            && (!_calls[row].Arrives || (_calls[row].Departs && !_instance.Facts[row.Previous].MustRun));

    private void OfferLink(CallIndex from, CallIndex to, int arrival)
    {
        var (onward, back) = from == to ? (Link.Through, Link.Through) : (Link.Turn(to), Link.Turn(from));
        int ready = _timing.Ready(to, back, arrival);
        if (_instance.Facts[to].DepartureFixed && ready > _instance.Facts[to].EarliestDeparture)
            return;
        int departure = _timing.Departure(to, ready, starts: from != to);
        double cost = CostOfLink(from, onward, arrival, departure);
        var edit = new Edit(CallIndex.None, from, to, onward.Kind);
        Offer(to, departure, cost, edit, _platforms.Arriving(from, onward, arrival, departure));
    }

    private void OfferStart(CallIndex row, Link link)
    {
        if (_calls[row].Link == link || !MayStartAt(row) || !_instance.MayStart(row, link))
            return;
        int departure = _timing.Departure(row, _timing.Ready(row, link, 0), starts: true);
        double cost = _plan.Prices.OfLink(row, link, arrives: false) - _plan.Prices.OfUnused(row);
        Offer(row, departure, cost, new Edit(CallIndex.None, CallIndex.None, row, link.Kind), _platforms.Starting(
            row, link, departure));
    }

    private void Offer(CallIndex to, int departure, double cost, Edit edit, in UnitStop stop)
    {
        int head = Events.Departure(to);
        int usual = UsualDeparture(to);
        if (edit.From != to && _calls[to].Arrives)
        {
            head = Events.Departure(to.Previous);
            edit = edit with { Leg = to.Previous };
            cost -= CostOfPresentLink(to) + CostOfRunning(to.Previous);
        }

        cost += _plan.Assumptions.KnockOn * _timing.CostOfShift(to, departure, usual);
        var owner = OwnerOfStay(to);
        bool another = edit.From.Exists && edit.From != owner;
        var ownStay = another && _calls[edit.From].Arrives ? _platforms.NeedOf(_calls, edit.From) : default;
        var displaced = _calls[to].Departs || edit.From == to ? _platforms.NeedOf(_calls, owner) : default;
        if (another && edit.From != to && _calls[to].Link.Kind == LinkKind.Turn
            && _calls[edit.From].Link.Kind == LinkKind.Turn)
        {
            if (_replacing == Replacing.OwnStay)
                displaced = default;
            if (_replacing == Replacing.DisplacedStay)
                ownStay = default;
        }

        AddWithStop(head, cost, edit, stop, ownStay, displaced);
    }

    private void OfferEnd(CallIndex row, Link link, int arrival)
    {
        if (_calls[row].Link == link || !_instance.MayEnd(row, link)
            || (link.Kind == LinkKind.Yard && !_yards.Admits(row, arrival)))
        {
            return;
        }

        int head = link.Kind == LinkKind.Yard && !_instance.Facts[row].LeavesService
            ? NodeOf(_yards.PoolOf(row)!, _yards.SlotIn(row, arrival))
            : OutsideOf(row);
        var present = _calls[row].Arrives ? _platforms.NeedOf(_calls, row) : default;
        var stop = _platforms.Arriving(row, link, arrival, 0);
        AddWithStop(
            head, CostOfLink(row, link, arrival, 0), new Edit(CallIndex.None, row, CallIndex.None, link.Kind), stop,
            present, default);
    }

    private void AddWithStop(
        int head, double cost, Edit edit, in UnitStop stop, in PlatformNeed gone, in PlatformNeed alsoGone)
    {
        _timing.Steps += 2;
        var need = _platforms.Place(stop, gone, alsoGone);
        double overload = _platforms.Extra(need, gone, alsoGone, HopelessOverload);
        if (_platforms.IsRigid(stop.Row) && need.Period.Until > 0)
            edit = edit with { Platform = (short)need.Platform };
        Add(head, cost + (_plan.PriceOfOverload * overload), edit);
    }

    private void ListOutsideArcs(int stock)
    {
        foreach (var row in _region.EndsOfDuty(stock))
        {
            if (_instance.Rows[row].IsFirst)
                OfferStart(row, Link.Terminus);
            else if (_calls[row].Link == Link.Terminus)
                OfferRelease(row);
        }

        foreach (var row in _plan.Changed.Members)
        {
            bool idle = _calls[row] is { Arrives: true, Departs: false, Link.Kind: LinkKind.None or LinkKind.Stable };
            if (idle && OutsideOf(row) == _firstOutside + stock)
                OfferRelease(row);
        }

        foreach (var pool in _yards.Pools)
        {
            if (pool.Stock == stock && pool.Units[^1] > 0 && _region.Has(pool.Station))
                Add(NodeOf(pool, _yards.Slots - 1), 0, Edit.Nothing);
        }

        _timing.Steps += _plan.Changed.Members.Length / 16;
    }

    private void ListYardArcs(YardLevels.Pool pool, int slot)
    {
        if (_yards.Keeps(pool, slot))
            Add(slot == _yards.Slots - 1 ? _firstOutside + pool.Stock : NodeOf(pool, slot + 1), 0, Edit.Nothing);
        if (slot > 0 && pool.Units[slot - 1] > 0)
            Add(NodeOf(pool, slot - 1), 0, Edit.Nothing);
        foreach (var row in pool.PutAway)
        {
            if (_yards.SlotIn(row, _calls[row].Arrival) == slot)
                OfferRelease(row);
        }

        var railway = _instance.Prepared;
        int first = slot == 0 ? 0 : railway.FirstAtOrAfter(pool.Station, _yards.FirstDepartureOf(slot));
        int end = railway.FirstAtOrAfter(pool.Station, _yards.FirstDepartureOf(slot + 1));
        foreach (var row in railway.RowsAt[pool.Station].AsSpan(first..end))
        {
            if (!_instance.Facts[row].DeparturePast && railway.Stocks.OfRow(row) == pool.Stock && _region.Contains(row)
 && _yards.PoolOf(row)!.Number == pool.Number)
            {
                OfferStart(row, Link.Yard);
            }
        }
    }

    // The unit that ends its work at the row is free for more.
    private void OfferRelease(CallIndex row)
    {
        if (_instance.Facts[row].Required.Kind == LinkKind.None || _calls[row].Link.Kind == LinkKind.None)
            Add(Events.Arrival(row), -CostOfPresentLink(row), Edit.Nothing);
    }

    private void Add(int head, double cost, Edit edit) => _arcs.Add(new UnitArc(head, cost, edit));

    private CallIndex OwnerOfStay(CallIndex row) =>
        _calls[row] is { Arrives: false, Link.Kind: LinkKind.Turn } call && !_instance.IsSplit(call.Link.Row, row)
            ? call.Link.Row
            : row;

    private int UsualDeparture(CallIndex row) =>
        _calls[row].Departs ? _calls[row].Departure : _timing.Departure(row, 0, starts: false);

    // This is what the leg costs by running, beyond what it costs by being cancelled.
    private double CostOfRunning(CallIndex leg)
    {
        int departure = UsualDeparture(leg);
        int arrival = _timing.Arrival(leg, departure);
        _timing.Steps++;
        return _plan.Prices.OfLeg(leg, runs: true) - _plan.Prices.OfLeg(leg, runs: false)
            + (_plan.Assumptions.KnockOn * _timing.CostOfLeg(leg, departure, arrival, _instance.Rows[leg.Next].IsLast))
            + (_plan.PriceOfOverload * _plan.Tracks.Extra(leg, departure, arrival, _calls[leg].Departs));
    }

    // The cost covers the link of a call that arrives, and the link's other end.
    private double CostOfLink(CallIndex row, Link link, int arrival, int departure)
    {
        var prices = _plan.Prices;
        double cost = prices.OfLink(row, link, arrives: true) - prices.OfUnused(row)
            + prices.OfStanding(row, link, arrival, departure) + _plan.PriceOfParting(row, link);
        if (link.Kind == LinkKind.Turn)
        {
            cost += prices.OfLink(link.Row, Link.Turn(row), arrives: false) - prices.OfUnused(link.Row);
            cost += _plan.PriceOfParting(link.Row, Link.Turn(row));
        }

        return cost;
    }

    private double CostOfPresentLink(CallIndex row)
    {
        ref readonly var call = ref _calls[row];
        double cost = call.Arrives
            ? CostOfLink(
                row, call.Link, call.Arrival, _calls[call.Link.Kind == LinkKind.Turn ? call.Link.Row : row].Departure)
            : _plan.Prices.OfLink(row, call.Link, arrives: false) - _plan.Prices.OfUnused(row);
        var stay = _platforms.NeedOf(_calls, row);
        _timing.Steps++;
        return cost + (_plan.PriceOfOverload * _platforms.Extra(stay, stay, default));
    }
}
