using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>Works out which new paths must run, which cannot, and how soon the others could.</summary>
internal static class PathFacts
{
    /// <summary>The id of the path that takes a failed unit to a yard, after the train that it was working.</summary>
    /// <param name="passedOver">How many nearer ways to a yard are forbidden.</param>
    public static string PathForFailed(string train, int passedOver = 0) =>
        passedOver == 0 ? $"empty-{train}-failed" : FormattableString.Invariant($"empty-{train}-failed{passedOver}");

    public static int DwellOn(PreparedRailway railway, Policy policy, CallIndex before, CallIndex here, CallIndex after)
    {
        var rows = railway.Rows;
        int? briefest = railway.Timetable.Ways.Dwell(rows[before].Station, rows[here].Station, rows[after].Station);
        int turnTime = policy.TurnTimeAt(railway.StationOf(here));
        return Math.Min(briefest ?? turnTime, turnTime);
    }

    /// <summary>A path is run whole or not at all, and a diversion only in place of its train's own legs.</summary>
    public static void Settle(PreparedRailway railway, Scenario scenario, PagedArray<CallFacts> facts)
    {
        var timetable = railway.Timetable;
        var certain = railway.NewPaths.Where(path => LegsOf(path).Any(leg => facts[leg].MustRun)).ToList();
        certain.ForEach(Require);
        foreach (var path in railway.NewPaths.Except(certain).Where(IsRuledOut))
        {
            foreach (var leg in LegsOf(path))
                facts.Edit(leg).MustCancel = true;
        }

        foreach (var standstill in Standstill.Of(scenario, railway.Railway, null).Where(one => one.Withdrawn.Exists))
        {
            var row = standstill.Withdrawn;
            facts.Edit(row).MustCancel |= !railway.Rows[row].IsLast && !facts[row].DeparturePast;
            string id = PathForFailed(railway.TrainOf(row).Id);
            foreach (var path in railway.NewPaths.Where(path =>
                timetable.Trains[path].Id.StartsWith(id, StringComparison.Ordinal)))
            {
                facts.Edit(timetable.LastRow(path)).LeavesService = true;
            }
        }

        IEnumerable<CallIndex> LegsOf(TrainIndex path) => timetable.CallsOf(path).SkipLast(1);

        void Require(TrainIndex path)
        {
            foreach (var leg in LegsOf(path).Where(leg => !facts[leg].MustCancel))
                facts.Edit(leg).MustRun = true;
            if (timetable.Trains[path].IsEmptyRun)
                return;
            var (from, to) = timetable.ReplacedBy(path);
            for (var leg = from; leg < to; leg++)
                facts.Edit(leg).MustCancel = true;
            var start = timetable.FirstRow(path);
            if (railway.Rows[from].IsFirst || facts[from.Previous].MustCancel || facts[from].Committed
                || facts[start].Committed)
            {
                return;
            }

            facts.Edit(from.Previous).MustRun = true;
            facts.Edit(from).Required = Link.Turn(start);
            facts.Edit(start).Required = Link.Turn(from);
        }

        bool IsRuledOut(TrainIndex path)
        {
            var costs = scenario.Policy.CostsOf(timetable.Trains[path]);
            if (LegsOf(path).Any(leg => facts[leg].MustCancel))
                return true;
            if (timetable.Trains[path].IsEmptyRun)
                return costs.EmptyRun is null;
            var (from, to) = timetable.ReplacedBy(path);
            return costs.Diversion is null
                || CallIndex.Range(from, to - from).Any(leg => facts[leg].MustRun || facts[leg].MustCancel)
                || timetable.DiversionsOf(timetable.Original(path)).Intersect(certain).Any();
        }
    }

    /// <summary>
    /// A diversion leaves no sooner than its train could, and every path is then as quick as it can be.
    /// </summary>
    public static void Time(PreparedRailway railway, int now, PagedArray<CallFacts> facts)
    {
        var timetable = railway.Timetable;
        foreach (var path in railway.NewPaths)
        {
            var first = timetable.FirstRow(path);
            var last = timetable.LastRow(path);
            int time = facts[timetable.Original(first)].EarliestDeparture;
            for (var row = first; row < last; row++)
            {
                ref var leaving = ref facts.Edit(row);
                if (!leaving.DepartureFixed)
                    leaving.EarliestDeparture = Later(leaving.EarliestDeparture, railway.Rows[row].Departure, time);
                time = leaving.EarliestDeparture + leaving.MinRun;
                ref var arriving = ref facts.Edit(row.Next);
                if (row.Next == last && !railway.Rows[last].IsEmptyRun)
                    time = Math.Max(time, facts[timetable.Original(last)].EarliestArrival);
                if (!arriving.ArrivalFixed)
                    arriving.EarliestArrival = Later(arriving.EarliestArrival, railway.Rows[row.Next].Arrival, time);
                time = arriving.EarliestArrival + arriving.MinDwell;
            }
        }

        // A path's own times are no bound, but a later one that a delay, a hold or a forecast has set is.
        int Later(int earliest, int planned, int time) =>
            Math.Min(ServiceTime.MaxValue.Seconds, Math.Max(earliest > planned ? earliest : now, time));
    }
}
