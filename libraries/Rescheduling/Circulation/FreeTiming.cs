using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// When a unit would arrive and leave if it had the railway to itself, and what its lateness would cost.
/// </summary>
/// <param name="calls">The plan by row, which says what runs and where each unit goes next.</param>
internal sealed class FreeTiming(Instance instance, DraftCall[] calls)
{
    /// <summary>Lateness that outlasts so many calls is not followed further.</summary>
    private const int LongestWalk = 120;

    private readonly TimetableRow[] _rows = instance.Rows;
    private readonly PagedArray<CallFacts> _facts = instance.Facts;
    private readonly int[] _heldUntil = new int[calls.Length];

    /// <summary>The calls that walks have passed, as a measure of work.</summary>
    public long Steps { get; set; }

    /// <summary>Keeps the train from leaving a row before a time, as if the line ahead were closed.</summary>
    public void Hold(CallIndex row, int until) => _heldUntil[row] = until;

    /// <summary>The departure from a row with a unit that is ready then, once the line ahead is open.</summary>
    /// <param name="starts">Whether the train, or a piece of it, starts there.</param>
    public int Departure(CallIndex row, int ready, bool starts)
    {
        ref readonly var facts = ref _facts[row];
        if (facts.DepartureFixed)
            return facts.EarliestDeparture;
        int time = Math.Max(ready, Math.Max(facts.EarliestDeparture, _heldUntil[row]));
        var restrictions = instance.RestrictionsOn(row);
        for (bool moved = restrictions.Length > 0; moved;)
        {
            moved = false;
            foreach (var restriction in restrictions)
            {
                if (!restriction.Covers(time) || !Closes(restriction, row, starts))
                    continue;
                time = restriction.End;
                moved = true;
            }
        }

        return time;
    }

    /// <summary>The arrival at the next row of a leg that departs then.</summary>
    public int Arrival(CallIndex leg, int departure)
    {
        ref readonly var next = ref _facts[leg.Next];
        return next.ArrivalFixed
            ? next.EarliestArrival
            : Math.Max(next.EarliestArrival, departure + instance.RunAt(leg, departure));
    }

    /// <summary>When the unit that a link brings to a row can leave it.</summary>
    /// <param name="arrival">Of the unit, if the link is a turn or the train runs through.</param>
    public int Ready(CallIndex row, Link link, int arrival)
    {
        int ready = link.Kind switch
        {
            LinkKind.Through => arrival + _facts[row].MinDwell,
            LinkKind.Turn => instance.TurnTime(link.Row, row) is { } turnTime ? arrival + turnTime : 0,
            LinkKind.Yard => instance.EarliestFromYard(row),
            _ => 0,
        };
        bool needsNotice = instance.Notice.StartsFrom > ready
            && instance.Notice.IsNewStart(row, new DraftCall(0, 0, 0, 0, false, link));
        return needsNotice ? instance.Notice.StartsFrom : ready;
    }

    /// <summary>The price of the delays at both ends of a leg.</summary>
    public double CostOfLeg(CallIndex leg, int departure, int arrival, bool ends)
    {
        int late = arrival - _rows[leg.Next].Arrival;
        int lateOut = departure - _rows[leg].Departure;
        if (late <= 0 && lateOut <= 0)
            return 0;
        var costs = instance.CostsOf(leg.Next);
        double cost = lateOut > 0 && !_rows[leg].Call.Passes ? instance.CostsOf(leg).DepartureDelay * lateOut : 0;
        if (late > 0 && (ends || !_rows[leg.Next].Call.Passes))
            cost += costs.ArrivalDelay * late;
        if (ends && late >= costs.DestinationThreshold)
            cost += costs.DestinationDelay * late;
        return late > instance.Policy.DelayAllowance ? cost + CostOfLongDelay(leg.Next, late) : cost;
    }

    /// <summary>
    /// How much more the delays of a unit cost if it leaves a row at one time instead of another. It follows the plan's
    /// links, and a train's cancelled legs as if they ran.
    /// </summary>
    public double CostOfShift(CallIndex row, int departure, int usual)
    {
        double cost = 0;
        bool planned = calls[row].Departs;
        for (int step = 0; departure != usual && step < LongestWalk; step++)
        {
            int arrival = Arrival(row, departure);
            int usualArrival = Arrival(row, usual);
            planned |= calls[row].Departs;
            bool ends = _rows[row.Next].IsLast || (planned && !calls[row.Next].Departs);
            cost += CostOfLeg(row, departure, arrival, ends) - CostOfLeg(row, usual, usualArrival, ends);
            Steps++;

            var from = row.Next;
            var onward = planned ? calls[from].Link : instance.Prepared.Timetabled[from].Link;
            if (ends && onward.Kind != LinkKind.Turn)
                break;
            row = ends ? onward.Row : from;
            var link = ends ? Link.Turn(from) : Link.Through;
            departure = Departure(row, Ready(row, link, arrival), ends);
            usual = Departure(row, Ready(row, link, usualArrival), ends);
        }

        return cost;
    }

    private double CostOfLongDelay(CallIndex row, int late)
    {
        int own = instance.OwnDelays.Of(_rows[row].Train) is [] ? 0 : OwnDelayBefore(row);
        return instance.LongDelayPrice(row) * Math.Max(0, late - own - instance.Policy.DelayAllowance);
    }

    private int OwnDelayBefore(CallIndex row) =>
        instance.OwnDelays.Before(row, leg => leg == row.Previous || calls[leg].Departs);

    private bool Closes(Restriction restriction, CallIndex row, bool starts) => restriction.Kind switch
    {
        RestrictionKind.Blockade => restriction.OpenTracks == 0 && (starts || !IsInside(row, restriction)),
        RestrictionKind.ClosedHere => starts,
        _ => restriction.Kind == RestrictionKind.ClosedAhead,
    };

    // A train that had entered the stretch before it was blocked may run on.
    private bool IsInside(CallIndex row, Restriction blockade)
    {
        for (var leg = row.Previous; !_rows[leg.Next].IsFirst && calls[leg].Departs
            && blockade.Stretch.Contains(_rows[leg].Section); leg--)
        {
            if (_facts[leg].DeparturePast || calls[leg].Departure < blockade.Start)
                return true;
        }

        return false;
    }
}
