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
                int moved = day.ChangesPlatform(row) ? 1 : 0;
                int skipped = day.Skip[row] ? 1 : 0;
                cost +=
                    (late * costs.ArrivalDelay)
                    + (day.DepartureDelay(row) * costs.DepartureDelay)
                    + (held * costs.OpenLineHold)
                    + (cancelled * costs.CancelledLeg)
                    + (moved * costs.PlatformChange)
                    + (day.Skip[row] ? day.PriceOfSkipping(row) ?? 0 : 0);
                int overdue = Math.Max(0, imposed.At(row) - policy.DelayAllowance);
                int wasted = day.WastedLegs(row);
                cost += (overdue * costs.LongDelay) + (wasted * costs.WastedLeg);
                longDelay += overdue;
                wastedLegs += wasted;
                longestHold = Math.Max(longestHold, held);
                cost += day.Rows[row].IsEmptyRun && day.Leaves(row) ? costs.EmptyLeg : 0;
                cost += !day.Leaves(row) && late >= costs.DestinationThreshold ? late * costs.DestinationDelay : 0;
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
        }

        foreach (var shunt in day.Shunts)
            cost += policy.CostsOf(day.TrainOf(shunt.Row)).Shunt;

        foreach (var unit in ParkedUnit.AllOf(day))
        {
            standing += unit.SecondsOverAllowance;
            cost += unit.SecondsOverAllowance * policy.CostsOf(day.TrainOf(unit.Row)).Standing;
        }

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
        };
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
