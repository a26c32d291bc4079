namespace RailOps.Model;

/// <summary>Counts a day's measures and delays, and adds up what they cost.</summary>
internal static class Pricing
{
    public static Verdict Price(Day day)
    {
        var policy = day.Scenario.Policy;
        var timetable = day.Railway.Timetable;
        int cancelledLegs = 0;
        int lateArrivals = 0;
        int maxArrivalDelay = 0;
        int platformChanges = 0;
        int skippedStops = 0;
        int turns = 0;
        int longestHold = 0;
        int wastedLegs = 0;
        long arrivalDelay = 0;
        long openLineHold = 0;
        long longDelay = 0;
        long standing = 0;
        var imposed = new ImposedDelays(day);
        double cost = 0;
        for (var train = TrainIndex.First; train < day.Listed.Length; train++)
        {
            if (!day.Listed[train])
                continue;
            for (var row = timetable.FirstRow(train); row <= timetable.LastRow(train); row++)
            {
                var costs = policy.CostsAt(timetable, row);
                int late = day.ArrivalDelay(row);
                int held = day.Held(row);
                int cancelled = day.IsCancelled(row) ? 1 : 0;
                int moved = PaysForPlatform(day, row) ? 1 : 0;
                int skipped = day.Skip[row] ? 1 : 0;
                cost +=
                    (late * costs.ArrivalDelay)
                    + (day.DepartureDelay(row) * costs.DepartureDelay)
                    + (held * costs.OpenLineHold)
                    + (cancelled * costs.CancelledLeg)
                    + (moved * costs.PlatformChange)
                    + (day.Skip[row] ? day.PriceOfSkipping(row) ?? 0 : 0);
                int overdue = Math.Max(0, imposed.At(row) - policy.DelayAllowance) * LegsBehind(timetable, row);
                int wasted = day.WastedLegs(row);
                cost += (overdue * costs.LongDelay) + (wasted * costs.WastedLeg);
                longDelay += overdue;
                wastedLegs += wasted;
                longestHold = Math.Max(longestHold, held);
                cost += day.Rows[row].IsEmptyRun && day.Leaves(row) ? costs.EmptyLeg : 0;
                cost += day.Rows[row].Call.Passes && day.AddedStops.Contains(row) ? costs.AddedStop : 0;
                int stands = day.Rows[row].IsNewPath && day.Arrives(row) && day.Leaves(row)
                    ? day.Departure[row] - day.Arrival[row]
                    : 0;
                cost += stands * costs.Standing;
                standing += stands;
                cost += day.Ends(row) && late >= costs.DestinationThreshold ? late * costs.DestinationDelay : 0;
                arrivalDelay += late;
                lateArrivals += Math.Sign(late);
                maxArrivalDelay = Math.Max(maxArrivalDelay, late);
                openLineHold += held;
                cancelledLegs += cancelled;
                platformChanges += moved;
                skippedStops += skipped;
            }
        }

        foreach (var link in day.Links)
        {
            if (link.Planned)
                continue;
            turns++;
            cost += policy.CostsOf(day.TrainOf(link.ArrivalRow)).Turn;
            cost += DisplacesUnit(day, link) ? policy.Costs.Shunt : 0;
        }

        foreach (var shunt in day.Shunts)
            cost += policy.CostsOf(day.TrainOf(shunt.Row)).Shunt;

        foreach (var unit in ParkedUnit.AllOf(day))
        {
            standing += unit.SecondsOverAllowance;
            cost += unit.SecondsOverAllowance * policy.CostsOf(day.TrainOf(unit.Row)).Standing;
        }

        cost += day.PathsInUse.Sum(path => PriceOfPath(day, path));
        int uncouplings = 0;
        foreach (var parting in Parting.AllOf(day))
        {
            var costs = policy.CostsAt(timetable, parting.Leg);
            int places = (parting.PartsHere ? 1 : 0) + (parting.JoinsAfter ? 1 : 0);
            cost += (places * costs.Uncoupling) + (parting.BothRun ? costs.AloneLeg : 0);
            uncouplings += places;
        }

        if (policy.UnservedMinute > 0)
            cost += policy.UnservedMinute * UnservedPeriod.AllOf(day).Sum(period => (long)period.Seconds) / 60;
        long[] gaps = [.. policy.Frequency.Select(target => ExcessGaps(day, target))];
        int misplaced = MisplacedUnits(day);
        return new Verdict
        {
            Cost = cost + policy.Frequency.Zip(gaps, (target, seconds) => target.Cost * seconds).Sum()
                + (policy.WrongDepot * misplaced),
            ExcessGaps = gaps.Sum(),
            MisplacedUnits = misplaced,
            CancelledLegs = cancelledLegs,
            ArrivalDelay = arrivalDelay,
            LateArrivals = lateArrivals,
            MaxArrivalDelay = maxArrivalDelay,
            Turns = turns,
            Shunts = day.Shunts.Count,
            PlatformChanges = platformChanges,
            SkippedStops = skippedStops,
            OpenLineHold = openLineHold,
            LongestOpenLineHold = longestHold,
            LongDelay = longDelay,
            TrainsAnHourLate = imposed.AnHourOrMore().Count(),
            Standing = standing,
            Stabled = day.Shunts.Count(shunt => shunt.Direction == ShuntDirection.Stable),
            WastedLegs = wastedLegs,
            Diversions = day.PathsInUse.Count(path => !timetable.Trains[path].IsEmptyRun),
            EmptyRuns = day.PathsInUse.Count(path => timetable.Trains[path].IsEmptyRun),
            AddedStops = day.AddedStops.Count,
            Uncouplings = uncouplings,
        };
    }

