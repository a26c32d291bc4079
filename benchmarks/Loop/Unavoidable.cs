using RailOps.Model;

namespace RailOps.Benchmarks.Loop;

/// <summary>
/// What a scenario would cost if each train had the railway to itself: its own delay, and at a blockade the cheaper of
/// waiting and cancelling just the legs that cannot run.
/// </summary>
internal static class Unavoidable
{
    public static double Cost(Railway railway, Scenario scenario)
    {
        var day = Day.Of(railway, scenario, new Plan());
        return TrainIndex.Range(0, railway.Trains.Count)
            .Sum(train => Math.Min(Alone(day, train, waits: true), Alone(day, train, waits: false)));
    }

    private static double Alone(Day day, TrainIndex train, bool waits)
    {
        var rows = day.Rows;
        var conditions = day.Conditions;
        var timetable = day.Railway.Timetable;
        var costs = day.Scenario.Policy.CostsOf(day.Railway.Trains[train]);
        double cost = 0;
        int ready = 0;
        for (var row = timetable.FirstRow(train); row < timetable.LastRow(train); row++)
        {
            int leaves = Math.Max(ready, conditions.EarliestDeparture(row));
            if (conditions.DisruptionsOn(row)?.Find(disruption =>
                conditions.Binds(disruption, row, leaves)) is Blockade blockade)
            {
                leaves = blockade.End.Seconds;
                if (!waits)
                {
                    cost = cost + costs.CancelledLeg;
                    ready = 0;
                    continue;
                }
            }

            int arrives = Math.Max(rows[row.Next].Arrival, leaves + conditions.LeastRun(row, leaves));
            cost += rows[row.Next].Call.Passes ? 0 : costs.ArrivalDelay * (arrives - rows[row.Next].Arrival);
            ready = arrives + (rows[row.Next].IsLast ? 0 : conditions.LeastDwell(row.Next));
        }

        return cost;
    }
}
