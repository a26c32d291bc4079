using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>A yard never holds more than its capacity, nor gives a unit that it lacks.</summary>
internal static class YardConstraints
{
    public static void Add(DayModel model)
    {
        var instance = model.Instance;
        foreach (var station in model.Stations)
        {
            if (instance.Prepared.Railway.Stations[station.Key].Yard is not { } yard)
                continue;
            foreach (var call in station)
            {
                model.Formula.Order(
                    TimeVariable.At(instance.EarliestFromYard(call.Row)), call.Departure, call.Starts.Takes(Link.Yard));
            }

            if (model.Area.IsRelaxation
                && instance.Prepared.RowsAt[station.Key].Any(row => MayUseYardUnseen(model, row)))
            {
                continue;
            }

            var fixedCalls = model.FixedRowsAt(station.Key).Where(row => model.Base[row].Link.Kind == LinkKind.Yard)
                .Select(row => model[row]);
            AddLevels(model.Formula, yard, [.. station.Concat(fixedCalls).SelectMany(call => MovesOf(instance, call))]);
        }
    }

    private static bool MayUseYardUnseen(DayModel model, CallIndex row) => model.Instance.LeavesOutCuts(row)
        || (!model.IsFree(row) && (model.Instance.MayEnd(row, Link.Yard) || model.Instance.MayStart(row, Link.Yard)));

    private static IEnumerable<Move> MovesOf(Instance instance, CallTerms call)
    {
        string stock = instance.Prepared.TrainOf(call.Row).StockInYard;
        if (call.Ends.Takes(Link.Yard) is { IsFalse: false } enters)
            yield return new(stock, call.Arrival + instance.YardStay(call.Row), true, enters);
        if (call.Starts.Takes(Link.Yard) is { IsFalse: false } leaves)
            yield return new(stock, call.Departure - instance.Policy.ShuntTime, false, leaves);
    }

    // Within one second entries come first, so a unit can leave as it enters but its room is free only a second later.
    private static void AddLevels(Formula formula, Yard yard, List<Move> moves)
    {
        var exits = moves.Where(move => !move.Enters).Select(move => move with { Time = move.Time + 1 });
        Limit(formula, Math.Max(0, yard.Capacity - yard.Spare.Values.Sum()), [.. moves.Where(move => move.Enters)],
            [
                .. exits,
            ]);
        foreach (var stock in moves.GroupBy(move => move.Stock))
        {
            int spare = yard.Spare.GetValueOrDefault(stock.Key);
            Limit(formula, spare, [.. stock.Where(move => !move.Enters)], [.. stock.Where(move => move.Enters)]);
        }
    }

    /// <summary>A supply, of units or of room for them, is not overdrawn at the time of any draw on it.</summary>
    private static void Limit(Formula formula, int supply, Move[] draws, Move[] refills)
    {
        if (draws.Length <= supply)
            return;
        var atLast = new Sum().Plus(supply);
        foreach (var refill in refills)
            atLast.Plus(refill.Happens);
        for (int d = 0; d < draws.Length; d++)
        {
            var time = draws[d].Time;
            var left = new Sum().Plus(supply - 1);
            foreach (var refill in refills)
                left.Plus(formula.All(refill.Happens, formula.InOrder((refill.Time, time))));
            foreach (var other in draws.Where((_, place) => place != d))
                left.Plus(formula.All(other.Happens, !formula.InOrder((time + 1, other.Time))), -1);
            formula.NotNegative(left, draws[d].Happens);
            atLast.Plus(draws[d].Happens, -1);
        }

        // The other constraints imply this one, but the linear relaxation does not see that.
        formula.NotNegative(atLast);
    }

    private sealed record Move(string Stock, TimeVariable Time, bool Enters, Literal Happens);
}