    // A call that a diversion shares with its train pays once.
    private static bool PaysForPlatform(Day day, CallIndex row) => day.ChangesPlatform(row)
        && !(day.Rows[row].IsNewPath && (day.Rows[row].IsNewCall || day.OtherHalf(row).Exists));

    // The arrival at the end of a diversion stands for those of all the legs that it replaces.
    private static int LegsBehind(Timetable timetable, CallIndex row) =>
        timetable.Rows[row].IsDiversion && timetable.ReplacedBy(timetable.Rows[row].Train) is var (from, to)
            ? to - from
            : 1;

    // A train that is nobody's next has a unit waiting for it, which must be put away if an empty run brings another.
    private static bool DisplacesUnit(Day day, UnitLink link)
    {
        var timetable = day.Railway.Timetable;
        var start = day.Rows[timetable.Original(link.DepartureRow)];
        return day.Rows[link.ArrivalRow] is { IsEmptyRun: true, IsNewPath: true }
            && start is { IsFirst: true, IsOptional: false } && timetable.Previous(start.Train).IsNone;
    }

    private static double PriceOfPath(Day day, TrainIndex path)
    {
        var timetable = day.Railway.Timetable;
        var policy = day.Scenario.Policy;
        var costs = policy.CostsOf(timetable.Trains[path]);
        if (timetable.Trains[path].IsEmptyRun)
            return costs.EmptyRun ?? 0;
        var (from, to) = timetable.ReplacedBy(path);
        var missed = CallIndex.Range(from.Next, to - from - 1).Where(row => !day.Rows[row].Call.Passes);
        return (costs.Diversion ?? 0) + missed.Sum(row => policy.CostsAt(timetable, row).MissedStop);
    }

    private static long ExcessGaps(Day day, FrequencyTarget target)
    {
        List<CallIndex> stops =
            [.. CallIndex.Range(0, day.Rows.Length).Where(row => target.Concerns(day.Railway.Timetable, row))];
        var made = stops.Where(row => day.Arrives(row) && !day.Skip[row]).Select(row => day.Arrival[row]);
        return Math.Max(0, Excess([.. made.Order()]) - Excess([.. stops.Select(row => day.Rows[row].Arrival).Order()]));

        long Excess(List<int> times) =>
            times.Zip(times.Skip(1)).Sum(gap => Math.Max(0L, gap.Second - gap.First - target.Gap));
    }

    // A station keeps the units that come to it and do not leave, so only the legs that differ from the timetable
    // count.
    private static int MisplacedUnits(Day day)
    {
        Dictionary<(StationIndex Station, string? Stock), int> gained = [];
        int[] timetabled = day.Railway.Timetable.Columns.Departure;
        for (var row = CallIndex.First; row < day.Rows.Length; row++)
        {
            if (day.Leaves(row) == (timetabled[row] != Day.NoTime))
                continue;
            var (losing, gaining) = day.Leaves(row) ? (row, row.Next) : (row.Next, row);
            Add(losing, -1);
            Add(gaining, 1);
        }

        return gained.Values.Where(units => units > 0).Sum();

        void Add(CallIndex row, int units)
        {
            var key = (day.Rows[row].Station, day.TrainOf(row).Stock);
            gained[key] = gained.GetValueOrDefault(key) + units;
        }
    }
}
