using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Bounding;

/// <summary>
/// The cheapest way for one train to run, wait or be cancelled on each leg with no other in its way, at the market's
/// prices for units. Call by call it keeps the arrivals that no other beats in both time and cost.
/// </summary>
internal sealed class LoneTrain(Instance instance, UnitMarket market)
{
    private readonly List<(CallIndex Row, UnitTransfer Handover, int Previous)> _handovers = [];
    private readonly List<int> _departures = [];
    private List<Way> _arrivals = [], _nextArrivals = [];

    /// <summary>Tells the market where the train ends and starts, and returns its cost with the prices.</summary>
    public double Plan(TrainIndex train)
    {
        var first = instance.Prepared.Timetable.FirstRow(train);
        var last = instance.Prepared.Timetable.LastRow(train);
        _handovers.Clear();
        _arrivals.Clear();
        var absent = new Way(0, 0, false, -1);
        for (var row = first; row <= last; row++)
        {
            ref readonly var facts = ref instance.Facts[row];
            _nextArrivals.Clear();
            if (row < last && !facts.MustCancel)
            {
                foreach (var arrival in _arrivals)
                    GoOn(row, arrival);
                if (double.IsFinite(absent.Cost))
                    Start(row, absent);
            }

            if (facts.MustRun)
            {
                absent = absent with { Cost = double.PositiveInfinity };
            }
            else
            {
                foreach (var arrival in _arrivals)
                    absent = End(row, arrival, absent);
                absent = absent with { Cost = absent.Cost + (row < last ? instance.CostsOf(row).CancelledLeg : 0) };
            }

            (_arrivals, _nextArrivals) = (_nextArrivals, _arrivals);
        }

        int next = absent.LastHandover;
        for (var row = last; row >= first; row--)
        {
            bool here = next >= 0 && _handovers[next].Row == row;
            market.Choose(row, here ? _handovers[next].Handover : null);
            if (here)
                next = _handovers[next].Previous;
        }

        return absent.Cost;
    }

    /// <summary>The cheaper of ending here and a known way not to leave this call.</summary>
    private Way End(CallIndex row, Way arrival, Way known)
    {
        var (handover, price) = Cheaper(
            row, UnitTransfer.TurnAfter(instance, row, arrival.Time),
            UnitTransfer.ShuntAfter(instance, row, arrival.Time));
        double ending = ArrivalCosts.OfDelay(instance, row, arrival.Time) + instance.CostOfCutting(row, arrives: true);
        double cost = arrival.Cost + price + ending;
        return cost < known.Cost ? new Way(0, cost, false, Note(row, handover, arrival)) : known;
    }

    private void Start(CallIndex row, Way absent)
    {
        ListDepartures(row, instance.Facts[row].EarliestDeparture, market.PoolOf(row));
        double cost = absent.Cost + instance.CostOfCutting(row, arrives: false);
        foreach (int departure in _departures)
        {
            var (handover, price) = Cheaper(
                row, UnitTransfer.TurnBefore(instance, row, departure),
                UnitTransfer.ShuntBefore(instance, row, departure));
            if (double.IsFinite(price))
                Run(row, new Way(departure, cost + price, false, Note(row, handover, absent)), starts: true);
        }
    }

    private void GoOn(CallIndex row, Way arrival)
    {
        ref readonly var facts = ref instance.Facts[row];
        double cost = arrival.Cost
            + (instance.Rows[row].Call.Passes ? 0 : ArrivalCosts.OfDelay(instance, row, arrival.Time));
        if (!facts.MustSkip)
            Leave(row, arrival with { Time = arrival.Time + facts.MinDwell, Cost = cost });
        if (facts.MaySkip)
            Leave(row, arrival with { Cost = cost + (instance.CostsOf(row).SkippedStop ?? 0) });
    }

    private void Leave(CallIndex row, Way ready)
    {
        ListDepartures(row, ready.Time, null);
        foreach (int departure in _departures)
            Run(row, ready with { Time = departure }, starts: false);
    }

