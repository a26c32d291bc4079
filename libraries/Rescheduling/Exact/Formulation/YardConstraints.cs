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
                model.Formula.Order(Moment.At(instance.EarliestFromYard(call.Row)), call.Departure, call.Starts.Takes(Link.Yard));
            if (model.Area.IsRelaxation && instance.Prepared.RowsAt[station.Key].Any(row => MayUseYardUnseen(model, row)))
                continue;
            var fixedCalls = model.FixedRowsAt(station.Key).Where(row => model.Base[row].Link.Kind == LinkKind.Yard)
                .Select(row => model[row]);
            AddLevels(model.Formula, yard, [.. station.Concat(fixedCalls).SelectMany(call => MovesOf(instance, call))]);
        }
    }

    private static bool MayUseYardUnseen(DayModel model, int row) => model.Instance.LeavesOutCuts(row)
        || (!model.IsFree(row) && (model.Instance.MayEnd(row, Link.Yard) || model.Instance.MayStart(row, Link.Yard)));

    // Times are in half seconds, because within one second entries come first.
    private static IEnumerable<Move> MovesOf(Instance instance, CallTerms call)
    {
        string stock = instance.Prepared.TrainOf(call.Row).Stock ?? "";
        if (call.Ends.Takes(Link.Yard) is { IsFalse: false } enters)
            yield return new(stock, new Sum().Plus(call.Arrival + instance.YardStay(call.Row), 2), 1, enters);
        if (call.Starts.Takes(Link.Yard) is { IsFalse: false } leaves)
            yield return new(stock, new Sum().Plus(call.Departure - instance.Policy.ShuntTime, 2).Plus(1), -1, leaves);
    }

    private static void AddLevels(Formula formula, Yard yard, List<Move> moves)
    {
        int room = Math.Max(0, yard.Capacity - yard.Spare.Values.Sum());
        if (moves.Count(move => move.Change > 0) > room)
            Limit(formula, moves, -1, room);
        foreach (var stock in moves.GroupBy(move => move.Stock))
        {
            int spare = yard.Spare.GetValueOrDefault(stock.Key);
            if (stock.Count(move => move.Change < 0) > spare)
                Limit(formula, [.. stock], 1, spare);
        }
    }

    /// <summary>A supply, of units or of room for them, that each move adds to or draws on, never runs out.</summary>
    private static void Limit(Formula formula, List<Move> moves, int sign, int supply)
    {
        formula.Reservoir(moves.Select(move => (move.Time, sign * move.Change, move.Happens)), -supply, moves.Count);

        // The reservoir implies this, but the linear relaxation does not see it.
        formula.NotNegative(moves.Aggregate(new Sum().Plus(supply), (level, move) => level.Plus(move.Happens, sign * move.Change)));
    }

    private sealed record Move(string Stock, Sum Time, int Change, Literal Happens);
}
