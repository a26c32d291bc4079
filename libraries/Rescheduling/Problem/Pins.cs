using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// While both happen, the second row departs at least <paramref name="Gap"/> seconds after an event of the first.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct PinnedOrder(CallIndex First, CallIndex Second, int Gap, EventKind After);

/// <summary>
/// Narrows the calls' choices to the committed, fixed and forbidden decisions and the trains that may be touched.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class Pins
{
    private readonly PreparedRailway _railway;
    private readonly PagedArray<CallFacts> _facts;
    private readonly Draft _reference;
    private readonly HashSet<(CallIndex Row, Link Link, bool Arrives)> _forbidden = [];
    private readonly HashSet<TrainIndex>? _touchable;

    public Pins(PreparedRailway railway, Request request, Draft reference, PagedArray<CallFacts> facts)
    {
        _railway = railway;
        _facts = facts;
        _reference = reference;
        foreach (var decision in request.Scenario.Committed)
            Fix(decision, committed: true);
        var byPlace = request.Scenario.Pins.ToLookup(pin => pin.Decision is PlatformUse or TrackUse);
        foreach (var pin in byPlace[false])
            Apply(pin);
        FixPatterns(request.Scenario);

        // Platforms and tracks follow, since the pins before tell by which way a train goes.
        foreach (var pin in byPlace[true])
            Apply(pin);

        // Turns and shunts come last, since the other decisions tell at which of its visits to a station a train is
        // cut.
        foreach (var decision in request.Scenario.Committed)
            FixLink(decision, committed: true);
        foreach (var pin in request.Scenario.Pins.Where(pin => !pin.Forbidden))
            FixLink(pin.Decision, committed: false);

        PathFacts.Settle(railway, request.Scenario, facts);
        FindCircularOrders();
        if (request.Touchable is { } touchable)
        {
            _touchable = touchable.Select(id => railway.Timetable.Find(id, "touchable")).ToHashSet();
            for (var row = CallIndex.First; row < facts.Length; row++)
            {
                if (!MayTouch(railway.Rows[row].Train))
                    Freeze(row, reference[row]);
            }
        }

        // Facts contradict each other only where somebody has decided something.
        if (request.Scenario.Committed.Count + request.Scenario.Pins.Count > 0 || _touchable is not null)
            FindContradictions();
    }

    /// <summary>The same pins on a copy of their facts, in which some trains are held to a valid plan.</summary>
    public Pins(Pins original, PagedArray<CallFacts> facts, Draft plan, IEnumerable<TrainIndex> frozen)
    {
        _railway = original._railway;
        _reference = original._reference;
        _forbidden = original._forbidden;
        _touchable = original._touchable;
        _facts = facts;
        Orders = original.Orders;
        foreach (var train in frozen)
        {
            for (var row = _railway.Timetable.FirstRow(train); row <= _railway.Timetable.LastRow(train); row++)
                Freeze(row, plan[row]);
        }
    }

    public List<PinnedOrder> Orders { get; } = [];

    /// <summary>Trains whose pins contradict each other or the past. There is no plan if there are any.</summary>
    public SortedSet<TrainIndex> Contradicted { get; } = [];

    public bool MayTouch(TrainIndex train) => _touchable?.Contains(_railway.Timetable.Original(train)) != false;

    public bool Forbids(CallIndex row, Link link, bool arrives) =>
        _forbidden.Count > 0 && _forbidden.Contains((row, link, arrives));

    private void FindContradictions()
    {
        for (var row = CallIndex.First; row < _facts.Length; row++)
        {
            ref readonly var call = ref _facts[row];
            if ((call.MustRun && call.MustCancel) || (call.MustSkip && !call.MaySkip) || MakesForbiddenTurn(row)
                || (call.MustRunAlone && call.MustStayCoupled))
            {
                Contradicted.Add(_railway.Rows[row].Train);
            }
        }
    }

    private bool MakesForbiddenTurn(CallIndex row) =>
        _facts[row] is { MayNotTurn: true, Required.Kind: LinkKind.Turn, Committed: false }
        && row > 0 && _facts[row.Previous].MustRun && _facts[row].Required != _railway.Timetabled[row].Link;

    private void Apply(Pin pin)
    {
        if (pin.Forbidden)
            Forbid(pin.Decision);
        else
            Fix(pin.Decision, committed: false);
    }

    private void Fix(Decision decision, bool committed)
    {
        switch (decision)
        {
            case Cancellation cut:
                foreach (var leg in cut.Legs(_railway.Railway))
                    _facts.Edit(leg).MustCancel = true;
                break;
            case UntrackedUnit unit when committed:
                Require(unit.Row(_railway.Railway), Link.Terminus, unit.Event == EventKind.Arrival, committed);
                break;
            case PlatformUse use:
                FixPlatform(use);
                break;
            case TrackUse use:
                FixTrack(use);
                break;
            case DepartureOrder order:
                AddOrder(order.Station, order.First, order.Second, gap: 1);
                break;
            case HeldConnection connection:
                AddOrder(connection.Station, connection.From, connection.To, connection.Seconds, EventKind.Arrival);
                break;
            case SkippedStop skip when committed:
                ref var skipped = ref _facts.Edit(Row(skip.Train, skip.Station, null));
                skipped.MustSkip = skipped.MaySkip;
                break;
            case SkippedStop skip:
                var stop = Row(skip.Train, skip.Station, null);
                _facts.Edit(stop).MustSkip = true;
                if (_facts[stop].MaySkip)
                    _facts.Edit(stop).MustRun = _facts.Edit(stop.Previous).MustRun = true;
                break;
            case Diversion diversion when diversion.PathOn(_railway.Railway) is { Exists: true } path:
                foreach (var leg in _railway.Timetable.CallsOf(path).SkipLast(1))
                    _facts.Edit(leg).MustRun = true;
                break;
            case Diversion diversion:
                Contradicted.Add(_railway.Timetable.Find(diversion.Train, "train"));
                break;
            case EmptyMove move:
                RequireEmptyRun(move);
                break;
            case AddedStop added:
                RequireStop(Row(added.Train, added.Station, null));
                break;
            case RunningAlone portion:
                foreach (var leg in OpenLegsOf(portion))
                    _facts.Edit(leg).MustRunAlone = true;
                break;
        }
    }

    private void FixLink(Decision decision, bool committed)
    {
        if (decision is Turn turn)
        {
            var from = Visit(turn.From, turn.Station, EventKind.Arrival, link => TurnsWith(link, turn.To));
            var to = Visit(turn.To, turn.Station, EventKind.Departure, link => TurnsWith(link, turn.From));
            Require(from, Link.Turn(to), arrives: true, committed);
            Require(to, Link.Turn(from), arrives: false, committed);
        }
        else if (decision is Shunt shunt)
        {
            var row = Visit(shunt.Train, shunt.Station, shunt.Event, link => link.Stated == LinkOf(shunt));
            Require(row, LinkOf(shunt), shunt.Event == EventKind.Arrival, committed);
        }

        bool TurnsWith(Link link, string train) =>
            link.Kind == LinkKind.Turn && (_railway.TrainOf(link.Row).Id == train || OwnTrainOf(link.Row).Id == train);
    }

    /// <summary>
    /// The call that a turn or shunt means. Of those where the train can still be cut, it is the one where the starting
    /// plan makes it, or else one where the train has to be cut, or else the first.
    /// </summary>
    private CallIndex Visit(string train, string station, EventKind kind, Func<Link, bool> isMeant)
    {
        bool arrives = kind == EventKind.Arrival;
        return Visits(train, station, kind)
            .MaxBy(row => (IsPossible(row), IsAsInReference(row), IsCertain(row), IsCutOff(row)));

        bool IsPossible(CallIndex row) => !_facts[arrives ? row.Previous : row].MustCancel
            && (IsTerminus(row) || !_facts[arrives ? row : row.Previous].MustRun)
            && (_facts[row].Required == Link.None || isMeant(_facts[row].Required));
        bool IsAsInReference(CallIndex row) => _reference[row].Arrives == arrives && isMeant(_reference[row].Link);
        bool IsCertain(CallIndex row) =>
            _facts[arrives ? row.Previous : row].MustRun && (IsTerminus(row) || IsCutOff(row));
        bool IsCutOff(CallIndex row) => !IsTerminus(row) && _facts[arrives ? row : row.Previous].MustCancel;
        bool IsTerminus(CallIndex row) => arrives ? _railway.Rows[row].IsLast : _railway.Rows[row].IsFirst;
    }

    private void Forbid(Decision decision)
    {
        switch (decision)
        {
            case Cancellation cut:
                foreach (var leg in cut.Legs(_railway.Railway))
                    _facts.Edit(leg).MustRun = true;
                break;
            case Turn turn:
                foreach (var from in Visits(turn.From, turn.Station, EventKind.Arrival))
                {
                    foreach (var to in Visits(turn.To, turn.Station, EventKind.Departure))
                        Exclude(from, Link.Turn(to), arrives: true);
                }

                break;
            case Shunt shunt:
                foreach (var visit in Visits(shunt.Train, shunt.Station, shunt.Event))
                    Exclude(visit, LinkOf(shunt), shunt.Event == EventKind.Arrival);
                break;
            case PlatformUse use:
                foreach (var row in CallsMeant(use.Train, use.Station, null))
                {
                    _facts.Edit(row).ArrivalPlatforms = _facts[row].ArrivalPlatforms.Without(PlatformOf(row, use));
                    _facts.Edit(row).DeparturePlatforms = _facts[row].DeparturePlatforms.Without(PlatformOf(row, use));
                    RuleOutIfImpassable(row);
                }

                break;
            case TrackUse use:
                foreach (var leg in CallsMeant(use.Train, use.Station, EventKind.Departure))
                {
                    _facts.Edit(leg).Tracks &= ~(1 << use.Track);
                    RuleOutIfImpassable(leg);
                }

                break;
            case DepartureOrder order:
                AddOrder(order.Station, order.Second, order.First, gap: 0);
                break;
            case Turning turning:
                foreach (var arrival in _railway.RowsAt[_railway.Railway.Network.Find(turning.Station, "station")])
                    _facts.Edit(arrival).MayNotTurn |= turning.Concerns(OwnTrainOf(arrival));
                break;
            case SkippedStop skip:
                _facts.Edit(Row(skip.Train, skip.Station, null)).MaySkip = false;
                break;
            case Diversion diversion:
                ForbidPaths(path => path.Replaces is not null && Diversion.Of(path) == diversion);
                break;
            case Diverting any:
                ForbidPaths(path =>
                    path.Replaces is { } replaced && any.Concerns(_railway.Railway.FindTrain(replaced.Train)!));
                break;
            case EmptyMove move:
                ForbidPaths(move.Concerns);
                break;
            case AddedStop added:
                _facts.Edit(Row(added.Train, added.Station, null)).MayAddStop = false;
                break;
            case RunningAlone portion:
                foreach (var leg in OpenLegsOf(portion).SelectMany(_railway.Timetable.Formations.Of))
                    _facts.Edit(leg).MustStayCoupled = true;
                break;
        }
    }

    private void FixPlatform(PlatformUse use)
    {
        foreach (var row in _railway.Railway.PinnedCalls(use.Train, use.Station, null))
        {
            // A train has its platform from its own call wherever it comes or leaves by its own way.
            var call = _railway.Rows[row] switch
            {
                { IsFirst: true } => HoldWay(row, EventKind.Departure),
                { IsLast: true } => HoldWay(row, EventKind.Arrival),
                _ => row,
            };
            KeepPlatform(call, PlatformOf(call, use));
            _facts.Edit(call).MustUse |= _railway.TrainOf(call).Id == use.Train;
            RuleOutIfImpassable(call);
        }
    }

    private void FixTrack(TrackUse use)
    {
        foreach (var row in _railway.Railway.PinnedCalls(use.Train, use.Station, EventKind.Departure))
        {
            var leg = HoldWay(row, EventKind.Departure);
            _facts.Edit(leg).Tracks &= 1 << use.Track;
            _facts.Edit(leg).MustRun |= _railway.TrainOf(leg).Id == use.Train;
            RuleOutIfImpassable(leg);
        }
    }

    private void AddOrder(
        string station, string first, string second, int gap, EventKind after = EventKind.Departure) => Orders.AddRange(
            from one in CallsMeant(first, station, after)
            from other in CallsMeant(second, station, EventKind.Departure)
            select new PinnedOrder(one, other, gap, after));

    // Only a cancellation could satisfy orders that form a circle, and nobody who asks for an order means that.
    private void FindCircularOrders()
    {
        Dictionary<CallIndex, int> place = [];
        for (int pass = 0; pass <= Orders.Count; pass++)
        {
            foreach (var (first, second, gap, _) in Orders.Where(order => order.After == EventKind.Departure))
            {
                if (place.GetValueOrDefault(first) + gap <= place.GetValueOrDefault(second))
                    continue;
                if (pass == Orders.Count)
                    Contradicted.UnionWith([_railway.Rows[first].Train, _railway.Rows[second].Train]);
                place[second] = place.GetValueOrDefault(first) + gap;
            }
        }
    }

    private void Freeze(CallIndex row, DraftCall call)
    {
        ref var facts = ref _facts.Edit(row);
        if (call.Arrives && !facts.ArrivalPast)
            FreezeTime(row, ref facts.EarliestArrival, ref facts.ArrivalFixed, call.Arrival);
        if (call.Departs && !facts.DeparturePast)
        {
            FreezeTime(row, ref facts.EarliestDeparture, ref facts.DepartureFixed, call.Departure);
            facts.MustRun = true;
            facts.Tracks &= 1 << call.Track;
        }

        facts.MustCancel |= !call.Departs && !_railway.Rows[row].IsLast;
        facts.MaySkip &= call.Skip;
        facts.MayAddStop = facts.MustAddStop = call.AddsStop;
        facts.MustSkip |= call.Skip && !facts.ArrivalPast;
        if (!facts.ArrivalPast && !facts.DeparturePast)
            KeepPlatform(row, call.Platform);
        if (call.Link.Kind is not (LinkKind.None or LinkKind.Through))
            Require(row, call.Link, call.Arrives, facts.Committed);
    }

    private void FreezeTime(CallIndex row, ref int earliest, ref bool isFixed, int time)
    {
        if (time < earliest)
            Contradicted.Add(_railway.Rows[row].Train);
        earliest = time;
        isFixed = true;
    }

    private void Require(CallIndex row, Link link, bool arrives, bool committed)
    {
        if ((_facts[row].Required != Link.None && _facts[row].Required != link) || Forbids(row, link, arrives))
            Contradicted.Add(_railway.Rows[row].Train);
        _facts.Edit(row).Required = link;
        _facts.Edit(row).Committed |= committed;
        _facts.Edit(arrives ? row.Previous : row).MustRun = true;

        // A train that is cut at an end of its diversion does not run its own leg on the other side.
        var own = link.Kind == LinkKind.Turn && link.Row == _railway.Timetable.Original(row)
            ? row
            : _railway.Timetable.Original(row);
        if (arrives ? !_railway.Rows[own].IsLast : !_railway.Rows[own].IsFirst)
            _facts.Edit(arrives ? own : own.Previous).MustCancel = true;
    }

    private void Exclude(CallIndex row, Link link, bool arrives)
    {
        _forbidden.Add((row, link, arrives));
        if (_facts[row].Required == link)
            Contradicted.Add(_railway.Rows[row].Train);
    }

    private void KeepPlatform(CallIndex row, int platform)
    {
        _facts.Edit(row).ArrivalPlatforms &= PlatformSet.Of(platform);
        _facts.Edit(row).DeparturePlatforms &= PlatformSet.Of(platform);
    }

    private CallIndex Row(string train, string station, EventKind? having) =>
        _railway.Timetable.FindRow(train, station, having);

    private int PlatformOf(CallIndex row, PlatformUse use) =>
        Array.IndexOf(_railway.Labels[_railway.Rows[row].Station], use.Platform);

    private static Link LinkOf(Shunt shunt) => shunt.Direction == ShuntDirection.Stable ? Link.Stable : Link.Yard;
}