    /// <summary>Waiting pays only until a disruption ends or a price drops.</summary>
    private void ListDepartures(CallIndex row, int ready, UnitPool? pool)
    {
        ref readonly var facts = ref instance.Facts[row];
        int earliest = facts.DepartureFixed ? facts.EarliestDeparture : Math.Max(ready, facts.EarliestDeparture);
        _departures.Clear();
        _departures.Add(earliest);
        if (facts.DepartureFixed)
            return;
        foreach (var restriction in instance.RestrictionsOn(row))
        {
            if (restriction.End > earliest)
                _departures.Add(restriction.End);
        }

        for (int i = 0; i < pool?.Balances.Count; i++)
        {
            var balance = pool.Balances[i];
            int drop = balance.OfStarts ? balance.Time + 1 : balance.Time;
            if (balance.Price > 0 && drop > earliest && drop < UnitPool.Never)
                _departures.Add(drop);
        }
    }

    private void Run(CallIndex row, Way leaving, bool starts)
    {
        bool inside = instance.Facts[row].DeparturePast;
        foreach (var restriction in instance.RestrictionsOn(row))
        {
            bool blocks = restriction is { Kind: RestrictionKind.Blockade, OpenTracks: 0 };
            bool runsOn = blocks && leaving.Inside && restriction.Stretch.Contains(instance.Rows[row.Previous].Section);
            bool closes = restriction.Kind == RestrictionKind.ClosedAhead
                || (restriction.Kind == RestrictionKind.ClosedHere && starts);
            if ((closes || (blocks && !runsOn)) && restriction.Covers(leaving.Time))
                return;
            inside |= runsOn || (blocks && leaving.Time < restriction.Start);
        }

        ref readonly var next = ref instance.Facts[row.Next];
        int arrival = Math.Max(
            next.EarliestArrival, next.ArrivalFixed ? 0 : leaving.Time + instance.RunAt(row, leaving.Time));
        int late = instance.Rows[row].Call.Passes ? 0 : Math.Max(0, leaving.Time - instance.Rows[row].Departure);
        double cost = (late * instance.CostsOf(row).DepartureDelay)
            + ArrivalCosts.OfLongDelay(instance, row.Next, arrival);
        Keep(new Way(arrival, leaving.Cost + cost, inside, leaving.LastHandover));
    }

    private void Keep(Way way)
    {
        for (int i = _nextArrivals.Count - 1; i >= 0; i--)
        {
            if (_nextArrivals[i].Beats(way))
                return;
            if (way.Beats(_nextArrivals[i]))
                _nextArrivals.RemoveAt(i);
        }

        _nextArrivals.Add(way);
    }

    private (UnitTransfer Handover, double Price) Cheaper(CallIndex row, UnitTransfer? turn, UnitTransfer? shunt)
    {
        double turning = PriceOf(row, turn);
        double shunting = PriceOf(row, shunt);
        return turning <= shunting ? (turn.GetValueOrDefault(), turning) : (shunt.GetValueOrDefault(), shunting);
    }

    private double PriceOf(CallIndex row, UnitTransfer? handover) =>
        handover is { } possible ? market.PoolOf(row)?.PriceOf(possible) ?? possible.Cost : double.PositiveInfinity;

    private int Note(CallIndex row, UnitTransfer handover, Way before)
    {
        _handovers.Add((row, handover, before.LastHandover));
        return _handovers.Count - 1;
    }

    /// <summary>A way to get this far.</summary>
    /// <param name="Inside">
    /// The train may be on a blocked stretch that it entered in time, and so be allowed to run on.
    /// </param>
    private readonly record struct Way(int Time, double Cost, bool Inside, int LastHandover)
    {
        public bool Beats(Way other) => Time <= other.Time && Cost <= other.Cost && (Inside || !other.Inside);
    }
}
