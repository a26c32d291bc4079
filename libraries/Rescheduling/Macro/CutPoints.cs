using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Macro;

/// <summary>Chooses the trains that the cut model may cancel parts of, and the rows where those parts may begin and end.</summary>
internal static class CutPoints
{
    // An opposing train this close in time is worth cancelling too, to balance the units.
    private const int PartnerReach = 2400;

    /// <param name="depth">How many stations that allow turning are offered on each side of the trouble.</param>
    public static SortedSet<int> Of(Instance instance, Draft plan, FreeRun freeRun, int depth)
    {
        SortedSet<int> points = [];
        HashSet<int> trains = [];
        var pinned = PinnedOtherwise(instance, plan).ToList();
        foreach (var (from, to) in freeRun.Obstructions.Select(cut => (cut.From, cut.To)).Concat(pinned))
        {
            Offer(from, to);
            foreach (var (start, end) in Opposing(instance, from, to))
                Offer(start, end);
        }

        // A duty that has lost its unit for good may find another far down the line, or hours later, or not at all.
        var timetable = instance.Prepared.Timetable;
        foreach (int orphan in pinned.Select(cut => Orphan(instance, cut.From, cut.To)))
        {
            for (int train = orphan; train >= 0; train = timetable.Next(train))
            {
                trains.Add(train);
                for (int row = timetable.FirstRow(train); row < timetable.LastRow(train); row++)
                    Add(row);
            }
        }

        foreach (int train in trains)
        {
            for (int row = timetable.FirstRow(train); row <= timetable.LastRow(train); row++)
            {
                bool inner = !instance.Rows[row].IsFirst && !instance.Rows[row].IsLast;
                if (!inner || plan[row].Arrives != plan[row].Departs
                    || instance.Facts[row].MustCancel != instance.Facts[row - 1].MustCancel)
                {
                    points.Add(row);
                }
            }
        }

        return points;

        void Offer(int from, int to)
        {
            trains.Add(instance.Rows[from].Train);
            for (int row = from, found = 0; found < depth && !instance.Rows[row].IsFirst && !instance.Facts[row].DeparturePast; row--)
                found += Add(row);
            for (int row = to, found = 0; found < depth && !instance.Rows[row].IsLast; row++)
                found += Add(row);
        }

        int Add(int row)
        {
            // Where no train may turn, a unit can still be stabled.
            if (FreeRun.CanReverse(instance, row) || instance.Prepared.StationOf(row).Yard is not null)
                points.Add(row);
            return FreeRun.CanReverse(instance, row) ? 1 : 0;
        }
    }

    // The legs that the plan runs or cancels against a pin, and the calls that it links against one.
    private static IEnumerable<(int From, int To)> PinnedOtherwise(Instance instance, Draft plan)
    {
        for (int row = 0; row < instance.Rows.Length; row++)
        {
            if (instance.Allows(row, plan[row]))
                continue;
            int from = row;
            while (plan[row].Departs && instance.Facts[row].MustCancel)
                row++;
            yield return (from, row);
            if (instance.Facts[from].Required.Row is >= 0 and int partner)
                yield return (partner, partner);
        }
    }

    // The train that is left without its timetabled unit by a cancellation that must be, or -1.
    private static int Orphan(Instance instance, int from, int to)
    {
        var (timetable, train) = (instance.Prepared.Timetable, instance.Rows[from].Train);
        if (to > from && instance.Rows[to].IsLast)
            return timetable.Next(train);
        return instance.Rows[from].IsFirst && timetable.Previous(train) is >= 0 and int bringing
            && instance.Facts[timetable.LastRow(bringing) - 1].MustCancel ? train : -1;
    }

    private static IEnumerable<(int From, int To)> Opposing(Instance instance, int from, int to)
    {
        var railway = instance.Prepared;
        foreach (int start in railway.RowsNear(instance.Rows[to].Station, railway.PlannedTime(from), PartnerReach).ToArray())
        {
            int end = start;
            if (instance.Facts[start].MustRun || railway.TrainOf(start).Stock != railway.TrainOf(from).Stock)
                continue;
            while (end - start < to - from && !instance.Rows[end].IsLast
                && instance.Rows[end + 1].Station == instance.Rows[to - (end - start) - 1].Station)
            {
                end++;
            }

            if (end - start == to - from && (end > start || instance.Rows[start].IsFirst))
                yield return (start, end);
        }
    }
}
