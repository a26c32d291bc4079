using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Bounding;

/// <summary>One way for a piece of a train to end or start, as the balance of units at the station sees it.</summary>
/// <param name="Asks">An end must find a start to take its unit; a start must find an end to bring one.</param>
/// <param name="Offers">It can be what another asks for.</param>
/// <param name="Time">When the unit is ready after an end, or when a start departs.</param>
internal readonly record struct UnitTransfer(bool IsEnd, bool Asks, bool Offers, double Cost, int Time)
{
    /// <summary>Ending in a turn, or at the end of a duty. Null if the call does not allow it.</summary>
    public static UnitTransfer? TurnAfter(Instance instance, CallIndex row, int arrival)
    {
        ref readonly var facts = ref instance.Facts[row];
        var planned = instance.Prepared.Timetabled[row].Link;
        int ready = Ready(instance, row, arrival);
        if (facts.Required.Kind == LinkKind.Turn || instance.IsUntracked(row))
            return new(true, false, false, 0, arrival);
        if (!instance.Rows[row].IsLast)
        {
            return MayTurnAt(instance, row) ? new(true, true, true, instance.CostsOf(row).Turn, ready)
                : null;
        }

        if (planned.Row.IsNone)
            return new(true, false, !instance.IsGone(row), 0, ready);

        // A train that has left took its planned unit, unless a decision says otherwise.
        if (instance.Facts[planned.Row] is { DeparturePast: true, Required.Kind: LinkKind.None })
            return new(true, false, false, 0, arrival);
        ready = Math.Min(ready, arrival + instance.Rows[planned.Row].Departure - instance.Rows[row].Arrival);
        return new(true, IsSameStock(instance, row, planned.Row), true, 0, ready);
    }

    /// <summary>Ending in the yard, from where the unit may come back, or stabled.</summary>
    public static UnitTransfer ShuntAfter(Instance instance, CallIndex row, int arrival)
    {
        bool hasYard = instance.Prepared.StationOf(row).Yard is not null;
        double standing = hasYard ? 0 : ArrivalCosts.OfStabling(instance, row, arrival);
        return new(true, false, hasYard, instance.CostsOf(row).Shunt + standing, Ready(instance, row, arrival));
    }

    /// <summary>Starting from a turn, or at the start of a duty. Null if the call does not allow it.</summary>
    public static UnitTransfer? TurnBefore(Instance instance, CallIndex row, int departure)
    {
        var planned = instance.Prepared.Timetabled[row].Link;
        if (instance.Facts[row].DeparturePast || instance.Facts[row].Required.Kind == LinkKind.Turn
            || instance.IsUntracked(row))
        {
            return new(false, false, false, 0, departure);
        }

        if (!instance.Rows[row].IsFirst)
            return MayTurnAt(instance, row) ? new(false, true, true, 0, departure) : null;
        return new(false, planned.Row.Exists && IsSameStock(instance, row, planned.Row), true, 0, departure);
    }

    /// <summary>
    /// Starting from the yard, which is taken never to run out of a stock that it has spare. Null without a yard.
    /// </summary>
    public static UnitTransfer? ShuntBefore(Instance instance, CallIndex row, int departure)
    {
        if (instance.Prepared.StationOf(row).Yard is not { } yard)
            return null;
        bool noneSpare = yard.Spare.GetValueOrDefault(instance.Prepared.TrainOf(row).Stock ?? "") == 0;
        return new(false, noneSpare, false, instance.CostsOf(row).Shunt, departure);
    }

    /// <summary>The soonest that a unit can leave again, by a turn or through a yard.</summary>
    private static int Ready(Instance instance, CallIndex row, int arrival) =>
        arrival + Math.Min(instance.TurnTimeAt(row), 2 * instance.Policy.ShuntTime);

    private static bool IsSameStock(Instance instance, CallIndex row, CallIndex other) =>
        instance.Prepared.TrainOf(row).Stock == instance.Prepared.TrainOf(other).Stock;

    // A unit can go on to an empty run, or come from one, without a place to turn.
    private static bool MayTurnAt(Instance instance, CallIndex row)
    {
        var railway = instance.Prepared;
        var station = instance.Rows[row].Station;
        return railway.StationOf(row).CanTurn || Array.Exists(railway.NewPaths, path =>
            instance.Rows[railway.Timetable.FirstRow(path)].Station == station
            || instance.Rows[railway.Timetable.LastRow(path)].Station == station);
    }
}
