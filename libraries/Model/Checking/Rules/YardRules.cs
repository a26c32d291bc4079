using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>A yard never holds more than its capacity, nor gives a unit that it lacks.</summary>
internal static class YardRules
{
    private const string FailedUnits = "\0";

    public static void Check(Day day, ViolationList findings)
    {
        List<ShuntMove> moves = [.. day.Shunts.Where(move => move.Direction != ShuntDirection.Stable)];

        // Within one second, entries come first.
        moves.Sort((one, other) => one.Time != other.Time ? one.Time - other.Time : one.Direction - other.Direction);
        var failed = day.Conditions.Standstills.Select(one => StandstillRules.LastCallOf(day, one)).ToHashSet();
        var unitsByYard = new Dictionary<string, Dictionary<string, int>>();
        foreach (var move in moves)
        {
            var station = day.StationOf(move.Row);
            if (station.Yard is not { } yard)
            {
                Report(findings, move, "there is no yard");
                continue;
            }

            if (!unitsByYard.TryGetValue(station.Id, out var units))
                unitsByYard[station.Id] = units = new(yard.Spare);
            // A failed unit takes up room, but is of no type that a train could be given.
            string stock = failed.Contains(move.Row) ? FailedUnits : day.TrainOf(move.Row).StockInYard;
            bool enters = move.Direction == ShuntDirection.ToYard;
            units[stock] = units.GetValueOrDefault(stock) + (enters ? 1 : -1);
            if (enters && units.Values.Sum() > yard.Capacity)
                Report(findings, move, $"the yard is full: it holds {yard.Capacity}");
            if (!enters && units[stock] < 0)
            {
                Report(findings, move, day.TrainOf(move.Row).Stock is not null ? $"the yard has no {stock} unit"
                    : stock == "" ? "the yard has no unit without a stock type"
                    : "without a stock type, an empty run can take only a unit that another has brought");
            }

            if (move.Time < day.Conditions.Now && !move.Committed)
                Report(findings, move, $"that is {day.Conditions.Now - move.Time} s before now, {day.Scenario.Now}");
        }
    }

    private static void Report(ViolationList findings, ShuntMove move, string cause)
    {
        string action = move.Direction == ShuntDirection.ToYard ? "sends its unit to" : "takes a unit from";
        findings.Add(
            RuleNames.Yard, move.Row,
            $"{action} the yard at {findings.Station(move.Row)} at {Clock(move.Time)}, but {cause}");
    }
}
