using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// Queues the trains that have passed their last chance to turn before a closure. The first waits at the last station,
/// and each of the others at the nearest one behind that has a platform left. Counting them all at the last station
/// would show an overload that no cut can mend, and hide the platforms that they really fill.
/// </summary>
internal static class TrappedTrains
{
    /// <summary>
    /// Sets the holds of the timing, which must have none yet, and gives the rows that these trains cannot but leave
    /// late.
    /// </summary>
    public static HashSet<CallIndex> Queue(Instance instance, FreeTiming timing)
    {
        HashSet<CallIndex> rows = [];
        var waiting = new List<(StationIndex Station, PlatformSet Platforms, int Until)>();
        foreach (var train in Find(instance, timing).OrderBy(train => train.Reaches))
        {
            var row = train.Closed;
            while (row > train.Position && IsFull(row, train.Reaches))
                row--;
            waiting.Add((instance.Rows[row].Station, PlatformsAt(row), train.Reopens));
            if (row < train.Closed)
                timing.Hold(row, train.Reopens);
            rows.UnionWith(CallIndex.Range(row, train.Closed - row + 1));
        }

        return rows;

        PlatformSet PlatformsAt(CallIndex row) =>
            instance.Facts[row].ArrivalPlatforms & instance.Facts[row].DeparturePlatforms;

        // A platform is left for the other direction, whose trains would otherwise find the way shut when the line
        // reopens.
        bool IsFull(CallIndex row, int time)
        {
            int platforms = instance.Prepared.StationOf(row).Platforms.Count;
            int taken = waiting.Count(other =>
                other.Station == instance.Rows[row].Station && other.Until > time
                    && PlatformsAt(row).Includes(other.Platforms));
            return platforms > 0 && taken >= Math.Max(1, Math.Min(PlatformsAt(row).Count, platforms - 1));
        }
    }

    private static IEnumerable<(CallIndex Position, CallIndex Closed, int Reaches, int Reopens)> Find(
        Instance instance, FreeTiming timing)
    {
        var timetable = instance.Prepared.Timetable;
        for (var train = TrainIndex.First;
            train < timetable.Trains.Count && instance.Request.Scenario.Disruptions.Count > 0; train++)
        {
            var position = timetable.FirstRow(train);
            while (instance.Facts[position].DeparturePast)
                position++;
            if (!instance.Rows[position].IsFirst && !instance.Facts[position].MustCancel
                && Trapped(position) is { } trapped)
            {
                yield return trapped;
            }
        }

        (CallIndex, CallIndex, int, int)? Trapped(CallIndex position)
        {
            int arrival = instance.Facts[position].EarliestArrival;
            for (var row = position; !instance.Rows[row].IsLast; row++)
            {
                if (!instance.Facts[row].MustRun && instance.Prepared.StationOf(row).CanTurn
                    && instance.Prepared.HasTurnback(row, row.Previous))
                {
                    return null;
                }

                int ready = Math.Max(arrival + instance.Facts[row].MinDwell, instance.Facts[row].EarliestDeparture);
                int departure = timing.Departure(row, ready, starts: false);
                if (departure > ready)
                    return (position, row, ready, departure);
                arrival = timing.Arrival(row, departure);
            }

            return null;
        }
    }
}
