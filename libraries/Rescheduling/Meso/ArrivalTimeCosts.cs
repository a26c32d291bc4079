using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// What arrivals pay besides their plain delay: for a long delay, and for ending late. Arrivals alike share a time
/// cost.
/// </summary>
/// <param name="earlier">Those that the graph had for another instance, if any.</param>
internal sealed class ArrivalTimeCosts(Instance instance, EventGraph graph, ArrivalTimeCosts? earlier)
{
    private readonly Dictionary<Terms, int> _numbers = earlier?._numbers ?? new() { [default] = 0 };

    // Nearly every arrival has the terms of the one before it.
    private Terms _lastTerms;
    private int _lastNumber;

    /// <summary>The number of the graph's time cost for arriving at the row.</summary>
    public int Of(CallIndex row, bool ends, int ownDelay)
    {
        var costs = instance.CostsOf(row);
        long longDelay = Prices.Of(instance.LongDelayPrice(row));
        long atDestination = ends ? Prices.Of(costs.DestinationDelay) : 0;
        var terms = new Terms(
            longDelay,
            longDelay == 0 ? 0 : instance.Policy.DelayAllowance + ownDelay,
            atDestination,
            atDestination == 0 ? 0 : costs.DestinationThreshold);
        if (terms == _lastTerms)
            return _lastNumber;
        if (!_numbers.TryGetValue(terms, out _lastNumber))
            _numbers[terms] = _lastNumber = graph.AddTimeCost(terms.ToTimeCost());
        _lastTerms = terms;
        return _lastNumber;
    }

    /// <summary>
    /// Lets a train off its own delays. Which of them count depends on the legs that run, so call it once those are
    /// laid.
    /// </summary>
    public void ForgiveOwnDelays(TrainIndex train)
    {
        if (instance.OwnDelays.Of(train) is [])
            return;
        var timetable = instance.Prepared.Timetable;
        for (var row = timetable.FirstRow(train).Next; row <= timetable.LastRow(train); row++)
        {
            int timeCost = Runs(row.Previous) ? Of(row, EndsAt(row), instance.OwnDelays.Before(row, Runs)) : 0;
            var arrival = graph.EventAt(Events.Arrival(row));
            if (timeCost != arrival.TimeCost)
                graph.SetEvent(Events.Arrival(row), arrival.Earliest, arrival.Weight, timeCost);
        }
    }

    private bool EndsAt(CallIndex row) =>
        !Runs(row) && !instance.Prepared.IsJoin(row, Events.RowOf(graph.ActivityAt(Ids.Stay(row)).To));

    private bool Runs(CallIndex leg) => graph.ActivityAt(Ids.Leg(leg)).Exists;

    private readonly record struct Terms(long LongDelay, int Allowance, long AtDestination, int Threshold)
    {
        public TimeCost ToTimeCost()
        {
            List<Charge> charges = [];
            if (LongDelay > 0)
                charges.Add(new Charge(Allowance, 0, LongDelay));
            if (AtDestination > 0)
                charges.Add(new Charge(Threshold, AtDestination * Threshold, AtDestination));
            return new TimeCost(int.MaxValue, [.. charges], 0) { FromDue = true };
        }
    }
}
