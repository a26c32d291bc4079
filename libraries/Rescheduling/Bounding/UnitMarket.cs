using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Bounding;

/// <summary>
/// Where each train now ends and starts, and the pools of units in which that differs from the timetable.
/// </summary>
internal sealed class UnitMarket(Instance instance)
{
    /// <summary>
    /// A price first moves by the cost of this much delay, or by this share of a cancelled leg if that is more.
    /// </summary>
    private const double StepInSeconds = 300, StepInLegs = 0.1;

    private readonly UnitTransfer?[] _chosen = new UnitTransfer?[instance.Rows.Length];
    private readonly UnitPool?[] _poolOf = new UnitPool?[instance.Rows.Length];
    private readonly HashSet<UnitPool> _unsettled = [];

    /// <summary>The pool that a row belongs to. It is null while nothing there has a price.</summary>
    public UnitPool? PoolOf(CallIndex row) => _poolOf[row];

    /// <summary>Records how a train now ends or starts at a call, if it does.</summary>
    public void Choose(CallIndex row, UnitTransfer? handover)
    {
        if (instance.Facts[row].DeparturePast || handover == (_poolOf[row] is null ? AsPlanned(row) : _chosen[row]))
            return;
        _unsettled.Add(_poolOf[row] ?? Open(row));
        _chosen[row] = handover;
    }

    /// <param name="stale">Gets the trains whose prices have changed.</param>
    public void AdjustPrices(HashSet<TrainIndex> stale)
    {
        foreach (var pool in _unsettled.ToArray())
        {
            var (until, from) = pool.Adjust(_chosen);
            if (until == int.MinValue && from == int.MaxValue)
                _unsettled.Remove(pool);

            // Any call can be made late enough to meet a price that applies from some time on.
            foreach (var row in pool.Rows)
            {
                if (from != int.MaxValue || EarliestTime(row) <= until)
                    stale.Add(instance.Rows[row].Train);
            }
        }
    }

    private int EarliestTime(CallIndex row) =>
        instance.Rows[row].IsFirst ? instance.Facts[row].EarliestDeparture : instance.Facts[row].EarliestArrival;

    private UnitTransfer? AsPlanned(CallIndex row) => instance.Rows[row] switch
    {
        { IsFirst: true, Departure: var departure } => UnitTransfer.TurnBefore(instance, row, departure),
        { IsLast: true, Arrival: var arrival } => UnitTransfer.TurnAfter(instance, row, arrival),
        _ => null,
    };

    private UnitPool Open(CallIndex row)
    {
        string stock = instance.Prepared.TrainOf(row).Stock ?? "";
        var costs = instance.CostsOf(row);
        var pool = new UnitPool(
            Array.FindAll(
                instance.Prepared.RowsAt[instance.Rows[row].Station],
                other =>
                    !instance.Facts[other].DeparturePast && (instance.Prepared.TrainOf(other).Stock ?? "") == stock),
            Math.Max(StepInSeconds * costs.ArrivalDelay, StepInLegs * Math.Min(costs.CancelledLeg, costs.Shunt)));
        foreach (var member in pool.Rows)
        {
            _poolOf[member] = pool;
            _chosen[member] = AsPlanned(member);
        }

        return pool;
    }
}
